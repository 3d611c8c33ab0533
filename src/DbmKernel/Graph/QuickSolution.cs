using System.Runtime.CompilerServices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Graph;

/// <summary>
/// The same solution as <see cref="ExtremeSolution"/>, by searches that cost next to nothing to set up. They give up on
/// large tangled systems, on huge values, and on every infeasible system, whose conflict they cannot name.
/// </summary>
internal static class QuickSolution
{
    /// <summary>Writes the solution by vertex. After false, the values mean nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryFind(ReadOnlySpan<Row> rows, Span<long> values, bool latest)
    {
        values.Fill(Heights.Unreached);
        values[0] = 0;
        if (!TrySettle(rows, values, latest))
        {
            return false;
        }

        if (values.Contains(Heights.Unreached) && !TryStartUnbounded(rows, values, latest))
        {
            return false;
        }

        for (int vertex = 1; latest && vertex < values.Length; vertex++)
        {
            values[vertex] = -values[vertex];
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TrySettle(ReadOnlySpan<Row> rows, Span<long> heights, bool latest) =>
        RowSweep.TrySettle(rows, heights, latest) || TrySettleInOrder(rows, heights, latest);

    [MethodImpl(Compile.Hot)]
    private static bool TrySettleInOrder(ReadOnlySpan<Row> rows, Span<long> heights, bool latest) =>
        heights[0] == 0
        && TopologicalSweep.Suits(rows.Length, heights.Length)
        && TopologicalSweep.TrySettle(rows, heights, latest);

    /// <summary>Starts each unreached vertex at 0, or at the ceiling that the reached ones put on it.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private static bool TryStartUnbounded(ReadOnlySpan<Row> rows, Span<long> heights, bool latest)
    {
        using var storage = new Pooled<long>(heights.Length);
        Span<long> depths = storage.Span;
        for (int vertex = 0; vertex < heights.Length; vertex++)
        {
            depths[vertex] = heights[vertex] == Heights.Unreached ? Heights.Unreached : -heights[vertex];
        }

        if (!TrySettle(rows, depths, !latest))
        {
            return false;
        }

        for (int vertex = 0; vertex < heights.Length; vertex++)
        {
            heights[vertex] = heights[vertex] == Heights.Unreached ? -Math.Max(0, depths[vertex]) : heights[vertex];
        }

        return TrySettle(rows, heights, latest);
    }
}
