using System.Numerics;

namespace DbmKernel.Tests;

internal static class Widths
{
    /// <summary>
    /// Every kernel. Where the hardware lacks a width, the runtime emulates it, slowly but with the same logic.
    /// </summary>
    public static TheoryData<int> All => [.. new[] { 0, 8 * Vector<byte>.Count, 512 }.Distinct()];

    /// <summary>Every size to 130, and some round later tile edges.</summary>
    public static IEnumerable<int> Sizes => [.. Enumerable.Range(0, 131), 190, 191, 192, 193, 257];

    /// <summary>Scales that call for each lane width.</summary>
    public static long[] Scales => [8, 1000, 60_000, 1_000_000, 1L << 33, 1L << 52];

    public static SolveOptions Forcing(int bits) => new() { ForcedVectorBits = bits };

    public static long AllocatedBy(Action action)
    {
        // Twice to warm up: the first run grows buffers, and the second settles pools.
        action();
        action();
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
