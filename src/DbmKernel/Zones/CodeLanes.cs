using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DbmKernel.Zones;

/// <summary><see cref="Codes"/> on 16-bit or 32-bit lanes, one at a time and by the vector.</summary>
internal static class CodeLanes<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    /// <summary>The largest size of a finite code. Three times this fits a lane.</summary>
    public static int Limit => typeof(T) == typeof(short) ? 10_000 : 1 << 29;

    public static int Infinity => typeof(T) == typeof(short) ? short.MaxValue : int.MaxValue;

    public static Vector<T> Infinities => All(Infinity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Get(ref T start, nint at = 0) =>
        typeof(T) == typeof(short)
            ? Unsafe.Add(ref Unsafe.As<T, short>(ref start), at)
            : Unsafe.Add(ref Unsafe.As<T, int>(ref start), at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(ref T start, nint at, int code) =>
        Unsafe.Add(ref start, at) =
            typeof(T) == typeof(short) ? Unsafe.BitCast<short, T>((short)code) : Unsafe.BitCast<int, T>(code);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> All(int code) =>
        typeof(T) == typeof(short) ? Vector.Create((short)code).As<short, T>() : Vector.Create(code).As<int, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsAnySet(Vector<T> mask) => mask.As<T, byte>() != Vector<byte>.Zero;

    /// <summary>The size of each finite code, and 0 for infinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> SizesOf(Vector<T> codes) =>
        Vector.AndNot(Vector.Abs(codes), Vector.Equals(codes, Infinities));

    /// <summary>The least lane, of all or of the low half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LeastOf(Vector<T> codes, bool isHalf = false)
    {
        Vector128<T> least = codes.AsVector128();
        if (!isHalf && Vector<byte>.Count > Vector128<byte>.Count)
        {
            Vector256<T> half = Vector<byte>.Count == Vector256<byte>.Count
                ? codes.AsVector256()
                : Vector256.Min(codes.AsVector512().GetLower(), codes.AsVector512().GetUpper());
            least = Vector128.Min(half.GetLower(), half.GetUpper());
        }

        least = Vector128.Min(least, Vector128.Shuffle(least.AsInt32(), Vector128.Create(2, 3, 0, 1)).As<int, T>());
        least = Vector128.Min(least, Vector128.Shuffle(least.AsInt32(), Vector128.Create(1, 0, 3, 2)).As<int, T>());
        int pair = least.AsInt32().ToScalar();
        return typeof(T) == typeof(short) ? Math.Min((short)pair, pair >> 16) : pair;
    }

    /// <summary>Twice a limit on a clock, or -2 for none. One past every code acts as any larger would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Doubled(int limit) => 2 * Math.Max(-1, Math.Min(limit, Limit + 1));

    /// <summary>The same for the clocks of one vector of a row. The lanes past the last clock hold 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Doubled(ReadOnlySpan<int> limits, nint lane, bool isHalf)
    {
        Vector<int> low = DoubledFrom(limits, (int)lane + 1);
        if (typeof(T) == typeof(int))
        {
            return low.As<int, T>();
        }

        Vector<int> high = isHalf ? Vector<int>.Zero : DoubledFrom(limits, (int)lane + 1 + Vector<int>.Count);
        return Vector.Narrow(low, high).As<short, T>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector<int> DoubledFrom(ReadOnlySpan<int> limits, int first)
    {
        Vector<int> some = Vector<int>.Zero;
        if (first + Vector<int>.Count <= limits.Length)
        {
            some = Vector.LoadUnsafe(ref MemoryMarshal.GetReference(limits), (uint)first);
        }
        else if (Avx2.IsSupported && Vector<int>.Count == Vector256<int>.Count)
        {
            // A masked load touches no memory past the span.
            fixed (int* start = &MemoryMarshal.GetReference(limits))
            {
                Vector256<int> isInside = Vector256.LessThan(Vector256<int>.Indices, Vector256.Create(limits.Length - first));
                some = Avx2.MaskLoad(start + first, isInside).AsVector();
            }
        }
        else
        {
            for (int clock = first; clock < limits.Length; clock++)
            {
                some = some.WithElement(clock - first, limits[clock]);
            }
        }

        return Vector.Max(Vector<int>.AllBitsSet, Vector.Min(some, Vector.Create(Limit + 1))) << 1;
    }
}
