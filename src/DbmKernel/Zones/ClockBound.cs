using System.Runtime.CompilerServices;
using DbmKernel.Zones;

namespace DbmKernel;

/// <summary>An upper bound on a difference of clocks: strict, weak, or none.</summary>
public readonly record struct ClockBound
{
    /// <summary>The largest size of a constant that a caller may give to a <see cref="Zone"/>.</summary>
    public const int MaxConstant = 100_000_000;

    internal ClockBound(int code) => Code = code;

    /// <summary>No bound.</summary>
    public static ClockBound Unbounded => new(Codes.Infinity);

    /// <summary>The constant.</summary>
    /// <exception cref="InvalidOperationException">There is no bound.</exception>
    public int Value => IsUnbounded ? throw new InvalidOperationException("There is no bound.") : Code >> 1;

    /// <summary>Whether the constant itself is excluded. That counts as true where there is no bound.</summary>
    public bool IsStrict => IsUnbounded || (Code & 1) == 0;

    /// <summary>Whether there is no bound.</summary>
    public bool IsUnbounded => Code == Codes.Infinity;

    internal int Code { get; }

    /// <summary>The bound <c>&lt;= value</c>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">Its size is past <see cref="MaxConstant"/>.</exception>
    public static ClockBound AtMost(long value) => new(Doubled(value) + 1);

    /// <summary>The bound <c>&lt; value</c>.</summary>
    /// <inheritdoc cref="AtMost" path="/exception"/>
    public static ClockBound LessThan(long value) => new(Doubled(value));

    /// <summary>Writes it as <c>&lt;= 5</c>, <c>&lt; 5</c> or <c>unbounded</c>.</summary>
    public override string ToString() =>
        IsUnbounded ? "unbounded" : FormattableString.Invariant($"{(IsStrict ? "<" : "<=")} {Value}");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static int Doubled(long value) =>
        value is < -MaxConstant or > MaxConstant ? throw OutOfRange(value) : 2 * (int)value;

    private static ArgumentOutOfRangeException OutOfRange(long value) =>
        new(nameof(value), value, $"A constant on clocks must lie within ±{MaxConstant}.");
}
