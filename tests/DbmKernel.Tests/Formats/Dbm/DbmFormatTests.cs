namespace DbmKernel.Tests;

public sealed class DbmFormatTests
{
    // Each is a kind of input that some shortest-path or constraint library has got wrong.
    [Theory]
    [InlineData("p >= 1 / p + 7 <= q / 20 >= q / r = 3 + q", "p 1..13, q 8..20, r 11..23")]
    [InlineData("1 <= p <= 2 / r - q >= 9 / r - q <= 4", "short 5: 2 3")]
    [InlineData("p <= 1 / q - p <= -9 / r - q <= 1 / s - r <= 1 / q - s <= -4", "short 2: 3 4 5")]
    [InlineData("p = 0 / q - p <= 0.1 / r - q <= 0.2 / p - r <= -0.3", "p 0..0, q 0.1..0.1, r 0.3..0.3")]
    [InlineData("p >= 0 / q - p >= 2147483647 / r - q >= 2147483647", "p 0.., q 2147483647.., r 4294967294..")]
    [InlineData("p = 1 / q - p <= 6 / p - q <= -2", "p 1..1, q 3..7")]
    [InlineData("p = 0 / q - p <= 7 / q - p <= 2 / q - p <= 5", "p 0..0, q ..2")]
    [InlineData("p - p <= 0 / p - p <= -3", "short 3: 2")]
    [InlineData("p >= 0 / r - q <= -7", "p 0.., r .., q ..")]
    [InlineData("0 <= p <= 999999999999999 / 0 <= q <= 999999999999999 / p < q / q < p", "short 2: 3 4")]
    [InlineData("q - p = 5 / r - q = 0 / s - r >= 1 / s - p <= 3", "short 3: 1 2 3 4")]
    [InlineData("p >= 4 / q - p >= 0 / q <= 6", "p 4..6, q 4..6")]
    [InlineData("5 <= p <= 3", "short 2: 1")]
    public void KnownFaultsGiveTheRightValueByEveryMethod(string text, string expected) =>
        Assert.All("network closure elimination".Split(' '), method =>
            Assert.Equal(expected, Dbm.On(text, $"solve - --json --method {method}").Summary)
        );

    [Theory]
    [InlineData("0 < a < 1.0", "a 0.1..0.9")]
    [InlineData("0 < a < 1 / step 0.25", "a 0.25..0.75")]
    [InlineData("step 5 / -10 ≤ a ≤ 1e2 / b == a - (2 - 7)", "a -10..100, b -5..105")]
    [InlineData("-a >= -3 / -(a - 1) <= 0", "a 1..3")]
    [InlineData("a = 2 / |b - a| <= 3", "a 2..2, b -1..5")]
    [InlineData("a = 2 / b >= 1 / 3 <= |b - a|", "a 2..2, b 5..")]
    [InlineData("a >= 0 / |a| = 4", "a 4..4")]
    [InlineData("|a| = -1", "short 2: 1")]
    [InlineData("a >= 3 / a = 1 or 4 <= a <= 6 or a < 0", "a 4..6")]
    [InlineData(
        "step >= 1 / minimize - step = 2 / \"or\" = 1 / 'a # b' = 2 # c",
        "step 1.., minimize 3.., or 1..1, a # b 2..2"
    )]
    [InlineData("出発 >= 1,5 / Ünï.x_1 = 出発 / A = 1 / a = 2", "出発 1.5.., Ünï.x_1 1.5.., A 1..1, a 2..2")]
    [InlineData("x + y = 4 / 2x <= 5 / y * 2 <= 9 / -x - y <= 3", "x 0..2, y 2..4")]
    [InlineData(
        "a = 1152921504606846976 / b = a + 1152921504606846976",
        "a 1152921504606846976..1152921504606846976, b 2305843009213693952..2305843009213693952"
    )]
    [InlineData(
        "a >= 09:30:15 / b - a >= 1h 30min / b <= 25:00 / c = a - 250ms",
        "a 34215..84600, b 39615..90000, c 34214.75..84599.75"
    )]
    [InlineData("a >= 0 / a <= 1.5h / b = a + 1d", "a 0..5400, b 86400..91800")]
    [InlineData("a = 1970-01-02T01:00+01:00 / b = 1970-01-01T00:01:01Z+15min", "a 86400..86400, b 961..961")]
    public void StatementsMeanWhatTheySay(string text, string expected) => Assert.Equal(expected, Dbm.On(text).Summary);

    [Theory]
    [InlineData("a <= 1 / b - a <=", "2:9", "expected a name or a number, but found the end of the line")]
    [InlineData("a b", "1:3", "expected a relation")]
    [InlineData("a =< 3", "1:4", "expected a name or a number")]
    [InlineData("(a <= 3", "1:4", "closing parenthesis")]
    [InlineData("\"a <= 3", "1:1", "closing quote")]
    [InlineData("a + b + c <= 3", "1:1", "at most two variables")]
    [InlineData("a <= 1 / 3a <= 3", "2:1", "coefficient")]
    [InlineData("2a - b <= 3", "1:1", "coefficient")]
    [InlineData("a + b <= 3 / a <= 1 or b <= 1", "2:1", "differences only (see also line 1)")]
    [InlineData("|a| <= b", "1:1", "expected a constant")]
    [InlineData("a <= b <= c or a = 1", "1:1", "one difference")]
    [InlineData("step 0.5 / a <= 0.3", "2:1", "0.3 is not a whole multiple of the step, 0.5")]
    [InlineData("step 0 / a <= 1", "1:6", "above 0")]
    [InlineData("step 1 / step 2", "2:6", "twice")]
    [InlineData("a <= 1152921504606846977", "1:1", "too large")]
    [InlineData("a <= 1,000", "1:6", "ambiguous")]
    [InlineData("a <= 1 / minimize b", "2:10", "no constraint names 'b'")]
    [InlineData("a >= 09:30 / b - a >= 10", "2:10", "no unit")]
    [InlineData("a >= 09:75", "1:6", "00 to 59")]
    [InlineData("a >= 2026-02-30T10:00", "1:6", "calendar")]
    [InlineData("a >= 2026-02-03T10:00 / a <= 2026-02-03T11:00Z", "1:6", "offset")]
    [InlineData("a >= 2026-02-03T10:00 / a <= 11:00", "2:6", "no date")]
    [InlineData("", "1:1", "empty or cut off")]
    [InlineData("# only a title / step 1", "2:7", "empty or cut off")]
    public void BadInputIsLocatedAndExplained(string text, string place, string reason)
    {
        Dbm run = Dbm.On(text);
        Assert.Equal((2, "error"), (run.Code, run.Json.GetProperty("status").GetString()));
        Assert.StartsWith($"-:{place}: ", run.Error, StringComparison.Ordinal);
        Assert.Contains(reason, run.Json.GetProperty("message").GetString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a = 9:05:30", "09:05:30")]
    [InlineData("a = 00:00 - 90s", "-00:01:30")]
    [InlineData("a = 5430.5s", "1h30min30.5s")]
    [InlineData("a = 2026-03-01T23:30-05:00 + 1h", "2026-03-02T00:30-05:00")]
    [InlineData("a = 1969-12-31 23:59:59.5", "1969-12-31T23:59:59.5")]
    public void TimesComeBackAsTheyWereWritten(string text, string value)
    {
        Assert.EndsWith($" {value}\n", Dbm.On(text, "solve -").Output, StringComparison.Ordinal);
        Assert.Equal("seconds", Dbm.On(text).Json.GetProperty("unit").GetString());
    }
}
