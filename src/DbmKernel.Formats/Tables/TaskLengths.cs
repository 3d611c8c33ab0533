using System.Numerics;
using System.Text.RegularExpressions;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Tables;

/// <summary>Reads the durations and lags of a table of tasks, in working time if there is a calendar.</summary>
internal sealed partial class TaskLengths(TaskColumns columns)
{
    private readonly int _durations = columns.Header[Column.Duration];
    private UnitKinds _kindsOfDurations;
    private UnitKinds _kinds;
    private bool _hasWarnedOfLagUnit;

    /// <summary>Whether some duration is a number with no unit, which only a calendar makes days.</summary>
    public bool AreBare { get; private set; }

    /// <summary>Where a unit first stands beside another whose ratio to it a calendar would change.</summary>
    public int? FirstMixture { get; private set; }

    public Literal DurationOf(TaskRow task)
    {
        Cell cell = task.Cells[_durations];
        columns.MarkUsed(Column.Duration, Column.Milestone);
        if (cell.IsEmpty && TaskColumns.TruthOf(columns.CellOf(task.Cells, Column.Milestone)) == true)
        {
            return default;
        }

        if (cell.IsEmpty)
        {
            throw columns.Values.Error(cell, _durations, "expected a duration: for a milestone, write 0");
        }

        Literal duration = Read(cell, _durations);
        if (duration.Value.Units < 0)
        {
            throw columns.Values.Error(cell, _durations, "a duration cannot be negative");
        }

        AreBare |= duration.Kind == LiteralKind.Plain && duration.Value.Units != 0;
        _kindsOfDurations |= duration.Value.Units == 0 ? UnitKinds.None : duration.UnitKinds;
        return duration;
    }

    /// <summary>Every duration must have been read.</summary>
    public Literal LagOf(TaskLink link, TaskRow predecessor)
    {
        if (link.Lag.IsEmpty)
        {
            return default;
        }

        if (link.Lag.Text.TrimEnd('?').EndsWith('%'))
        {
            return ShareOf(link, predecessor);
        }

        if (AreBare && link.HasIsoLag)
        {
            return InBareDays(Parse(link.Lag, link.LagColumn, unit: null), link);
        }

        return link.LagColumn == link.ListColumn ? Read(link.Lag, link.LagColumn) : InOwnColumn(link);
    }

    /// <summary>
    /// Reads a length in the column of an index. A bare one has its heading's unit, or that of durations.
    /// </summary>
    public Literal Read(Cell cell, int column) => Noted(Parse(cell, column, UnitAt(column)), cell);

