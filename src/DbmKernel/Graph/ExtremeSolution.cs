using System.Numerics;
using System.Runtime.CompilerServices;

namespace DbmKernel;

/// <summary>
/// The earliest solution, or its mirror image, the latest. A variable that has no earliest value starts from 0, or
/// lower if the others force it, and then rises as little as it can. That makes the solution finite and unique.
/// </summary>
internal static class ExtremeSolution
{
    /// <summary>Writes the solution, by vertex, or gives the tags round a negative cycle.</summary>
    public static List<int>? Find(ReadOnlySpan<Row> rows, Span<long> values, bool latest, CancellationToken cancellation)
    {
        using PooledGraph pushing = PooledGraph.FromRows(rows, values.Length, reversed: !latest);
        return Find(rows, pushing, values, latest, cancellation);
    }

    /// <summary>The same, for a caller who has the rows' graph already: reversed for the earliest solution.</summary>
    public static List<int>? Find(ReadOnlySpan<Row> rows, in PooledGraph pushing, Span<long> values, bool latest, CancellationToken cancellation)
    {
        if (!TryFind(rows, pushing, values, latest, out List<int>? cycle, cancellation))
        {
            // A path on the way may be too long for 64 bits even though the answer is not.
            var wide = new Int128[values.Length];
            TryFind<Int128>(rows, pushing, wide, latest, out cycle, cancellation);
            for (int vertex = 0; vertex < wide.Length && cycle is null; vertex++)
            {
                values[vertex] = Ticks.Result(wide[vertex]);
            }
        }

        return cycle;
    }

    /// <summary>The solution of a system that is known to be feasible.</summary>
    public static Solution Of(SystemView view, bool latest)
    {
        long[] values = new long[view.VertexCount];
        Find(view.Rows, values, latest, CancellationToken.None);
        return new Solution(view, values);
    }

    // Written for the earliest solution, whose labels are distances to the origin: minus the values.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryFind<T>(ReadOnlySpan<Row> rows, in PooledGraph pushing, Span<T> labels, bool latest, out List<int>? cycle, CancellationToken cancellation)
        where T : struct, IBinaryInteger<T>, IMinMaxValue<T>
    {
        cancellation.ThrowIfCancellationRequested();
        labels.Fill(T.MaxValue);
        labels[0] = T.Zero;
        bool finished = BellmanFord.TryRelax(pushing, labels, out cycle, cancellation);
        bool cycleIsReversed = !latest;
        if (finished && cycle is null && labels.Contains(T.MaxValue))
        {
            finished = TryStartUnbounded(rows, labels, latest, out cycle, cancellation);
            cycleIsReversed ^= cycle is not null;
            finished = finished && (cycle is not null || BellmanFord.TryRelax(pushing, labels, out cycle, cancellation));
        }

        if (cycleIsReversed)
        {
            cycle?.Reverse();
        }

        for (int vertex = 0; vertex < labels.Length && !latest; vertex++)
        {
            labels[vertex] = -labels[vertex];
        }

        return finished;
    }

    /// <summary>Starts each unreached vertex at 0, or at the ceiling that the reached ones put on it.</summary>
    private static bool TryStartUnbounded<T>(ReadOnlySpan<Row> rows, Span<T> labels, bool latest, out List<int>? cycle, CancellationToken cancellation)
        where T : struct, IBinaryInteger<T>, IMinMaxValue<T>
    {
        using PooledGraph capping = PooledGraph.FromRows(rows, labels.Length, reversed: latest);
        using var storage = new Pooled<T>(labels.Length);
        Span<T> ceilings = storage.Span;
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            ceilings[vertex] = labels[vertex] == T.MaxValue ? T.MaxValue : -labels[vertex];
        }

        bool finished = BellmanFord.TryRelax(capping, ceilings, out cycle, cancellation);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            labels[vertex] = labels[vertex] == T.MaxValue ? -T.Min(T.Zero, ceilings[vertex]) : labels[vertex];
        }

        return finished;
    }
}
