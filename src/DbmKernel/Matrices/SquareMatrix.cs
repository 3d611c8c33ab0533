using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DbmKernel.Kernels;
using DbmKernel.Kernels.Lanes;
using DbmKernel.Support;

namespace DbmKernel.Matrices;

/// <summary>
/// A flat matrix of true lengths, on lanes of 16, 32 or 64 bits. Finite entries lie within half their lane's range, so
/// that the sum of two fits, and infinity reads as <see cref="Ticks.NoMax"/>. Rows shorter than a vector are padded
/// with infinity.
/// </summary>
/// <remarks>
/// It is a struct so that its owner is one allocation less. Change it only through a field or a reference.
/// </remarks>
internal struct SquareMatrix(long[] words)
{
    /// <summary>The largest magnitude on 32-bit lanes.</summary>
    public const int NarrowLimit = int.MaxValue / 2;

    private long[] _words = words;

    public int Size { get; private set; }

    public int Stride { get; private set; }

    public int LaneBytes { get; private set; }

    public readonly bool IsWide => LaneBytes == sizeof(long);

    public readonly long this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int index = (row * Stride) + column;
            if (LaneBytes == sizeof(short))
            {
                return LengthOf(Entries<short>()[index]);
            }

            return IsWide ? Entries<long>()[index] : LengthOf(Entries<int>()[index]);
        }
    }

    /// <summary>The narrowest lanes that hold a magnitude.</summary>
    public static int LaneBytesFor(UInt128 magnitude)
    {
        if (magnitude <= (ulong)(short.MaxValue / 2))
        {
            return sizeof(short);
        }

        return magnitude <= NarrowLimit ? sizeof(int) : sizeof(long);
    }

    /// <summary>The storage that a shape needs, with room for two vectors from its last entry on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int WordsFor(int size, int laneBytes) =>
        (int)(((long)size * StrideFor(size, laneBytes) * laneBytes) >>> 3) + (2 * Vector<long>.Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long LengthOf<T>(T entry)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T> =>
        entry == T.MaxValue ? Ticks.NoMax : long.CreateTruncating(entry);

    /// <summary>Refuses a system that is too large, before anything is allocated for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RequireFits(int variables, int limit)
    {
        if (variables > limit)
        {
            throw TooLarge(variables, limit);
        }
    }

    /// <summary>The entries, row after row. The type must be that of the lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Span<T> Entries<T>()
        where T : unmanaged =>
        MemoryMarshal.CreateSpan(
            ref Unsafe.As<long, T>(ref MemoryMarshal.GetArrayDataReference(_words)),
            Size * Stride
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly (long Forth, long Back) BothWays(int from, int to)
    {
        if (LaneBytes != sizeof(short))
        {
            return (this[from, to], this[to, from]);
        }

        ReadOnlySpan<short> entries = Entries<short>();
        return (LengthOf(entries[(from * Stride) + to]), LengthOf(entries[(to * Stride) + from]));
    }

    /// <summary>Writes an entry, which must fit the lanes or be infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Set(int row, int column, long length)
    {
        int index = (row * Stride) + column;
        if (LaneBytes == sizeof(short))
        {
            Entries<short>()[index] = (short)Math.Min(length, short.MaxValue);
        }
        else if (IsWide)
        {
            Entries<long>()[index] = length;
        }
        else
        {
            Entries<int>()[index] = (int)Math.Min(length, int.MaxValue);
        }
    }

    /// <summary>Takes a shape whose entries are all yet to be written.</summary>
    public void Reset(int size, int laneBytes)
    {
        Reshape(size, laneBytes);
        for (int row = 0; Stride > size && row < size; row++)
        {
            for (int column = size; column < Stride; column++)
            {
                Set(row, column, Ticks.NoMax);
            }
        }
    }

    /// <summary>Takes the true entries of a packed matrix, given the solution that it was reweighted by.</summary>
    /// <param name="packed">The matrix, whose entries must be known to lie within the limits.</param>
    /// <param name="solution">By row of this matrix.</param>
    /// <param name="positions">Where each row of this matrix stands in that one, or nothing if they agree.</param>
    /// <param name="leastLaneBytes">The narrowest lanes that the caller can use.</param>
    public void Load(
        in PackedMatrix packed,
        ReadOnlySpan<long> solution,
        ReadOnlySpan<int> positions,
        int leastLaneBytes
    )
    {
        Reset(packed.Size, Math.Max(leastLaneBytes, LaneBytesFor(packed.Magnitude(solution))));
        switch (LaneBytes)
        {
            case sizeof(short):
                Unpack<short>(packed, solution, positions);
                break;
            case sizeof(int):
                Unpack<int>(packed, solution, positions);
                break;
            default:
                packed.Unpack(Entries<long>(), Stride, solution, positions);
                break;
        }
    }

    /// <summary>Takes padded rows of true entries, onto lanes that are at least as wide as theirs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load<T>(ReadOnlySpan<T> rows, int size, int stride, int leastLaneBytes)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        if (leastLaneBytes <= Unsafe.SizeOf<T>())
        {
            Reshape(size, Unsafe.SizeOf<T>());
            MatrixKernels.CopyRows(rows, stride, Entries<T>(), Stride);
        }
        else
        {
            LoadWidened(rows, size, stride, leastLaneBytes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyFrom(in SquareMatrix other)
    {
        if (Size != other.Size || LaneBytes != other.LaneBytes)
        {
            Reshape(other.Size, other.LaneBytes);
        }

        MatrixKernels.Copy(other._words, _words, (nuint)(uint)(other.Size * other.Stride) * (uint)other.LaneBytes);
    }

    /// <summary>Copies onto lanes that are at least as wide.</summary>
    public void CopyFrom(in SquareMatrix other, int laneBytes)
    {
        if (laneBytes == other.LaneBytes)
        {
            CopyFrom(other);
        }
        else if (other.LaneBytes == sizeof(short))
        {
            LoadWidened<short>(other.Entries<short>(), other.Size, other.Stride, laneBytes);
        }
        else
        {
            LoadWidened<int>(other.Entries<int>(), other.Size, other.Stride, laneBytes);
        }
    }

    /// <summary>Moves the entries onto wider lanes, unless they are that wide.</summary>
    public void Widen(int laneBytes)
    {
        if (laneBytes > LaneBytes)
        {
            using var old = new PooledMatrix(this, LaneBytes);
            CopyFrom(old.Matrix, laneBytes);
        }
    }

    /// <summary>The lanes must have at least 32 bits.</summary>
    public readonly SquareMatrix Transposed()
    {
        var result = new SquareMatrix();
        result.Reset(Size, LaneBytes);
        if (IsWide)
        {
            Transpose(result.Entries<long>());
        }
        else
        {
            Transpose(result.Entries<int>());
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StrideFor(int size, int laneBytes) =>
        Math.Max(size, Vector<byte>.Count >> BitOperations.TrailingZeroCount(laneBytes));

    private static ArgumentException TooLarge(int variables, int limit) =>
        new($"The system has {variables} variables, and a matrix takes at most {limit}. A Network has no such limit.");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadWidened<T>(ReadOnlySpan<T> rows, int size, int stride, int laneBytes)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        Reshape(size, laneBytes);
        if (IsWide)
        {
            MatrixKernels.CopyRows(rows, stride, Entries<long>(), Stride);
        }
        else
        {
            MatrixKernels.CopyRows(rows, stride, Entries<int>(), Stride);
        }
    }

    private readonly void Unpack<T>(in PackedMatrix packed, ReadOnlySpan<long> solution, ReadOnlySpan<int> positions)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        using var narrowSolution = new Pooled<T>(Size);
        LaneConversion.Convert(solution, narrowSolution.Span);
        packed.Unpack<T>(Entries<T>(), Stride, narrowSolution.Span, positions);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Transpose<T>(Span<T> target)
        where T : unmanaged
    {
        const int Band = 8;
        ReadOnlySpan<T> source = Entries<T>();
        (int size, int stride) = (Size, Stride);
        for (int first = 0; first < size; first += Band)
        {
            for (int column = 0; column < size; column++)
            {
                for (int row = first; row < Math.Min(first + Band, size); row++)
                {
                    target[(column * stride) + row] = source[(row * stride) + column];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reshape(int size, int laneBytes)
    {
        int words = WordsFor(size, laneBytes);
        if (_words is null || _words.Length < words)
        {
            _words = GC.AllocateUninitializedArray<long>(words);
        }

        Size = size;
        Stride = StrideFor(size, laneBytes);
        LaneBytes = laneBytes;
    }
}
