using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DbmKernel.Kernels;

/// <summary>
/// Vector passes over a whole matrix of true lengths. The type's maximum marks infinity, finite entries lie within half
/// of it, and a row is at least one vector long. The last vector of a row or a span overlaps the one before it.
/// </summary>
internal static unsafe class MatrixKernels
{
    /// <summary>Whether no entry exceeds its counterpart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AllAtMost<T>(ReadOnlySpan<T> entries, ReadOnlySpan<T> bounds)
        where T : unmanaged
    {
        ref T entry = ref MemoryMarshal.GetReference(entries);
        ref T bound = ref MemoryMarshal.GetReference(bounds[..entries.Length]);
        nuint step = (uint)Vector<T>.Count;
        nuint length = (uint)entries.Length;
        if (length < 4 * step)
        {
            nuint last = length - step;
            Vector<T> ends = Exceeds(ref entry, ref bound, 0) | Exceeds(ref entry, ref bound, last);
            Vector<T> middle = Exceeds(ref entry, ref bound, Math.Min(step, last));
            return (ends | middle | Exceeds(ref entry, ref bound, Math.Min(2 * step, last))) == Vector<T>.Zero;
        }

        nuint lastFour = length - (4 * step);
        for (nuint at = 0; at < lastFour; at += 4 * step)
        {
            if (!FourAtMost(ref Unsafe.Add(ref entry, at), ref Unsafe.Add(ref bound, at)))
            {
                return false;
            }
        }

        return FourAtMost(ref Unsafe.Add(ref entry, lastFour), ref Unsafe.Add(ref bound, lastFour));
    }

    /// <summary>
    /// Copies the first bytes of an array, rounded up to two vectors. The library's copy repays its call only on a
    /// long one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(long[] source, long[] target, nuint bytes)
    {
        const int LongCopy = 2048;
        ref byte from = ref Unsafe.As<long, byte>(ref MemoryMarshal.GetArrayDataReference(source));
        ref byte to = ref Unsafe.As<long, byte>(ref MemoryMarshal.GetArrayDataReference(target));
        if (bytes > LongCopy)
        {
            Array.Copy(source, target, (int)((bytes + 7) / sizeof(long)));
            return;
        }

        nuint step = (uint)Vector<byte>.Count;
        for (nuint at = 0; at < bytes; at += 2 * step)
        {
            Vector.LoadUnsafe(ref from, at).StoreUnsafe(ref to, at);
            Vector.LoadUnsafe(ref from, at + step).StoreUnsafe(ref to, at + step);
        }
    }

    /// <summary>Raises each entry to its counterpart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Raise<T>(Span<T> entries, ReadOnlySpan<T> floors)
        where T : unmanaged
    {
        nint last = entries.Length - Vector<T>.Count;
        fixed (T* entry = entries)
        fixed (T* floor = floors[..entries.Length])
        {
            for (nint at = 0; at < last; at += Vector<T>.Count)
            {
                Vector.Max(Vector.Load(entry + at), Vector.Load(floor + at)).Store(entry + at);
            }

            Vector.Max(Vector.Load(entry + last), Vector.Load(floor + last)).Store(entry + last);
        }
    }

