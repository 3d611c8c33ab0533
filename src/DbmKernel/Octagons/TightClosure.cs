using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Kernels;
using DbmKernel.Matrices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Octagons;

/// <summary>
/// Bagnara, Hill and Zaffanella (2008): close, tighten the unary bounds, check them, and strengthen once.
/// </summary>
internal static class TightClosure
{
    /// <summary>Writes the tight closure of a system's doubled graph, or gives its conflict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Conflict? Run(
        SystemView view,
        int unitsPerTick,
        in SolveOptions options,
        ref SquareMatrix matrix,
        out KernelInfo kernel
    )
    {
        // Even with no variables there is a pair of vertices, for constraints among constants to sit on.
        int size = 2 * Math.Max(view.VariableCount, 1);
        using var storage = new Pooled<Row>(2 * view.Rows.Length);
        Span<Row> rows = storage.Span;
        for (int index = 0; index < view.Rows.Length; index++)
        {
            (rows[2 * index], rows[(2 * index) + 1]) = DoubledGraph.Double(view.Rows[index], unitsPerTick);
        }

        var small = new SmallSystem(rows, size, eliminates: false, ChosenValues.LeastLaneBytes);
        if (small.TryRun(ref matrix, options, out kernel) && TryTighten(ref matrix, out _))
        {
            return null;
        }

        using var solution = new Pooled<long>(size);
        if (ExtremeSolution.Find(rows, solution.Span, latest: false, options.CancellationToken) is { } cycle)
        {
            return DoubledGraph.CycleConflict(view, cycle);
        }

        kernel = RowArcs.Run(rows, solution.Span, ForwardPass.InOrder(size), size, Pass.Closure, options, ref matrix);
        return TryTighten(ref matrix, out int odd) ? null : DoubledGraph.ParityConflict(view, rows, solution.Span, odd);
    }

    /// <summary>Makes a closed matrix tight, or names a vertex that has no whole value left.</summary>
    [MethodImpl(Compile.Hot)]
    public static bool TryTighten(ref SquareMatrix matrix, out int vertex)
    {
        using var storage = new Pooled<long>(2 * matrix.Size);
        Span<long> greatest = storage.Span[..matrix.Size];
        Span<long> greatestNegated = storage.Span[matrix.Size..];
        for (vertex = 0; vertex < matrix.Size; vertex++)
        {
            greatest[vertex] = Half(matrix[vertex ^ 1, vertex]);
            greatestNegated[vertex ^ 1] = greatest[vertex];
            if ((vertex & 1) == 1 && -greatestNegated[vertex] > greatest[vertex])
            {
                return false;
            }
        }

        matrix.Relax(greatestNegated, greatest);
        return true;
    }

    /// <summary>Halves, towards minus infinity.</summary>
    public static long Half(long length) => length == Ticks.NoMax ? length : length >> 1;
}
