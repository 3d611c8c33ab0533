using System.Numerics;
using System.Runtime.CompilerServices;

namespace DbmKernel.Kernels.Lanes;

/// <summary>
/// Vector copies between integer widths. Narrowing keeps the low bits, and widening fills with zeros.
/// </summary>
internal static unsafe class LaneConversion
{
    /// <summary>Writes each 16-bit value twice over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Double(ushort* source, uint* target, int count)
    {
        int i = 0;
        int lastVector = Vector.IsHardwareAccelerated ? count - Vector<ushort>.Count : -1;
        for (; i <= lastVector; i += Vector<ushort>.Count)
        {
            Vector.Widen(Vector.Load(source + i), out Vector<uint> low, out Vector<uint> high);
            (low | (low << 16)).Store(target + i);
            (high | (high << 16)).Store(target + i + Vector<uint>.Count);
        }

        for (; i < count; i++)
        {
            target[i] = source[i] * 0x10001u;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Convert<TFrom, TTo>(ReadOnlySpan<TFrom> source, Span<TTo> target)
        where TFrom : unmanaged, IBinaryInteger<TFrom>
        where TTo : unmanaged, IBinaryInteger<TTo>
    {
        int count = source.Length;
        int step = Math.Max(Vector<TFrom>.Count, Vector<TTo>.Count);
        int i = 0;
        fixed (TFrom* from = source)
        fixed (TTo* to = target[..count])
        {
            // The last vector overlaps the one before, so that only a row shorter than a vector is left to the scalar
            // loop.
            int vectorEnd = Vector.IsHardwareAccelerated && count >= step ? count : 0;
            for (; i < vectorEnd; i += step)
            {
                int at = Math.Min(i, count - step);
                ConvertVectors(from + at, to + at);
            }

            for (; i < count; i++)
            {
                to[i] = TTo.CreateTruncating(LoadUnsigned(from + i));
            }
        }
    }

    /// <summary>Converts one vector of the narrower type.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    private static void ConvertVectors<TFrom, TTo>(TFrom* from, TTo* to)
        where TFrom : unmanaged
        where TTo : unmanaged
    {
        if (sizeof(TFrom) == sizeof(TTo))
        {
            Vector.Load((TTo*)from).Store(to);
        }
        else if (sizeof(TTo) == sizeof(ushort))
        {
            Vector.Narrow(LoadAs32(from), LoadAs32(from + Vector<uint>.Count)).Store((ushort*)to);
        }
        else if (sizeof(TFrom) == sizeof(ushort))
        {
            Vector.Widen(Vector.Load((ushort*)from), out Vector<uint> low, out Vector<uint> high);
            StoreFrom32(low, to);
            StoreFrom32(high, to + Vector<uint>.Count);
        }
        else
        {
            StoreFrom32(LoadAs32(from), to);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong LoadUnsigned<T>(T* from)
        where T : unmanaged
    {
        if (sizeof(T) == sizeof(ushort))
        {
            return *(ushort*)from;
        }

        return sizeof(T) == sizeof(uint) ? *(uint*)from : *(ulong*)from;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> LoadAs32<T>(T* from)
        where T : unmanaged =>
        sizeof(T) == sizeof(uint)
            ? Vector.Load((uint*)from)
            : Vector.Narrow(Vector.Load((ulong*)from), Vector.Load((ulong*)from + Vector<ulong>.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreFrom32<T>(Vector<uint> values, T* to)
        where T : unmanaged
    {
        if (sizeof(T) == sizeof(uint))
        {
            values.Store((uint*)to);
        }
        else
        {
            Vector.WidenLower(values).Store((ulong*)to);
            Vector.WidenUpper(values).Store((ulong*)to + Vector<ulong>.Count);
        }
    }
}