    /// <summary>
    /// Whether no <c>point[j] - point[i]</c> exceeds the entry <c>[i, j]</c>. The point is as long as a row.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Bound<T>(ReadOnlySpan<T> entries, ReadOnlySpan<T> point)
        where T : unmanaged
    {
        nint last = point.Length - Vector<T>.Count;
        fixed (T* first = entries)
        fixed (T* values = point)
        {
            T* own = values;
            for (T* row = first; row < first + entries.Length; row += point.Length)
            {
                Vector<T> from = new(*own++);
                Vector<T> excess = Vector.GreaterThan(Vector.Load(values + last) - from, Vector.Load(row + last));
                for (nint at = 0; at < last; at += Vector<T>.Count)
                {
                    excess |= Vector.GreaterThan(Vector.Load(values + at) - from, Vector.Load(row + at));
                }

                if (excess != Vector<T>.Zero)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>
    /// <c>a[i,j] = min(a[i,j], a[i,tail] + length + a[head,j])</c>, where that closes no negative cycle. It gives false
    /// on meeting a term beyond a quarter of the type's range. Each row is then either finished or untouched.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryAddArc<T>(Span<T> entries, nint stride, nint tail, nint head, int length)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        int limit = int.CreateTruncating(T.MaxValue >> 2);
        nint last = stride - Vector<T>.Count;
        fixed (T* first = &MemoryMarshal.GetReference(entries))
        {
            T* fromHead = first + (head * stride);
            if (!IsWithin(fromHead, last, T.MaxValue >> 2))
            {
                return false;
            }

            T* end = first + entries.Length;
            for (T* row = first; row < end; row += stride)
            {
                // A row that gains nothing at the head gains nothing beyond it.
                int toTail = int.CreateTruncating(row[tail]);
                int toHead = toTail + length;
                if (toTail != int.CreateTruncating(T.MaxValue) && toHead < int.CreateTruncating(row[head]))
                {
                    if ((uint)(toHead + limit) > 2 * (uint)limit)
                    {
                        return false;
                    }

                    RelaxRow(row, fromHead, last, T.CreateTruncating(toHead));
                }
            }
        }

        return true;
    }

    /// <summary>
    /// <c>a[i,j] = min(a[i,j], column[i] + row[j])</c>, for sums that fit. The column marks infinity in 64 bits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Relax<T>(Span<T> entries, ReadOnlySpan<long> column, ReadOnlySpan<T> row)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        nint last = row.Length - Vector<T>.Count;
        fixed (T* first = entries[..(column.Length * row.Length)])
        fixed (T* lengths = row)
        {
            for (int i = 0; i < column.Length; i++)
            {
                if (column[i] != long.MaxValue)
                {
                    RelaxRow(first + (i * row.Length), lengths, last, T.CreateTruncating(column[i]));
                }
            }
        }
    }

    /// <summary>
    /// Copies rows onto lanes as wide or wider. The source's rows are no shorter than the target's, and a vector can be
    /// read from any of its lanes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CopyRows<TFrom, TTo>(
        ReadOnlySpan<TFrom> source,
        nint sourceStride,
        Span<TTo> target,
        nint stride
    )
        where TFrom : unmanaged, IBinaryInteger<TFrom>, IMinMaxValue<TFrom>
        where TTo : unmanaged, IBinaryInteger<TTo>, IMinMaxValue<TTo>
    {
        nint last = stride - Vector<TTo>.Count;
        fixed (TFrom* firstFrom = source)
        fixed (TTo* firstTo = target)
        {
            TFrom* from = firstFrom;
            TTo* end = firstTo + target.Length;
            for (TTo* to = firstTo; to < end; to += stride, from += sourceStride)
            {
                for (nint at = 0; at < last; at += Vector<TTo>.Count)
                {
                    LoadWidened<TFrom, TTo>(from + at).Store(to + at);
                }

                LoadWidened<TFrom, TTo>(from + last).Store(to + last);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool FourAtMost<T>(ref T entry, ref T bound)
    {
        nuint step = (uint)Vector<T>.Count;
        Vector<T> first = Exceeds(ref entry, ref bound, 0) | Exceeds(ref entry, ref bound, step);
        Vector<T> second = Exceeds(ref entry, ref bound, 2 * step) | Exceeds(ref entry, ref bound, 3 * step);
        return (first | second) == Vector<T>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Exceeds<T>(ref T entry, ref T bound, nuint at) =>
        Vector.GreaterThan(Vector.LoadUnsafe(ref entry, at), Vector.LoadUnsafe(ref bound, at));

    /// <summary>The last vector is read first, since a load that straddles a fresh store has to wait for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RelaxRow<T>(T* row, T* lengths, nint last, T offset)
        where T : unmanaged, IMinMaxValue<T>
    {
        Vector<T> offsets = new(offset);
        Vector<T> lastEntries = Relaxed(row + last, offsets, Vector.Load(lengths + last));
        for (nint at = 0; at < last; at += Vector<T>.Count)
        {
            Relaxed(row + at, offsets, Vector.Load(lengths + at)).Store(row + at);
        }

        lastEntries.Store(row + last);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Relaxed<T>(T* entries, Vector<T> offset, Vector<T> lengths)
        where T : unmanaged, IMinMaxValue<T> =>
        Vector.Min(lengths + Vector.AndNot(offset, Vector.Equals(lengths, new(T.MaxValue))), Vector.Load(entries));

    /// <summary>Adding 1 wraps infinity round to the type's minimum, whose absolute value stays negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsWithin<T>(T* row, nint last, T limit)
        where T : unmanaged
    {
        Vector<T> magnitudes = Vector.Abs(Vector.Load(row + last) + Vector<T>.One);
        for (nint at = 0; at < last; at += Vector<T>.Count)
        {
            magnitudes = Vector.Max(magnitudes, Vector.Abs(Vector.Load(row + at) + Vector<T>.One));
        }

        return Vector.GreaterThan(magnitudes, new(limit)) == Vector<T>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<TTo> LoadWidened<TFrom, TTo>(TFrom* from)
        where TFrom : unmanaged, IBinaryInteger<TFrom>, IMinMaxValue<TFrom>
        where TTo : unmanaged, IBinaryInteger<TTo>, IMinMaxValue<TTo>
    {
        if (sizeof(TFrom) == sizeof(TTo))
        {
            return Vector.Load((TTo*)from);
        }

        Vector<int> middle =
            sizeof(TFrom) == sizeof(short) ? Vector.WidenLower(Vector.Load((short*)from)) : Vector.Load((int*)from);
        Vector<TTo> wide =
            sizeof(TTo) == sizeof(int) ? middle.As<int, TTo>() : Vector.WidenLower(middle).As<long, TTo>();
        Vector<TTo> isInfinite = Vector.Equals(wide, new(TTo.CreateTruncating(TFrom.MaxValue)));
        return wide | (isInfinite & new Vector<TTo>(TTo.MaxValue));
    }
}
