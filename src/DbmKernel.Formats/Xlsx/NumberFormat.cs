using System.Globalization;
using System.Text.RegularExpressions;
using DbmKernel.Formats.Numbers;

namespace DbmKernel.Formats.Xlsx;

/// <summary>What a cell's format makes of its number (ECMA-376, part 1, 18.8.30 and 18.8.31).</summary>
internal sealed partial class NumberFormat
{
    private const long MillisecondsInADay = 86_400_000;

    /// <summary>
    /// Under a format that shows no year or month, a number below this, about five years, is no date.
    /// </summary>
    private const int LongestLength = 1827;

    private readonly string _symbols;
    private readonly string[] _units;

    public NumberFormat(string code)
    {
        string[] sections = [.. Section().Matches(code).Take(2).Select(match => match.Value)];
        string first = sections.FirstOrDefault("");
        _symbols = General().Replace(Decoration().Replace(first, ""), "0").ToUpperInvariant();
        _units = [.. sections.Select(UnitIn).Where(unit => unit.Length > 0).DistinctBy(unit => unit.TrimEnd('s'))];
    }

    private bool ShowsTime => _symbols.AsSpan().ContainsAny("HS[");

    /// <summary>An M beside hours or seconds is minutes.</summary>
    private bool ShowsYearOrMonth =>
        _symbols.Contains('Y', StringComparison.Ordinal)
        || Minutes().Replace(_symbols, "").Contains('M', StringComparison.Ordinal);

    private bool ShowsDay => _symbols.Contains('D', StringComparison.Ordinal);

    /// <summary>
    /// A code that treats numbers as a built-in format does. From 27 up they differ by locale, and a few of those are
    /// dates in one and times in another, which the size of the number tells apart.
    /// </summary>
    public static string BuiltIn(uint id) =>
        id switch
        {
            9 or 10 or 67 or 68 => "0%",
            (>= 14 and <= 17) or (>= 27 and <= 31) or 36 or 50 or 51 or 54 or 57 or 58 or (>= 71 and <= 74) or 81 =>
                "y",
            22 or 77 => "y h",
            (>= 18 and <= 21) or (>= 32 and <= 35) or 45 or 47 or 52 or 53 or 55 or 56 or 75 or 76 or 78 or 80 => "h",
            46 or 79 => "[h]",
            _ => "0",
        };

    /// <summary>A number as <see cref="SheetText"/> holds it.</summary>
    public string Spell(double number, bool countsFrom1904)
    {
        if (ShowsTime || ShowsDay || ShowsYearOrMonth)
        {
            return Math.Abs(number) < DateOnly.MaxValue.DayNumber
                ? SpellTime((long)Math.Round(number * MillisecondsInADay), countsFrom1904)
                : $"{SheetText.FaultMark}the number is too large for the date or time that its format shows";
        }

        if (_units.Length > 1 || (_units.Length == 1 && Scaling().IsMatch(_symbols)))
        {
            return $"{SheetText.FaultMark}the cell's format changes its unit or scales it: type the unit into the cell";
        }

        if (_symbols.Contains('%', StringComparison.Ordinal) && Math.Abs(number) < int.MaxValue)
        {
            return string.Create(
                CultureInfo.InvariantCulture,
                $"{SheetText.NumberMark}{(decimal)number * 100:0.############################}%"
            );
        }

        return string.Create(
                CultureInfo.InvariantCulture,
                $"{SheetText.NumberMark}{number:R} {_units.FirstOrDefault()}"
            )
            .TrimEnd();
    }

    /// <summary>A workbook counts days in binary fractions, and shows them to the millisecond.</summary>
    public static string Clock(long milliseconds)
    {
        var length = TimeSpan.FromMilliseconds(Math.Abs(milliseconds));
        string sign = milliseconds < 0 ? "-" : "";
        return string.Create(CultureInfo.InvariantCulture, $"{sign}{(long)length.TotalHours}:{length:mm\\:ss\\.fff}")
            .TrimEnd('0')
            .TrimEnd('.');
    }

    /// <summary>The text that follows the digits, if it names a unit of time.</summary>
    private static string UnitIn(string section)
    {
        string after = AfterDigits().Match(section).Groups["after"].Value;
        string text = Unquoted().Replace(after, "").Trim(' ', ')', '?', '.');
        string word = text[(text.LastIndexOf(' ') + 1)..];
        return TimeUnits.IsUnit(word) || (word is ['e', .. var elapsed] && TimeUnits.IsUnit(elapsed)) ? text : "";
    }

    private string SpellTime(long milliseconds, bool countsFrom1904)
    {
        (long days, long time) = Math.DivRem(milliseconds, MillisecondsInADay);
        bool isLength = _symbols.Contains('[', StringComparison.Ordinal) || (days < LongestLength && !ShowsYearOrMonth);
        if (isLength && ShowsDay)
        {
            return string.Create(
                CultureInfo.InvariantCulture,
                $"{(milliseconds < 0 ? "-" : "")}{Math.Abs(days)}d {Math.Abs(time) / 1000m:0.###}s"
            );
        }

        if (isLength || (days == 0 && !countsFrom1904))
        {
            return Clock(milliseconds);
        }

        // The 1900 system counts a 29 February that never was, as day 60.
        DateOnly zero = countsFrom1904 ? new(1904, 1, 1) : new(1899, 12, days < 60 ? 31 : 30);
        if (milliseconds < 0 || (days == 60 && !countsFrom1904) || zero.DayNumber + days > DateOnly.MaxValue.DayNumber)
        {
            return $"{SheetText.FaultMark}the cell's format shows a date, but its number is none";
        }

        string date = zero.AddDays((int)days).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        return time == 0 && !ShowsTime ? date : $"{date}T{Clock(time)}";
    }

    [GeneratedRegex("""("[^"]*"|\\.|[^;])+""")]
    private static partial Regex Section();

    /// <summary>What stands for no value: quoted text, escapes, padding, and colours, conditions or locales.</summary>
    [GeneratedRegex(
        """("[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|AM/PM|A/P)""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Decoration();

    [GeneratedRegex("General|Standard", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex General();

    [GeneratedRegex(@"(?<=H\P{L}*)M+|M+(?=\P{L}*S)|\[M+\]")]
    private static partial Regex Minutes();

    [GeneratedRegex("%|,(?![0#?])")]
    private static partial Regex Scaling();

    [GeneratedRegex(
        """([0#?]|General)(?<after>("[^"]*"|[\\_*].|[ )])+)$""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex AfterDigits();

    [GeneratedRegex("""["\\]|[_*].""")]
    private static partial Regex Unquoted();
}
