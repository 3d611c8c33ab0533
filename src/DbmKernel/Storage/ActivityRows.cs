using DbmKernel.Support;

namespace DbmKernel.Storage;

/// <summary>A stored activity: its variables, its modes, and whether it may be left out.</summary>
/// <param name="Start">The vertex of its start, by which it is known.</param>
/// <param name="End">The vertex of its end, or 0 if its constraints state the duration themselves.</param>
/// <param name="Row">The row that gives it an id. With an end, that bounds the duration over all modes.</param>
internal sealed record ActivityRows(int Start, int End, int Row)
{
    /// <summary>
    /// The mode of an activity that is left out. It starts and ends at 0, and no constraint on it holds.
    /// </summary>
    public const int Absent = -1;

    /// <summary>In place of a mode: it runs, in one that is yet to be chosen.</summary>
    public const int Present = -2;

    /// <summary>In place of a mode: nothing is known.</summary>
    public const int Open = -3;

    /// <summary>The row that puts its end before the makespan, or -1.</summary>
    public int MakespanRow { get; set; } = -1;

    /// <summary>By mode.</summary>
    public long[] Durations { get; set; } = [];

    /// <summary>What leaving it out costs, or null if it must run.</summary>
    public long? SkipPrice { get; set; }

    /// <summary>A negative key of <see cref="SetupTimes"/>, or 0.</summary>
    public int Family { get; set; }

    /// <summary>Without an end: the rows whose bounds include the duration, and at which of their ends.</summary>
    public List<(int Row, bool IsFrom)> RowsWithDuration
    {
        get => field ??= [];
        set;
    }

    /// <summary>Its end, as a vertex and the time after that.</summary>
    public (int Vertex, long Offset) EndPoint => End == 0 ? (Start, Durations[0]) : (End, 0);

    public bool HasChoice => Durations.Length != 1 || SkipPrice is not null;

    public long DurationIn(int mode) => mode == Absent ? 0 : Durations[mode];

    /// <summary>What its <see cref="Row"/> says once the mode is known.</summary>
    public Row DurationRow(int mode) => new(Start, End, DurationIn(mode), DurationIn(mode));

    /// <summary>What its <see cref="Row"/> says until then.</summary>
    public Row DurationRange() =>
        Durations.Length == 0
            ? new(Start, End, 0, Ticks.NoMax)
            : new(Start, End, SkipPrice is null ? Durations.Min() : 0, Durations.Max());
}
