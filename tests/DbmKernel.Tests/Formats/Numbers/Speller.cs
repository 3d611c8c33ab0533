using System.Globalization;

namespace DbmKernel.Tests;

/// <summary>
/// Spells a number of minutes in the many ways that people do. One speller keeps to one order of day and month.
/// </summary>
internal sealed class Speller(Dice dice)
{
    private static readonly DateTime Start = new(2026, 12, 21);

    private readonly string _numericDate = dice.Pick("d/M/yyyy", "dd.MM.yyyy", "M/d/yyyy", "MM-dd-yyyy");

    public static DateTime DateOf(int minutes) => Start.AddMinutes(minutes);

    public string Duration(int minutes)
    {
        string sign = minutes < 0 ? "-" : "";
        int length = Math.Abs(minutes);
        (int hours, int rest) = Math.DivRem(length, 60);
        return sign
            + dice.Pick(
                Count(length, "min", "mins", "minute", "Minutes"),
                Count(60 * length, "s", "sec", "secs", "seconds"),
                Count(hours, "h", "hr", "hrs", "hours") + dice.Pick("", " ") + Count(rest, "min", "minutes"),
                length % 15 == 0 ? Count(length / 60m, "h", "hours") : Count(length, "min"),
                length % 1440 == 0 ? Count(length / 1440, "d", "day", "days") : Invariant($"PT{length}M"),
                length % 10_080 == 0
                    ? Count(length / 10_080, "w", "wk", "weeks")
                    : Invariant($"P{hours / 24}DT{hours % 24}H{rest}M"),
                Invariant($"{hours}:{rest:00}")
            );
    }

    public string Clock(int minutes)
    {
        DateTime time = DateOf(minutes);
        string hourAlone = time.Minute == 0 ? "h tt" : "h:mmtt";
        return Write(time, dice.Pick("HH:mm", "H:mm", "H:mm:ss", "h:mm tt", hourAlone))
            .Replace("PM", dice.Pick("PM", "pm", "p.m."), StringComparison.Ordinal);
    }

    public string Date(int minutes)
    {
        string day = Write(
            DateOf(minutes),
            dice.Pick(
                "yyyy-MM-dd",
                "yyyy-M-d",
                "yyyy/M/d",
                "d MMM yyyy",
                "d-MMM-yyyy",
                "MMMM d, yyyy",
                "ddd d MMMM yyyy",
                _numericDate
            )
        );
        return minutes % 1440 == 0 && dice.Chance(50) ? day : $"{day} {Clock(minutes)}";
    }

    /// <summary>A date that shows which of the day and the month comes first.</summary>
    public string TellingDate() => Write(Start, _numericDate);

    public string Infinity(bool isNegative) =>
        (isNegative ? "-" : dice.Pick("", "+")) + dice.Pick("inf", "Inf", "INF", "infinity", "Infinity", "∞");

    private static string Write(DateTime time, string layout) => time.ToString(layout, CultureInfo.InvariantCulture);

    private string Count(decimal count, params string[] units) =>
        Invariant($"{count}{dice.Pick("", " ")}{dice.Pick(units)}");
}
