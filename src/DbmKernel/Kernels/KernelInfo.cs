namespace DbmKernel;

/// <summary>The kernel that produced a matrix.</summary>
/// <param name="VectorBits">The width of its vectors, or 0 for scalar code.</param>
/// <param name="LaneBits">The width of the integers that proved wide enough: 16, 32 or 64.</param>
public readonly record struct KernelInfo(int VectorBits, int LaneBits);
