using DbmKernel.Cli.Output;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Pages;

/// <summary>What a page needs to write any time as its file would: <c>NotationData</c> in its types.</summary>
internal static class NotationJson
{
    public static void WriteMembers(JsonLine json, Notation notation)
    {
        json.Text("kind", KindOf(notation)).Text("step", notation.Exact(1));
        if (notation.DayLength is TimeSpan day)
        {
            json.Number("day", SecondsOf(day));
        }

        if (notation.UtcOffset is TimeSpan offset)
        {
            json.Number("utcOffset", SecondsOf(offset));
        }

        if (notation.Calendar is WorkCalendar calendar && notation.DateTimeAt(0, isEnd: false) is DateTime start)
        {
            json.Object("calendar", () => WriteCalendar(json, calendar, start));
        }
    }

    private static string KindOf(Notation notation) =>
        notation switch
        {
            { IsTime: false, Calendar: null } => "plain",
            { HasInstants: false } or { Calendar: not null } => "duration",
            { Epoch: null } => "clock",
            _ => "date",
        };

    private static void WriteCalendar(JsonLine json, WorkCalendar calendar, DateTime start)
    {
        IEnumerable<DayOfWeek> fromMonday = Enumerable.Range(1, 7).Select(day => (DayOfWeek)(day % 7));
        json.Number("start", SecondsOf(start - DateTime.MinValue));
        json.Array("holidays", calendar.Holidays, day => json.Number(null, day.DayNumber));
        json.Array("hours", fromMonday, day =>
            json.Array(null, calendar.HoursOn(day), hours =>
                json.Array(null, [hours.Start, hours.End], time => json.Number(null, SecondsOf(time)))
            )
        );
    }

    private static long SecondsOf(TimeSpan time) => time.Ticks / TimeSpan.TicksPerSecond;
}
