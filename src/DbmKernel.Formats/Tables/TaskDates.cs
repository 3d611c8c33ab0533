using System.Numerics;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Graph;

namespace DbmKernel.Formats.Tables;

/// <summary>
/// The dates in a table of tasks: they give the project's start, place its limits, and show whether the plan is the
/// table's own. With no calendar, every hour counts.
/// </summary>
internal sealed class TaskDates
{
    public const string CalendarAdvice = "add --calendar standard, or your own days and hours, to count working time";

    private const int SecondsInADay = 86_400;

    private readonly TaskColumns _columns;
    private readonly TaskLengths _lengths;
    private readonly ProblemBuilder _builder;
    private readonly List<(TaskRow Task, Column Column, Literal Date)> _stated = [];
    private readonly WorkingTime? _time;
    private readonly bool _startsAsStated;
    private (Cell Cell, string Reason)? _firstUnread;
    private bool _hasAdvised;

    public TaskDates(
        TaskColumns columns,
        TaskLengths lengths,
        List<TaskRow> tasks,
        List<TaskLimit> limits,
        DateTime? start
    )
    {
        _columns = columns;
        _lengths = lengths;
        _builder = columns.Builder;
        ReadStated(tasks, Column.Start);
        ReadStated(tasks, Column.Finish);

        IEnumerable<Literal?> starts = _stated
            .Where(entry => entry.Column == Column.Start)
            .Select(entry => (Literal?)entry.Date)
            .Concat(
                limits
                    .Where(limit => limit is { IsEarliest: true, IsFinish: false })
                    .Select(limit => TryDate(limit.Cell))
            );
        long? earliest = starts.Min(date =>
            date is { Value: var value } ? (long?)(value.Units / Number.PowerOfTen(value.Scale)) : null
        );
        if ((start is DateTime given ? WorkingTime.SecondsOf(given) : earliest) is long seconds)
        {
            _time = new WorkingTime(columns.Calendar ?? WorkCalendar.RoundTheClock, seconds);
            _startsAsStated = earliest is long stated && _time.WorkUntil(Number.Whole(stated)).Units == 0;
        }

        if (columns.Calendar is not null)
        {
            _builder.WorkingTime = _time ?? throw NoStart();
        }
    }

    /// <summary>
    /// The limit with its time counted from the project's start, or null if it cannot be, with a warning.
    /// </summary>
    public TaskLimit? Place(TaskLimit limit)
    {
        try
        {
            return SinceStart(limit) is Literal since ? limit with { SinceStart = since } : null;
        }
        catch (ProblemFormatException error) when (_columns.Calendar is null)
        {
            // Without a calendar, a table is still read for its links, whatever its other columns hold.
            _columns.Warn(limit.Offset, $"this cell is not used: {error.Reason}");
            return null;
        }
    }

    /// <summary>
    /// Warns if the earliest plan does not have the table's own dates. All constraints must have been added.
    /// </summary>
    public void Compare()
    {
        if (_firstUnread is (Cell cell, string reason))
        {
            string advice = _columns.Calendar is null ? $"; {CalendarAdvice}" : "";
            _columns.Warn(cell.Offset, $"the plan is not compared with this date: {reason}{advice}");
        }

        // Under an either/or the plan is known only after a search.
        bool isKnown = _builder.Document.FirstClause is null || _columns.Calendar is null;
        if (!_startsAsStated || !isKnown || EarliestValues() is not long[] values)
        {
            return;
        }

        var differing = _stated
            .Where(entry => entry.Task.IsWork && !Matches(entry.Task, entry.Column, entry.Date, values))
            .ToList();
        if (differing.Count > 0)
        {
            (TaskRow task, Column column, _) = differing.MinBy(entry => entry.Task.Offset);
            int others = differing.DistinctBy(entry => entry.Task).Count() - 1;
            Cell date = _columns.CellOf(task.Cells, column);
            string cause = _columns.Calendar is null
                ? $"a day is 24 hours here, so {CalendarAdvice}"
                : "the table may have other hours or holidays, levelled resources, or dates that were set by hand";
            _columns.Warn(
                date.Offset,
                "the plan does not match this date, "
                    + $"{Quoting.Excerpt(date.Text)}{(others > 0 ? $", or those of {others} more" : "")}: {cause}"
            );
        }
    }

    private void ReadStated(List<TaskRow> tasks, Column column)
    {
        foreach (TaskRow task in tasks)
        {
            if (TryDate(_columns.CellOf(task.Cells, column)) is Literal date)
            {
                _stated.Add((task, column, date));
            }
        }

        if (_stated.Exists(entry => entry.Column == column) || _firstUnread is not null)
        {
            _columns.MarkUsed(column);
        }
    }

