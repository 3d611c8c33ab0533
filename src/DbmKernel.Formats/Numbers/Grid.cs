namespace DbmKernel.Formats.Numbers;

/// <summary>The values that a text can hold: multiples of a step of <c>StepUnits / 10^Scale</c>.</summary>
internal readonly record struct Grid(int Scale, Int128 StepUnits)
{
    public static Grid Whole => new(0, 1);

    public Number Step => new(StepUnits, Scale);

    /// <summary>
    /// A grid on which the finest place written is at least this many steps. A simple cycle has no more strict relations
    /// than there are vertices, so with that count, one that has any room over the reals has room for a step at each.
    /// </summary>
    public Grid Refined(long steps) => steps <= 1 ? new Grid(Scale, 1) : new Grid(Scale + 1, 1).Refined((steps + 9) / 10);
}
