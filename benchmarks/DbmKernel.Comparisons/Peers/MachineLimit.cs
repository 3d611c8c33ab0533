using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Kernels;
using DbmKernel.Kernels.Lanes;
using DbmKernel.Support;

namespace DbmKernel.Comparisons.Peers;

/// <summary>The rate of 16-bit add and min on registers alone, which no min-plus kernel can pass.</summary>
internal static class MachineLimit
{
    private const int Chains = 12;

    /// <summary>Makes as many lane operations as a closure of this size does.</summary>
    public static Contender For(int size, int parts = 1) =>
        default(SolveOptions).VectorBits == 512
            ? For<Vector512Ops<ushort>, Vector512<ushort>>(size, parts)
            : For<VectorOps<ushort>, Vector<ushort>>(size, parts);

    public static Contender OnTwoThreads(int size) =>
        new("two threads", () => Parallel.Invoke(For(size, 2).Work, For(size, 2).Work), () => 0);

    /// <summary>
    /// The tiled pass alone, on lanes that are already packed. Its work does not depend on their values.
    /// </summary>
    public static Contender Kernel(string name, int size, Pass pass)
    {
        var layout = LaneLayout.For<ushort>(size);
        var random = new SplitMix(size);
        ushort[] storage = GC.AllocateArray<ushort>(layout.Length + LaneLayout.CacheLine, pinned: true);
        int start = TiledPass.BytesToCacheLine(MemoryMarshal.AsBytes(storage.AsSpan())) / sizeof(ushort);
        for (int index = 0; index < layout.Length; index++)
        {
            storage[start + index] = (ushort)(index % (layout.Stride + 1) == 0 ? 0 : random.Between(10, 1000));
        }

        return new(name, () => TiledPass.Run(storage.AsSpan(start), layout, pass, default), () => 0);
    }

    private static Contender For<TOps, TVector>(int size, int parts)
        where TOps : IVectorOps<TVector, ushort>
        where TVector : unmanaged =>
        Contender.Of(
            "registers alone",
            () => Spin<TOps, TVector>((long)size * size * size / TOps.Count / Chains / parts, (ushort)size),
            _ => 0
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static TVector Spin<TOps, TVector>(long rounds, ushort seed)
        where TOps : IVectorOps<TVector, ushort>
        where TVector : unmanaged
    {
        TVector step = TOps.Broadcast(seed);
        TVector cap = TOps.Broadcast((ushort)(40 * seed));
        TVector a = step;
        TVector b = Next(a, step, cap);
        TVector c = Next(b, step, cap);
        TVector d = Next(c, step, cap);
        TVector e = Next(d, step, cap);
        TVector f = Next(e, step, cap);
        TVector g = Next(f, step, cap);
        TVector h = Next(g, step, cap);
        TVector i = Next(h, step, cap);
        TVector j = Next(i, step, cap);
        TVector k = Next(j, step, cap);
        TVector l = Next(k, step, cap);
        for (; rounds > 0; rounds--)
        {
            a = Next(a, step, cap);
            b = Next(b, step, cap);
            c = Next(c, step, cap);
            d = Next(d, step, cap);
            e = Next(e, step, cap);
            f = Next(f, step, cap);
            g = Next(g, step, cap);
            h = Next(h, step, cap);
            i = Next(i, step, cap);
            j = Next(j, step, cap);
            k = Next(k, step, cap);
            l = Next(l, step, cap);
        }

        return Next(Next(Next(a, b, c), Next(d, e, f), Next(g, h, i)), Next(j, k, l), cap);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static TVector Next(TVector value, TVector step, TVector cap) => TOps.Min(TOps.Add(value, step), cap);
    }
}
