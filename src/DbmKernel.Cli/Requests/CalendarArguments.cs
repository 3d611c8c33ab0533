using DbmKernel.Formats;

namespace DbmKernel.Cli.Requests;

/// <summary>What <c>--calendar</c>, <c>--start</c> and <c>--holiday</c> say.</summary>
internal sealed record CalendarArguments(string? Calendar, string? Start, string[] Holidays)
{
    public WorkCalendar? ReadCalendar()
    {
        if (Calendar is null && (Start is not null || Holidays.Length > 0))
        {
            throw new UsageException(
                "--start and --holiday need --calendar: standard, or for every hour 'Mon-Sun 00:00-24:00'"
            );
        }

        return Calendar is null
            ? null
            : Read("--calendar", Calendar, WorkCalendar.Parse)
                .WithHolidays(Holidays.Select(day => Read("--holiday", day, DayOf)));
    }

    public DateTime? ReadStart() => Start is null ? null : Read("--start", Start, Notation.ParseDate);

    private static DateOnly DayOf(string text) =>
        Notation.ParseDate(text) is { TimeOfDay.Ticks: 0 } day
            ? DateOnly.FromDateTime(day)
            : throw new FormatException("expected a whole day, with no time");

    public static T Read<T>(string flag, string text, Func<string, T> read)
    {
        try
        {
            return read(text);
        }
        catch (FormatException error)
        {
            throw new UsageException($"in {flag}, {error.Message}");
        }
    }
}
