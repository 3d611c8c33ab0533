using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DbmKernel.Kernels.Lanes;

namespace DbmKernel.Kernels;

/// <summary>
/// Vector passes along one row of lengths, in which the type's maximum marks infinity unless a mark is given.
/// Callers keep finite entries within half the type's range, so that no sum of two wraps.
/// </summary>
internal static class RowKernels
{
    /// <summary><c>target[i] = min(target[i], source[i] + offset)</c>, on whole vectors of saturating lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void RelaxSaturating(Span<ushort> target, ReadOnlySpan<ushort> source, ushort offset)
    {
        source = source[..target.Length];
        Vector<ushort> offsets = new(offset);
        for (int i = 0; i <= target.Length - Vector<ushort>.Count; i += Vector<ushort>.Count)
        {
            Store(target, i, Vector.Min(Load<ushort>(target, i), Vector.AddSaturate(Load(source, i), offsets)));
        }
    }

    /// <summary>
    /// <c>target[i] = source[i] * factor + perColumn[i] + offset</c>, wrapping, with one mark for infinity traded for
    /// another. The last vector may redo entries, so the spans must not overlap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Reweight<T>(
        ReadOnlySpan<T> source,
        T sourceMark,
        T factor,
        ReadOnlySpan<T> perColumn,
        T offset,
        Span<T> target,
        T targetMark
    )
        where T : unmanaged, IBinaryInteger<T>
    {
        perColumn = perColumn[..source.Length];
        target = target[..source.Length];
        Vector<T> oldMarks = new(sourceMark);
        Vector<T> newMarks = new(targetMark);
        Vector<T> offsets = new(offset);
        int i = 0;
        int vectorEnd = HasVector(source, 0) ? source.Length : 0;
        for (; i < vectorEnd; i += Vector<T>.Count)
        {
            int at = Math.Min(i, source.Length - Vector<T>.Count);
            Vector<T> lengths = Load(source, at);
            Vector<T> reweighted = (factor == T.One ? lengths : lengths * factor) + Load(perColumn, at) + offsets;
            Store(target, at, Vector.ConditionalSelect(Vector.Equals(lengths, oldMarks), newMarks, reweighted));
        }

        for (; i < source.Length; i++)
        {
            target[i] = source[i] == sourceMark ? targetMark : (source[i] * factor) + perColumn[i] + offset;
        }
    }

    /// <summary>The least and greatest of 0 and the entries other than the mark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (T Least, T Greatest) FiniteRange<T>(ReadOnlySpan<T> lengths, T mark)
        where T : unmanaged, IBinaryInteger<T>
    {
        Vector<T> marks = new(mark);
        Vector<T> lows = Vector<T>.Zero;
        Vector<T> highs = Vector<T>.Zero;
        int i = 0;
        for (; HasVector(lengths, i); i += Vector<T>.Count)
        {
            Vector<T> entries = Load(lengths, i);
            entries = Vector.AndNot(entries, Vector.Equals(entries, marks));
            lows = Vector.Min(lows, entries);
            highs = Vector.Max(highs, entries);
        }

        T least = Folding.Least(lows);
        T greatest = ~Folding.Least(~highs);
        for (; i < lengths.Length; i++)
        {
            T entry = lengths[i] == mark ? T.Zero : lengths[i];
            least = T.Min(least, entry);
            greatest = T.Max(greatest, entry);
        }

        return (least, greatest);
    }

    /// <summary>The least <c>lengths[i] + sign * values[i]</c>, for a sign of 1 or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T MinOfSums<T>(ReadOnlySpan<T> lengths, ReadOnlySpan<T> values, int sign)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        // (v ^ mask) - mask is v for a mask of zeros and -v for a mask of ones.
        T mask = T.CreateTruncating(sign >> 1);
        values = values[..lengths.Length];
        Vector<T> infinity = new(T.MaxValue);
        Vector<T> masks = new(mask);
        Vector<T> lows = infinity;
        int i = 0;
        for (; HasVector(lengths, i); i += Vector<T>.Count)
        {
            Vector<T> entries = Load(lengths, i);
            Vector<T> signedValues = (Load(values, i) ^ masks) - masks;
            lows = Vector.Min(lows, entries + Vector.AndNot(signedValues, Vector.Equals(entries, infinity)));
        }

        T least = Folding.Least(lows);
        for (; i < lengths.Length; i++)
        {
            least = T.Min(least, lengths[i] == T.MaxValue ? T.MaxValue : lengths[i] + ((values[i] ^ mask) - mask));
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasVector<T>(ReadOnlySpan<T> row, int at) =>
        Vector.IsHardwareAccelerated && at <= row.Length - Vector<T>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Load<T>(ReadOnlySpan<T> row, int at) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(row), (uint)at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(Span<T> row, int at, Vector<T> vector) =>
        vector.StoreUnsafe(ref MemoryMarshal.GetReference(row), (uint)at);
}
