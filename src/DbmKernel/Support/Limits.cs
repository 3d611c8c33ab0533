namespace DbmKernel;

/// <summary>The ranges within which every engine is exact. Beyond them a call throws and changes nothing.</summary>
public static class Limits
{
    // These two are constants because the .NET 10 trimmer can make invalid code when it inlines a 64-bit property.

    /// <summary>The largest magnitude of a constant in a constraint: 2^60 ticks.</summary>
    public const long MaxConstant = 1L << 60;

    /// <summary>The largest magnitude of a value, a window's end or a distance: 2^62 - 1 ticks.</summary>
    public const long MaxValue = long.MaxValue / 2;

    /// <summary>
    /// The most variables that an engine built on a matrix takes. An <see cref="Octagon"/> takes half as many.
    /// </summary>
    public static int MaxMatrixVariables => 16_384;
}
