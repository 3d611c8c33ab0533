using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace DbmKernel.Zones;

/// <summary>
/// A vector of <see cref="Codes"/>, or of masks. The kernels are written once on this, for both sizes.
/// </summary>
internal interface ICodeVector<TSelf, T>
    where TSelf : struct, ICodeVector<TSelf, T>
{
    static abstract int Count { get; }

    static abstract TSelf Indices { get; }

    bool IsAnySet { get; }

    int Least { get; }

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator &(TSelf left, TSelf right);

    static abstract TSelf operator |(TSelf left, TSelf right);

    static abstract TSelf operator ^(TSelf left, TSelf right);

    static abstract TSelf All(int code);

    static abstract TSelf Load(ref T row, nint lane);

    /// <summary>
    /// Twice the limits of the clocks at some lane of a row. Those past the last clock are arbitrary.
    /// </summary>
    static abstract TSelf Doubled(ReadOnlySpan<int> limits, nint lane);

    static abstract TSelf Min(TSelf left, TSelf right);

    static abstract TSelf Max(TSelf left, TSelf right);

    void Store(ref T row, nint lane);

    TSelf IsAbove(TSelf other);

    TSelf Is(TSelf other);

    TSelf Without(TSelf mask);

    /// <summary>Adds a positive amount, and leaves infinity as it is.</summary>
    TSelf Lengthened(TSelf amount);
}

/// <summary>A row of up to 8 clocks on 16-bit lanes. On some processors a longer vector takes twice the time.</summary>
internal readonly struct ShortRow(Vector128<short> lanes) : ICodeVector<ShortRow, short>
{
    private readonly Vector128<short> _lanes = lanes;

    public static int Count => Vector128<short>.Count;

    public static ShortRow Indices => new(Vector128<short>.Indices);

    public bool IsAnySet => _lanes != Vector128<short>.Zero;

    public int Least => CodeLanes<short>.LeastOf(_lanes);

    public static ShortRow operator +(ShortRow left, ShortRow right) => new(left._lanes + right._lanes);

    public static ShortRow operator -(ShortRow left, ShortRow right) => new(left._lanes - right._lanes);

    public static ShortRow operator &(ShortRow left, ShortRow right) => new(left._lanes & right._lanes);

    public static ShortRow operator |(ShortRow left, ShortRow right) => new(left._lanes | right._lanes);

    public static ShortRow operator ^(ShortRow left, ShortRow right) => new(left._lanes ^ right._lanes);

    public static ShortRow All(int code) => new(Vector128.Create((short)code));

    public static ShortRow Load(ref short row, nint lane) => new(Vector128.LoadUnsafe(ref row, (nuint)lane));

    [MethodImpl(AggressiveInlining)]
    public static ShortRow Doubled(ReadOnlySpan<int> limits, nint lane)
    {
        var all = new ShortRow(
            Vector128.NarrowWithSaturation(ClockLimits.Four(limits, 1), ClockLimits.Four(limits, 5))
        );
        ShortRow clamped = Max(All(-1), Min(all, All(CodeLanes<short>.Limit + 1)));
        return clamped + clamped;
    }

    public static ShortRow Min(ShortRow left, ShortRow right) => new(Vector128.Min(left._lanes, right._lanes));

    public static ShortRow Max(ShortRow left, ShortRow right) => new(Vector128.Max(left._lanes, right._lanes));

    public void Store(ref short row, nint lane) => _lanes.StoreUnsafe(ref row, (nuint)lane);

    public ShortRow IsAbove(ShortRow other) => new(Vector128.GreaterThan(_lanes, other._lanes));

    public ShortRow Is(ShortRow other) => new(Vector128.Equals(_lanes, other._lanes));

    public ShortRow Without(ShortRow mask) => new(Vector128.AndNot(_lanes, mask._lanes));

    public ShortRow Lengthened(ShortRow amount) => new(Vector128.AddSaturate(_lanes, amount._lanes));
}

/// <summary>As many codes as the processor's vectors hold.</summary>
internal readonly struct CodeVector<T>(Vector<T> lanes) : ICodeVector<CodeVector<T>, T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly Vector<T> _lanes = lanes;

    public static int Count => Vector<T>.Count;

    public static CodeVector<T> Indices => new(Vector<T>.Indices);

    public bool IsAnySet => _lanes != Vector<T>.Zero;

    public int Least => CodeLanes<T>.LeastOf(_lanes);

    public static CodeVector<T> operator +(CodeVector<T> left, CodeVector<T> right) => new(left._lanes + right._lanes);

    public static CodeVector<T> operator -(CodeVector<T> left, CodeVector<T> right) => new(left._lanes - right._lanes);

    public static CodeVector<T> operator &(CodeVector<T> left, CodeVector<T> right) => new(left._lanes & right._lanes);

    public static CodeVector<T> operator |(CodeVector<T> left, CodeVector<T> right) => new(left._lanes | right._lanes);

    public static CodeVector<T> operator ^(CodeVector<T> left, CodeVector<T> right) => new(left._lanes ^ right._lanes);

    public static CodeVector<T> All(int code) => new(CodeLanes<T>.All(code));

    public static CodeVector<T> Load(ref T row, nint lane) => new(Vector.LoadUnsafe(ref row, (nuint)lane));

    [MethodImpl(AggressiveInlining)]
    public static CodeVector<T> Doubled(ReadOnlySpan<int> limits, nint lane)
    {
        Vector<int> low = ClockLimits.Many(limits, (int)lane + 1);
        Vector<T> all =
            typeof(T) == typeof(int)
                ? low.As<int, T>()
                : Vector
                    .NarrowWithSaturation(low, ClockLimits.Many(limits, (int)lane + 1 + Vector<int>.Count))
                    .As<short, T>();
        CodeVector<T> clamped = Max(All(-1), Min(new(all), All(CodeLanes<T>.Limit + 1)));
        return clamped + clamped;
    }

    public static CodeVector<T> Min(CodeVector<T> left, CodeVector<T> right) =>
        new(Vector.Min(left._lanes, right._lanes));

    public static CodeVector<T> Max(CodeVector<T> left, CodeVector<T> right) =>
        new(Vector.Max(left._lanes, right._lanes));

    public void Store(ref T row, nint lane) => _lanes.StoreUnsafe(ref row, (nuint)lane);

    public CodeVector<T> IsAbove(CodeVector<T> other) => new(Vector.GreaterThan(_lanes, other._lanes));

    public CodeVector<T> Is(CodeVector<T> other) => new(Vector.Equals(_lanes, other._lanes));

    public CodeVector<T> Without(CodeVector<T> mask) => new(Vector.AndNot(_lanes, mask._lanes));

    /// <summary>Only 16-bit sums saturate in hardware. A wider infinity wraps, and so is less than it was.</summary>
    [MethodImpl(AggressiveInlining)]
    public CodeVector<T> Lengthened(CodeVector<T> amount) =>
        new(
            typeof(T) == typeof(short)
                ? Vector.AddSaturate(_lanes, amount._lanes)
                : Vector.Max(_lanes, _lanes + amount._lanes)
        );
}
