using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Kernels;
using DbmKernel.Kernels.Lanes;
using DbmKernel.Support;

namespace DbmKernel.Matrices;

/// <summary>
/// A flat matrix of true lengths, on 32-bit lanes while they fit and on 64-bit lanes after. It reads infinity as
/// <see cref="Ticks.NoMax"/>.
/// </summary>
internal sealed class SquareMatrix
{
    /// <summary>Narrow entries and values stay within this, so that the sum of two fits.</summary>
    public const int NarrowLimit = int.MaxValue / 2;

    private int[] _narrow = [];
    private long[] _wide = [];

    public int Size { get; private set; }

    public bool IsWide { get; private set; }

    public long this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => IsWide ? _wide[(row * Size) + column] : Widen(_narrow[(row * Size) + column]);
        set
        {
            MakeRoomFor(value == Ticks.NoMax ? 0 : Math.Abs(value));
            if (IsWide)
            {
                _wide[(row * Size) + column] = value;
            }
            else
            {
                _narrow[(row * Size) + column] = int.CreateSaturating(value);
            }
        }
    }

    /// <summary>A matrix of 64-bit entries, all yet to be written.</summary>
    public static SquareMatrix Wide(int size)
    {
        var matrix = new SquareMatrix();
        matrix.Reshape(size, wide: true);
        return matrix;
    }

    /// <summary>Refuses a system that is too large, before anything is allocated for it.</summary>
    public static void RequireFits(int variables, int limit)
    {
        if (variables > limit)
        {
            throw new ArgumentException(
                $"The system has {variables} variables, and a matrix takes at most {limit}. A Network has no "
                    + "such limit."
            );
        }
    }

    /// <summary>Takes the true entries of a packed matrix, given the solution that it was reweighted by.</summary>
    public void Load(in PackedMatrix packed, ReadOnlySpan<long> solution)
    {
        packed.RequireWithin(Limits.MaxValue, solution);
        Reshape(packed.Size, wide: packed.Magnitude(solution) > NarrowLimit);
        if (IsWide)
        {
            packed.Unpack(_wide, solution);
            return;
        }

        using var narrowSolution = new Pooled<int>(Size);
        LaneConversion.Convert(solution, narrowSolution.Span);
        packed.Unpack<int>(_narrow, narrowSolution.Span);
    }

    public SquareMatrix CopyFrom(SquareMatrix other)
    {
        Reshape(other.Size, other.IsWide);
        Array.Copy(IsWide ? other._wide : other._narrow, IsWide ? _wide : _narrow, Size * Size);
        return this;
    }

    public SquareMatrix Transposed()
    {
        var result = new SquareMatrix();
        result.Reshape(Size, IsWide);
        if (IsWide)
        {
            Transpose<long>(_wide, result._wide, Size);
        }
        else
        {
            Transpose<int>(_narrow, result._narrow, Size);
        }

        return result;
    }

    /// <summary>
    /// The least <c>this[row, i] + sign * values[i]</c> over the first <paramref name="count"/> columns.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long MinAlongRow(int row, int count, int sign, in ChosenValues values)
    {
        if (IsWide)
        {
            return RowKernels.MinOfSums<long>(_wide.AsSpan(row * Size, count), values.Wide, sign);
        }

        if (values.AreNarrow(count))
        {
            return Widen(RowKernels.MinOfSums<int>(_narrow.AsSpan(row * Size, count), values.Narrow, sign));
        }

        long least = Ticks.NoMax;
        for (int column = 0; column < count; column++)
        {
            long length = this[row, column];
            least = Math.Min(least, length == Ticks.NoMax ? length : length + (sign * values.Wide[column]));
        }

        return least;
    }

    /// <summary>Adds an arc to a closed matrix in O(n^2). The arc must not close a negative cycle.</summary>
    /// <exception cref="OverflowException">A new entry does not fit; nothing has changed.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddArc(int tail, int head, long length)
    {
        if (length >= this[tail, head])
        {
            return;
        }

        using var storage = new Pooled<long>(2 * Size);
        Span<long> toHead = storage.Span[..Size];
        Span<long> fromHead = storage.Span[Size..];
        for (int vertex = 0; vertex < Size; vertex++)
        {
            // A row that gains nothing at the head gains nothing beyond it.
            long toTail = this[vertex, tail];
            bool gains = toTail != Ticks.NoMax && toTail + length < this[vertex, head];
            toHead[vertex] = gains ? Ticks.Result(toTail + length) : Ticks.NoMax;
            fromHead[vertex] = this[head, vertex];
        }

        Relax(toHead, fromHead);
    }

    /// <summary><c>this[i, j] = min(this[i, j], column[i] + row[j])</c>, widening the lanes if it must.</summary>
    /// <exception cref="OverflowException">A new entry does not fit; nothing has changed.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Relax(ReadOnlySpan<long> column, ReadOnlySpan<long> row)
    {
        (long columnLeast, long columnGreatest) = RowKernels.FiniteRange(column, Ticks.NoMax);
        (long rowLeast, long rowGreatest) = RowKernels.FiniteRange(row, Ticks.NoMax);
        long magnitude = Math.Max(-(columnLeast + rowLeast), columnGreatest + rowGreatest);
        if (magnitude > Limits.MaxValue)
        {
            RequireResultsFit(column, row);
        }

        MakeRoomFor(magnitude);
        if (IsWide)
        {
            Relax(_wide, column, row);
            return;
        }

        using var narrowRow = new Pooled<int>(Size);
        for (int j = 0; j < Size; j++)
        {
            narrowRow.Span[j] = int.CreateSaturating(row[j]);
        }

        Relax<int>(_narrow, column, narrowRow.Span);
    }

    private static long Widen(int length) => length == int.MaxValue ? Ticks.NoMax : length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Relax<T>(Span<T> entries, ReadOnlySpan<long> column, ReadOnlySpan<T> row)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        for (int i = 0; i < column.Length; i++)
        {
            if (column[i] != Ticks.NoMax)
            {
                RowKernels.Relax(entries.Slice(i * row.Length, row.Length), row, T.CreateTruncating(column[i]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transpose<T>(ReadOnlySpan<T> source, Span<T> target, int size)
    {
        const int Band = 8;
        for (int first = 0; first < size; first += Band)
        {
            for (int column = 0; column < size; column++)
            {
                for (int row = first; row < Math.Min(first + Band, size); row++)
                {
                    target[(column * size) + row] = source[(row * size) + column];
                }
            }
        }
    }

    private void RequireResultsFit(ReadOnlySpan<long> column, ReadOnlySpan<long> row)
    {
        for (int i = 0; i < Size; i++)
        {
            if (column[i] == Ticks.NoMax)
            {
                continue;
            }

            for (int j = 0; j < Size; j++)
            {
                if (row[j] != Ticks.NoMax)
                {
                    Ticks.Result(Math.Min(this[i, j], column[i] + row[j]));
                }
            }
        }
    }

    private void MakeRoomFor(long magnitude)
    {
        if (!IsWide && magnitude > NarrowLimit)
        {
            Reshape(Size, wide: true);
            for (int index = 0; index < Size * Size; index++)
            {
                _wide[index] = Widen(_narrow[index]);
            }
        }
    }

    private void Reshape(int size, bool wide)
    {
        if (wide && _wide.Length < size * size)
        {
            _wide = GC.AllocateUninitializedArray<long>(size * size);
        }
        else if (!wide && _narrow.Length < size * size)
        {
            _narrow = GC.AllocateUninitializedArray<int>(size * size);
        }

        Size = size;
        IsWide = wide;
    }
}
