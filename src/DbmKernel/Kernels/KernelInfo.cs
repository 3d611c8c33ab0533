namespace DbmKernel;

/// <summary>The kernel that produced a matrix.</summary>
public readonly record struct KernelInfo
{
    internal KernelInfo(int vectorBits, int laneBits)
    {
        VectorBits = vectorBits;
        LaneBits = laneBits;
    }

    /// <summary>The width of its vectors, or 0 for scalar code.</summary>
    public int VectorBits { get; }

    /// <summary>The width of the integers that proved wide enough: 16, 32 or 64.</summary>
    public int LaneBits { get; }
}
