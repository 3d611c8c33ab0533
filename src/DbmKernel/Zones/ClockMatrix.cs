using System.Numerics;
using System.Runtime.CompilerServices;

namespace DbmKernel.Zones;

/// <summary>
/// A zone's <see cref="Codes"/>, on 16-bit or 32-bit lanes. Row i holds the bounds on <c>x[i] - x[j]</c> for j from 1,
/// padded with infinity to whole vectors. Column 0 follows as one more row, so that time passes by vector stores.
/// </summary>
/// <remarks>No finite code is larger in size than <see cref="Limit"/>. Callers check every index.</remarks>
internal readonly ref partial struct ClockMatrix<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly ref T _start;
    private readonly int _clocks;

    public ClockMatrix(ref T start, int clocks)
    {
        _start = ref start;
        _clocks = clocks;
    }

    /// <summary>Three times this fits a lane.</summary>
    public static int Limit => typeof(T) == typeof(short) ? 10_000 : 1 << 29;

    /// <summary>The lanes in all. Both widths have the same layout.</summary>
    public int Length => Column + Padded(_clocks + 1);

    private static int Infinity => int.CreateTruncating(T.MaxValue);

    private static Vector<T> Infinities => Vector.Create(T.MaxValue);

    private int Stride => Padded(_clocks);

    private int Column => (_clocks + 1) * Stride;

    /// <summary>The lane for <c>x[row] - x[column]</c>, in which infinity is the type's maximum.</summary>
    private int this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Get(StartOf(column) + (row * StepOf(column)));
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => Set(StartOf(column) + (row * StepOf(column)), value);
    }

    public static int LengthFor(int clocks) => new ClockMatrix<T>(ref Unsafe.NullRef<T>(), clocks).Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CodeOf(int row, int column) => this[row, column] is int code && code != Infinity ? code : Codes.Infinity;

    /// <summary>Makes every clock 0.</summary>
    public void Clear()
    {
        Fill(0, Length);
        for (int row = 0; row <= _clocks; row++)
        {
            for (int column = 0; column <= _clocks; column++)
            {
                this[row, column] = Codes.Zero;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Delay()
    {
        Fill(Column, Length);
        Set(Column, Codes.Zero);
    }

    /// <summary>A clock's least value is then its least lead over any other, or 0 by its own entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Past()
    {
        (int stride, int end) = (Stride, Column);
        for (int lane = 0; lane < stride; lane += Vector<T>.Count)
        {
            Vector<T> least = Infinities;
            for (int at = stride + lane; at < end; at += stride)
            {
                least = Vector.Min(least, Load(at));
            }

            Store(lane, least);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Free(int clock)
    {
        Fill(clock * Stride, (clock + 1) * Stride);
        Set(Column + clock, Infinity);
        CopyColumn(clock, 0);
        Set((clock * Stride) + clock - 1, Codes.Zero);
    }

    /// <summary>Gives a clock the value of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assign(int clock, int source)
    {
        int stride = Stride;
        for (int lane = 0; lane < stride; lane += Vector<T>.Count)
        {
            Store((clock * stride) + lane, Load((source * stride) + lane));
        }

        Set(Column + clock, Get(Column + source));
        CopyColumn(clock, source);
    }

    /// <summary>
    /// Gives a clock the value of any clock plus half a code. False, with no change, if out of range.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAssign(int clock, int source, int doubledOffset)
    {
        int room = Limit - Math.Abs(doubledOffset);
        (int stride, int from, int step) = (Stride, StartOf(source), StepOf(source));
        bool fits = room > 0 && IsWithin(source, room);
        for (int row = 0, at = from; row <= _clocks; row++, at += step)
        {
            fits &= Get(at) == Infinity | (uint)(Get(at) + room) <= (uint)(2 * room);
        }

        if (!fits)
        {
            return false;
        }

        for (int lane = 0; lane < stride; lane += Vector<T>.Count)
        {
            Vector<T> codes = Load((source * stride) + lane);
            Vector<T> offsets = Vector.AndNot(All(doubledOffset), Vector.Equals(codes, Infinities));
            Store((clock * stride) + lane, codes + offsets);
        }

        Set(Column + clock, Shifted(Get(Column + source), doubledOffset));
        for (int to = clock - 1, end = Column; to < end; to += stride, from += step)
        {
            Set(to, Shifted(Get(from), -doubledOffset));
        }

        return true;
    }

    /// <summary>The target may start where this does, since the copy runs backwards.</summary>
    public void WidenInto(ClockMatrix<int> target)
    {
        for (int at = Length - 1; at >= 0; at--)
        {
            target.Set(at, Get(at) == Infinity ? Codes.Infinity : Get(at));
        }
    }

    private static int Padded(int lanes) => (lanes + Vector<short>.Count - 1) & -Vector<short>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> All(int value) => Vector.Create(T.CreateTruncating(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Shifted(int code, int by) => code == Infinity ? code : code + by;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StartOf(int column) => column == 0 ? Column : column - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StepOf(int column) => column == 0 ? 1 : Stride;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Get(int at) =>
        typeof(T) == typeof(short)
            ? Unsafe.Add(ref Unsafe.As<T, short>(ref _start), (uint)at)
            : Unsafe.Add(ref Unsafe.As<T, int>(ref _start), (uint)at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int at, int code) =>
        Unsafe.Add(ref _start, (uint)at) =
            typeof(T) == typeof(short) ? Unsafe.BitCast<short, T>((short)code) : Unsafe.BitCast<int, T>(code);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<T> Load(int at) => Vector.LoadUnsafe(ref _start, (uint)at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(int at, Vector<T> codes) => codes.StoreUnsafe(ref _start, (uint)at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fill(int start, int end)
    {
        for (int at = start; at < end; at += Vector<T>.Count)
        {
            Store(at, Infinities);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CopyColumn(int clock, int source)
    {
        nuint stride = (uint)Stride;
        nuint step = (uint)StepOf(source);
        nuint end = (uint)Column;
        for (nuint to = (uint)(clock - 1), from = (uint)StartOf(source); to < end; to += stride, from += step)
        {
            Unsafe.Add(ref _start, to) = Unsafe.Add(ref _start, from);
        }
    }

    /// <summary>Whether every finite code of a row is at most some size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsWithin(int row, int size)
    {
        Vector<T> largest = Vector<T>.Zero;
        for (int at = row * Stride, end = at + Stride; at < end; at += Vector<T>.Count)
        {
            largest = Vector.Max(largest, Vector.AndNot(Vector.Abs(Load(at)), Vector.Equals(Load(at), Infinities)));
        }

        return !Vector.GreaterThanAny(largest, All(size)) && Math.Abs(Finite(Get(Column + row))) <= size;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Finite(int code) => code == Infinity ? 0 : code;
}