    private Literal? TryDate(Cell cell)
    {
        try
        {
            return DateIn(cell);
        }
        catch (FormatException error)
        {
            _firstUnread ??= (cell, error.Message);
            return null;
        }
    }

    /// <summary>Gives null for a cell that does not start as a date does.</summary>
    /// <exception cref="FormatException">It does, but is none.</exception>
    private Literal? DateIn(Cell cell)
    {
        // Primavera marks an actual date with A, and a constrained one with a star.
        ReadOnlySpan<char> text = cell.Text is [.. var date, ' ', 'A'] ? date : cell.Text.TrimEnd('*');
        var cursor = new Cursor(text);
        if (!Dates.MayStartAt(cursor) || Dates.TryRead(ref cursor, _builder.Document.Dates) is not Literal literal)
        {
            return null;
        }

        return cursor.Rest.IsEmpty && literal.Kind == LiteralKind.LocalDate
            ? literal
            : throw new FormatException(
                $"expected a date with no offset from UTC, such as 2026-03-02 08:00, but found {Quoting.Excerpt(text)}"
            );
    }

    private ProblemFormatException NoStart() =>
        _firstUnread is (Cell cell, string reason)
            ? _builder.Source.Error(cell.Offset, reason)
            : _builder.Source.Error(
                0,
                "the table has no date on which a task starts: give the project's start, with --start or "
                    + "ReadOptions.Start"
            );

    private Literal? SinceStart(TaskLimit limit)
    {
        Literal? found;
        try
        {
            found = DateIn(limit.Cell);
        }
        catch (FormatException error)
        {
            throw _columns.Values.Error(limit.Cell, limit.Column, error.Message);
        }

        if (found is not Literal date)
        {
            return LengthIn(limit);
        }

        bool isPlaced = _time is not null && !_lengths.AreBare;
        if (_columns.Calendar is null && !_hasAdvised)
        {
            _hasAdvised = true;
            string use = isPlaced ? "count every hour from the table's first start" : "are not used";
            _columns.Warn(
                limit.Offset,
                $"the dates under {_columns.Header.NameAt(limit.Column)} {use}: {CalendarAdvice}"
            );
        }

        // A task that must finish on some day has until the end of it.
        Number moment = limit.IsFinish && date.IsWholeDay ? date.Value + Number.Whole(SecondsInADay) : date.Value;
        return isPlaced ? new Literal(_time!.WorkUntil(moment), LiteralKind.Duration) : null;
    }

    private Literal LengthIn(TaskLimit limit)
    {
        bool isTimeOfDay = limit.Cell.Text.Contains(':');
        Literal length = _lengths.Read(limit.Cell, limit.Column);
        bool fitsDurations = length.Value.Units == 0 || (length.Kind == LiteralKind.Plain) == _lengths.AreBare;
        return fitsDurations && !(isTimeOfDay && _columns.Calendar is not null)
            ? length
            : throw _columns.Values.Error(
                limit.Cell,
                limit.Column,
                "expected a date, or a time from the project's start that is written as the durations are"
            );
    }

    /// <summary>By vertex, or null if there is no solution in range.</summary>
    private long[]? EarliestValues()
    {
        long[] values = new long[_builder.Table.VertexCount];
        try
        {
            return
                ExtremeSolution.Find(_builder.Document.View.Rows, values, latest: false, _builder.Source.Cancellation)
                    is null
                ? values
                : null;
        }
        catch (OverflowException)
        {
            return null;
        }
    }

    private bool Matches(TaskRow task, Column column, Literal date, long[] values)
    {
        Grid grid = _builder.Ruler.Grid;
        TaskPoint point = column == Column.Start ? task.Start : task.Finish;
        Fraction units = new(
            ((BigInteger)values[point.Vertex] * grid.StepUnits) + point.Units,
            Number.PowerOfTen(grid.Scale)
        );
        Fraction planned = _lengths.AreBare ? units * Fraction.Of(Number.Whole(SecondsInADay)) : units;
        int CompareWith(Number moment) => (planned + -Fraction.Of(_time!.WorkUntil(moment))).Sign;

        int sinceDate = CompareWith(date.Value);
        if (sinceDate == 0 || !date.IsWholeDay)
        {
            return sinceDate == 0;
        }

        int sinceNextDay = CompareWith(date.Value + Number.Whole(SecondsInADay));
        bool mayEndTheDay = column == Column.Finish || task.Duration.Value.Units == 0;
        return sinceDate > 0 && (sinceNextDay < 0 || (sinceNextDay == 0 && mayEndTheDay));
    }
}
