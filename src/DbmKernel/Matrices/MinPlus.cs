using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DbmKernel.Kernels;
using DbmKernel.Kernels.Lanes;
using DbmKernel.Matrices;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// Closure and elimination for callers who keep their own matrix. It is row-major, and entry <c>[i, j]</c> bounds
/// <c>x[j] - x[i]</c>; a missing bound is <see cref="Infinity{T}"/>. The diagonal comes out as 0. A call that
/// gives false or throws leaves the matrix as it was.
/// </summary>
/// <remarks>
/// Finite entries and results must lie within ±32,766 for <see cref="short"/>, ±(2^31 - 2) for <see cref="int"/> and
/// <see cref="Limits.MaxValue"/> for <see cref="long"/>. <see cref="float"/> and <see cref="double"/> are solved in
/// fixed point: counted in the finest binary place that any entry uses, they must lie within
/// <see cref="Limits.MaxValue"/>, and each result must be representable. So whole numbers, halves and quarters work,
/// and 0.1 + 0.7 is refused. An entry out of range, NaN or negative infinity gives an <see cref="ArgumentException"/>;
/// a result out of range, an <see cref="OverflowException"/>.
/// </remarks>
public static class MinPlus
{
    /// <summary>
    /// The mark for a missing bound: the maximum of an integer type, and positive infinity for floating point.
    /// </summary>
    /// <typeparam name="T">
    /// <see cref="short"/>, <see cref="int"/>, <see cref="long"/>, <see cref="float"/> or <see cref="double"/>.
    /// </typeparam>
    public static T Infinity<T>()
        where T : unmanaged, INumber<T> => T.CreateSaturating(double.PositiveInfinity);

    /// <summary>Replaces each entry with the tightest bound that the matrix implies (Floyd-Warshall).</summary>
    /// <inheritdoc cref="Eliminate"/>
    public static bool Close<T>(
        Span<T> matrix,
        int size,
        ICollection<int>? negativeCycle = null,
        SolveOptions options = default
    )
        where T : unmanaged, INumber<T> => Run(matrix, size, Pass.Closure, negativeCycle, options);

    /// <summary>
    /// Runs the backward pass of Fourier-Motzkin elimination, from the last index down to 1. Row and column k then
    /// bound <c>x[k]</c> by the earlier ones.
    /// </summary>
    /// <typeparam name="T">
    /// <see cref="short"/>, <see cref="int"/>, <see cref="long"/>, <see cref="float"/> or <see cref="double"/>.
    /// </typeparam>
    /// <param name="matrix">The entries: <paramref name="size"/> squared of them.</param>
    /// <param name="size">The number of rows.</param>
    /// <param name="negativeCycle">
    /// If the matrix is infeasible, the indices round one simple negative cycle are added to this.
    /// </param>
    /// <param name="options">Threads, progress and cancellation.</param>
    /// <returns>True when the matrix is feasible.</returns>
    public static bool Eliminate<T>(
        Span<T> matrix,
        int size,
        ICollection<int>? negativeCycle = null,
        SolveOptions options = default
    )
        where T : unmanaged, INumber<T> => Run(matrix, size, Pass.Elimination(), negativeCycle, options);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Run<T>(
        Span<T> matrix,
        int size,
        Pass pass,
        ICollection<int>? negativeCycle,
        in SolveOptions options
    )
        where T : unmanaged, INumber<T>
    {
        ArgumentOutOfRangeException.ThrowIfNegative(size);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(size, Limits.MaxMatrixVariables + 1);
        ArgumentOutOfRangeException.ThrowIfNotEqual(matrix.Length, size * size);
        options.CancellationToken.ThrowIfCancellationRequested();
        List<int>? cycle = RunAs(matrix, size, pass, options);
        if (cycle is null)
        {
            return true;
        }

        foreach (int index in cycle)
        {
            negativeCycle?.Add(index);
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static List<int>? RunAs<T>(Span<T> matrix, int size, Pass pass, in SolveOptions options)
        where T : unmanaged
    {
        if (typeof(T) == typeof(int))
        {
            return RunInt32(MemoryMarshal.Cast<T, int>(matrix), size, pass, options);
        }

        if (typeof(T) == typeof(long))
        {
            return RunInt64(MemoryMarshal.Cast<T, long>(matrix), size, pass, options);
        }

        if (typeof(T) == typeof(short))
        {
            return RunCopy<short, int>(MemoryMarshal.Cast<T, short>(matrix), size, pass, options);
        }

        if (typeof(T) == typeof(float))
        {
            return RunFloats(MemoryMarshal.Cast<T, float>(matrix), size, pass, options);
        }

        if (typeof(T) == typeof(double))
        {
            return RunFloats(MemoryMarshal.Cast<T, double>(matrix), size, pass, options);
        }

        throw new NotSupportedException("The entries must be short, int, long, float or double.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<int>? RunInt32(Span<int> matrix, int size, Pass pass, in SolveOptions options)
    {
        if (options.TakesSmallPass && SmallMatrix.TryRun(matrix, size, pass))
        {
            options.Progress?.Report(1);
            return null;
        }

        return MatrixArcs<int>.TryRun(matrix, size, pass, int.MaxValue - 1, options, out List<int>? cycle)
            ? cycle
            : RunCopy<int, long>(matrix, size, pass, options);
    }

    private static List<int>? RunInt64(Span<long> matrix, int size, Pass pass, in SolveOptions options)
    {
        try
        {
            if (!MatrixArcs<long>.TryRun(matrix, size, pass, Limits.MaxValue, options, out List<int>? cycle))
            {
                throw OutOfRange(Limits.MaxValue);
            }

            return cycle;
        }
        catch (OverflowException) when (pass.IsElimination)
        {
            WideElimination.Run(matrix, size, options);
            return null;
        }
    }

    /// <summary>Works on a copy of twice the width, in which no entry or solution can be out of range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<int>? RunCopy<T, TWide>(Span<T> matrix, int size, Pass pass, in SolveOptions options)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
        where TWide : unmanaged, IBinaryInteger<TWide>, IMinMaxValue<TWide>
    {
        long limit = long.CreateTruncating(T.MaxValue) - 1;
        using var copy = new Pooled<TWide>(matrix.Length);
        TensorPrimitives.ConvertTruncating<T, TWide>(matrix, copy.Span);
        copy.Span.Replace(TWide.CreateTruncating(T.MaxValue), TWide.MaxValue);
        if (
            matrix.ContainsAny(T.MinValue, -T.MaxValue)
            || !MatrixArcs<TWide>.TryRun(copy.Span, size, pass, limit, options, out List<int>? cycle)
        )
        {
            throw OutOfRange(limit);
        }

        copy.Span.Replace(TWide.MaxValue, TWide.CreateTruncating(T.MaxValue));
        LaneConversion.Convert<TWide, T>(copy.Span, matrix);
        return cycle;
    }

    private static List<int>? RunFloats<T>(Span<T> matrix, int size, Pass pass, in SolveOptions options)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using var copy = new Pooled<long>(matrix.Length);
        int exponent = FixedPoint.Encode<T>(matrix, copy.Span);
        List<int>? cycle = RunInt64(copy.Span, size, pass, options);
        if (cycle is null)
        {
            FixedPoint.Decode(copy.Span, exponent, matrix);
        }

        return cycle;
    }

    private static ArgumentException OutOfRange(long limit) =>
        new($"A finite entry of the matrix lies beyond ±{limit}.");
}
