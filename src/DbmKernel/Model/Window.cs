using System.Globalization;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>A range of ticks, both ends included.</summary>
/// <param name="Min">The low end, or null when there is none.</param>
/// <param name="Max">The high end, or null when there is none.</param>
public readonly record struct Window(long? Min, long? Max)
{
    /// <summary>Tells whether a value lies in the range.</summary>
    public bool Contains(long value) => !(value < Min) && !(value > Max);

    /// <summary>Gives the value in the range that is nearest to <paramref name="value"/>.</summary>
    public long Clamp(long value) => Math.Min(Math.Max(value, Min ?? value), Max ?? long.MaxValue);

    /// <summary>Writes the range as <c>[10, 90]</c> or <c>[10, unbounded)</c>.</summary>
    public override string ToString()
    {
        string low = Min is null ? "(unbounded" : string.Create(CultureInfo.InvariantCulture, $"[{Min}");
        string high = Max is null ? "unbounded)" : string.Create(CultureInfo.InvariantCulture, $"{Max}]");
        return $"{low}, {high}";
    }

    /// <summary>The range of <c>y - x</c>, from the distances y to x and x to y.</summary>
    internal static Window FromDistances(long back, long forth) => new(Ticks.OrNull(-back), Ticks.OrNull(forth));

    internal Window Shifted(long offset) =>
        new(
            Min is long min ? Ticks.Result((Int128)min + offset) : null,
            Max is long max ? Ticks.Result((Int128)max + offset) : null
        );
}