    /// <summary>
    /// Project tools mark an estimate with ?, and time that ignores the calendar with e, as in 3 edays.
    /// </summary>
    [GeneratedRegex(
        @"(?<=[0-9] ?|^)(?<elapsed>e(?=(m|mins?|h|hrs?|d|days?|w|wks?|mos?|mons?|%)\??$)|(elapsed|calendar) )|\?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Marks();

    [GeneratedRegex(
        @"(?<=[0-9] ?|^)(working|work|business) (?=\p{L})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Working();

    private string? UnitAt(int column)
    {
        string? own = columns.Header.UnitAt(column);
        bool isUnit = own is not null && TimeUnits.IsUnit(Working().Replace(Marks().Replace(own, ""), ""));
        if (isUnit || column == _durations)
        {
            return own ?? (columns.Calendar is null ? null : "days");
        }

        return UnitAt(_durations);
    }

    /// <summary>A text without its marks, and whether one of them says that it is elapsed time.</summary>
    private (string Text, bool IsElapsed) WithoutMarks(string text)
    {
        bool isElapsed = Marks().Match(text).Groups["elapsed"].Success;
        string rest = Marks().Replace(text, "");
        return (columns.Calendar is null ? rest : Working().Replace(rest, ""), isElapsed);
    }

    private Literal Parse(Cell cell, int column, string? unit)
    {
        (string text, bool isElapsed) = WithoutMarks(cell.ToString());
        (string word, bool isUnitElapsed) = WithoutMarks(unit ?? "");
        bool takesUnit = !text.Any(char.IsLetter);
        if (isUnitElapsed && columns.Calendar is null)
        {
            // Without a calendar such a heading has never given a unit, and the numbers stay bare.
            word = "";
        }

        Literal length = columns.Values.Read(cell with { Content = text.AsMemory() }, column, word);
        if (length.IsInstant || length.IsInfinite)
        {
            throw columns.Values.Error(
                cell,
                column,
                $"expected a length of time, such as 5 days, but found {Quoting.Excerpt(cell.Text)}"
            );
        }

        if (length.Kind == LiteralKind.Plain && columns.Calendar is not null)
        {
            throw columns.Values.Error(
                cell,
                column,
                $"expected a unit of time in the heading, but found {Quoting.Excerpt(unit)}"
            );
        }

        if (length.Value.Units != 0 && (isElapsed || (takesUnit && isUnitElapsed)))
        {
            RequireNoBreaks(cell, column);
            length = length with { UnitKinds = UnitKinds.Elapsed };
        }

        // A project counts from 0, so even 1:30 is no time of day.
        return length.Kind == LiteralKind.Clock
            ? length with
            {
                Kind = LiteralKind.Duration,
                UnitKinds = UnitKinds.Hours,
            }
            : length;
    }

    private void RequireNoBreaks(Cell cell, int column)
    {
        if (columns.Calendar is { NeverRests: false })
        {
            throw columns.Values.Error(
                cell,
                column,
                $"{Quoting.Excerpt(cell.Text)} is an elapsed duration, and how much working time that is depends on "
                    + "when it starts: write it in working time"
            );
        }
    }

    private Literal Noted(Literal length, Cell cell)
    {
        _kinds |= length.Value.Units == 0 ? UnitKinds.None : length.UnitKinds;
        if (BitOperations.PopCount((uint)_kinds) > 1)
        {
            FirstMixture ??= cell.Offset;
        }

        return length;
    }

    /// <summary>Where only one of the two columns has a unit, and it is days, the other counts days too.</summary>
    private Literal InOwnColumn(TaskLink link)
    {
        Literal lag = Parse(link.Lag, link.LagColumn, UnitAt(link.LagColumn));
        bool lacksUnit = lag.Kind == LiteralKind.Plain && _kindsOfDurations == UnitKinds.Days;
        bool hasOnlyUnit = AreBare && lag.UnitKinds == UnitKinds.Days;
        if ((lacksUnit || hasOnlyUnit) && !_hasWarnedOfLagUnit)
        {
            _hasWarnedOfLagUnit = true;
            columns.Warn(
                link.Lag.Offset,
                $"the {(lacksUnit ? "lags" : "durations")} have no unit, and are read as days"
            );
        }

        if (hasOnlyUnit)
        {
            return InBareDays(lag, link);
        }

        return Noted(lacksUnit ? Parse(link.Lag, link.LagColumn, "days") : lag, link.Lag);
    }

    private Literal InBareDays(Literal lag, TaskLink link)
    {
        // A day has 27 * 3200 seconds, and 1 / 3200 is 0.0003125.
        if (lag.Value.Units % 27 != 0 || lag.UnitKinds != UnitKinds.Days)
        {
            throw columns.Values.Error(
                link.Lag,
                link.LagColumn,
                "beside durations with no unit, a lag must be in days, or needs --calendar"
            );
        }

        Number days = lag.Value with { Units = lag.Value.Units / 27 } * new Number(3125, 7);
        return new Literal(days.WithoutTrailingZeros(), LiteralKind.Plain);
    }

    /// <summary>A share is one of the predecessor's duration.</summary>
    private Literal ShareOf(TaskLink link, TaskRow predecessor)
    {
        (string text, bool isElapsed) = WithoutMarks(link.Lag.ToString());
        if (isElapsed)
        {
            RequireNoBreaks(link.Lag, link.LagColumn);
        }

        try
        {
            if (predecessor.IsSummary)
            {
                throw new FormatException("a summary has no fixed duration to take a share of: write the lag in days");
            }

            Literal percent = Literals.ReadAll(text.AsSpan()[..^1].TrimEnd());
            if (percent.Kind != LiteralKind.Plain || percent.IsInfinite)
            {
                throw new FormatException("expected a plain number before %");
            }

            Number share = predecessor.Duration.Value * percent.Value * new Number(1, 2);
            return predecessor.Duration with { Value = share.WithoutTrailingZeros() };
        }
        catch (FormatException error)
        {
            throw columns.Values.Error(link.Lag, link.LagColumn, error.Message);
        }
    }
}
