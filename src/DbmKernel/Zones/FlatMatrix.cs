using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DbmKernel.Zones;

/// <summary>A <see cref="ClockMatrix"/> as one run of lanes, for all that goes lane by lane.</summary>
/// <remarks>
/// Where a vector may be taken twice, a loop works inwards from both ends. That halves its steps with no remainder, and
/// starts with the bounds on single clocks, in which zones differ most.
/// </remarks>
internal readonly ref struct FlatMatrix<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    /// <summary>From this many bytes the runtime's copy is faster, since it aligns its stores.</summary>
    private const int LongCopy = 2048;

    private readonly ref T _start;
    private readonly nint _length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FlatMatrix(ref int lanes, int length)
    {
        _start = ref Unsafe.As<int, T>(ref lanes);
        _length = (nint)(uint)length;
    }

    public Span<T> Lanes => MemoryMarshal.CreateSpan(ref _start, (int)_length);

    private static nint Step => Vector<T>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(FlatMatrix<T> target)
    {
        if (_length >= LongCopy / Unsafe.SizeOf<T>())
        {
            Lanes.CopyTo(target.Lanes);
            return;
        }

        nint at = _length & Step;
        if (at != 0)
        {
            target.Store(0, Load(0));
        }

        for (; at < _length; at += 2 * Step)
        {
            (Vector<T> one, Vector<T> next) = (Load(at), Load(at + Step));
            target.Store(at, one);
            target.Store(at + Step, next);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Includes(FlatMatrix<T> other)
    {
        if (_length == 3 * Step)
        {
            return (Exceeds(other, 0) | Exceeds(other, Step) | Exceeds(other, 2 * Step)) == Vector<T>.Zero;
        }

        for (nint low = 0, high = _length - Step; low <= high; low += Step, high -= Step)
        {
            if ((Exceeds(other, low) | Exceeds(other, high)) != Vector<T>.Zero)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TakeGreater(FlatMatrix<T> other)
    {
        for (nint low = 0, high = _length - Step; low <= high; low += Step, high -= Step)
        {
            Vector<T> last = Vector.Max(Load(high), other.Load(high));
            Store(low, Vector.Max(Load(low), other.Load(low)));
            Store(high, last);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TakeLesser(FlatMatrix<T> other)
    {
        for (nint at = 0; at < _length; at += Step)
        {
            Store(at, Vector.Min(Load(at), other.Load(at)));
        }
    }

    /// <summary>The largest size of a finite code.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LargestSize()
    {
        Vector<T> largest = Vector<T>.Zero;
        for (nint at = 0; at < _length; at += Step)
        {
            largest = Vector.Max(largest, CodeLanes<T>.SizesOf(Load(at)));
        }

        return -CodeLanes<T>.LeastOf(-largest);
    }

    /// <summary>
    /// Sums all vectors, capped so that infinity counts and no sum can wrap. A matrix that includes another has no
    /// smaller sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<T> Signature()
    {
        int bits = BitOperations.Log2((nuint)_length / (nuint)Step) + 1;
        Vector<T> cap = CodeLanes<T>.All(CodeLanes<T>.Infinity >> bits);
        Vector<T> sum = Vector<T>.Zero;
        for (nint at = 0; at < _length; at += Step)
        {
            Vector<T> capped = Vector.Min(Load(at), cap);
            sum = typeof(T) == typeof(short) ? Vector.AddSaturate(sum, capped) : sum + Vector.Max(-cap, capped);
        }

        return sum;
    }

    /// <summary>The target may start where this does, since the copy runs backwards.</summary>
    public void WidenInto(FlatMatrix<int> target)
    {
        for (nint at = _length - 1; at >= 0; at--)
        {
            int code = CodeLanes<T>.Get(ref _start, at);
            target.Lanes[(int)at] = code == CodeLanes<T>.Infinity ? Codes.Infinity : code;
        }
    }

    /// <summary>The same for equal zones on either width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Hash()
    {
        const int GoldenRatio = unchecked((int)0x9E3779B1);
        Vector<int> keys = Vector.CreateSequence(GoldenRatio, 0x3C6EF372);
        Vector<int> sum = Vector<int>.Zero;
        for (nint at = 0; at < _length; at += Vector<short>.Count)
        {
            Vector<int> pairs =
                typeof(T) == typeof(short)
                    ? Load(at).As<T, int>()
                    : Vector.Narrow(Folded(at), Folded(at + Vector<int>.Count)).As<short, int>();
            Vector<int> mixed = (pairs ^ keys) * GoldenRatio;
            sum += mixed ^ (mixed >>> 15);
            keys += Vector.Create(0x7F4A7C15);
        }

        return Vector.Sum(sum);
    }

    /// <summary>Mixes 32-bit codes into their low halves, and leaves those that 16 bits hold as they are.</summary>
    private Vector<int> Folded(nint at)
    {
        Vector<int> codes = Load(at).As<T, int>();
        return Vector.ConditionalSelect(
            Vector.Equals(codes, Vector.Create(Codes.Infinity)),
            Vector.Create((int)short.MaxValue),
            codes + (((codes + Vector.Create(0x8000)) >> 16) * 0x2545)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<T> Exceeds(FlatMatrix<T> other, nint at) => Vector.GreaterThan(other.Load(at), Load(at));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<T> Load(nint at) => Vector.LoadUnsafe(ref _start, (nuint)at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(nint at, Vector<T> codes) => codes.StoreUnsafe(ref _start, (nuint)at);
}
