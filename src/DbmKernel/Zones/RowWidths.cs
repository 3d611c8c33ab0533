using System.Numerics;

namespace DbmKernel.Zones;

/// <summary>How long a matrix's rows are. A length that the compiler knows takes the loop out of each row.</summary>
internal interface IRowWidth
{
    /// <summary>The lanes in a row, or 0 where that depends on the number of clocks.</summary>
    static abstract int Lanes { get; }
}

/// <summary>Up to 8 clocks, where a vector has 16 narrow lanes.</summary>
internal readonly struct HalfVector : IRowWidth
{
    public static int Lanes => 8;
}

internal readonly struct OneVector : IRowWidth
{
    public static int Lanes => Vector<short>.Count;
}

internal readonly struct ManyVectors : IRowWidth
{
    public static int Lanes => 0;
}
