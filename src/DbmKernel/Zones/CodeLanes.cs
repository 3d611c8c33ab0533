using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DbmKernel.Zones;

/// <summary><see cref="Codes"/> on 16-bit or 32-bit lanes, one at a time and by the vector.</summary>
internal static class CodeLanes<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    /// <summary>The largest size of a finite code. Three times this fits a lane.</summary>
    public static int Limit
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(short) ? 10_000 : 1 << 29;
    }

    public static int Infinity
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(short) ? short.MaxValue : int.MaxValue;
    }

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

    /// <summary>The size of each finite code, and 0 for infinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> SizesOf(Vector<T> codes) =>
        Vector.AndNot(Vector.Abs(codes), Vector.Equals(codes, All(Infinity)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LeastOf(Vector<T> codes)
    {
        if (Vector<byte>.Count == Vector128<byte>.Count)
        {
            return LeastOf(codes.AsVector128());
        }

        Vector256<T> half =
            Vector<byte>.Count == Vector256<byte>.Count
                ? codes.AsVector256()
                : Vector256.Min(codes.AsVector512().GetLower(), codes.AsVector512().GetUpper());
        return LeastOf(Vector128.Min(half.GetLower(), half.GetUpper()));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LeastOf(Vector128<T> codes)
    {
        codes = Vector128.Min(codes, Vector128.Shuffle(codes.AsInt32(), Vector128.Create(2, 3, 0, 1)).As<int, T>());
        codes = Vector128.Min(codes, Vector128.Shuffle(codes.AsInt32(), Vector128.Create(1, 0, 3, 2)).As<int, T>());
        return typeof(T) == typeof(short)
            ? Vector128.Min(codes.AsInt16(), (codes.AsInt32() >> 16).AsInt16()).ToScalar()
            : codes.AsInt32().ToScalar();
    }
}
