using System.Buffers;

namespace DbmKernel.Reference;

/// <summary>Difference systems, method by method as the books give them.</summary>
internal static class Textbook
{
    /// <summary>Marks a missing bound. It is tested for, and never added.</summary>
    public static readonly Int128 Infinity = Int128.MaxValue;

    public static Int128[][] Matrix(int size, IEnumerable<Inequality> arcs)
    {
        Int128[][] a =
        [
            .. Enumerable
                .Range(0, size)
                .Select(i => Enumerable.Range(0, size).Select(j => i == j ? 0 : Infinity).ToArray()),
        ];
        foreach (Inequality arc in arcs)
        {
            a[arc.From][arc.To] = Int128.Min(a[arc.From][arc.To], arc.Length);
        }

        return a;
    }

    /// <summary>The shortest path lengths, or null if a cycle is negative.</summary>
    public static Int128[][]? Distances(int size, IEnumerable<Inequality> arcs)
    {
        Int128[][] a = Matrix(size, arcs);
        return Close(a) ? a : null;
    }

    /// <summary>Floyd-Warshall, in place. False if infeasible.</summary>
    public static bool Close(Int128[][] a) => Enumerable.Range(0, a.Length).All(k => Pivot(a, k, a.Length));

    /// <summary>The backward pass of Fourier-Motzkin, in place. False if infeasible.</summary>
    public static bool Eliminate(Int128[][] a) => Enumerable.Range(0, a.Length).Reverse().All(k => Pivot(a, k, k));

    /// <summary>
    /// The forward pass over an eliminated matrix. The rule gets each interval's ends, or null where there is none.
    /// </summary>
    public static long[] Forward(Int128[][] a, Func<int, long?, long?, long> pick)
    {
        long[] x = new long[a.Length];
        for (int k = 1; k < a.Length; k++)
        {
            Int128 low = -Infinity;
            Int128 high = Infinity;
            for (int i = 0; i < k; i++)
            {
                if (a[k][i] != Infinity)
                {
                    low = Int128.Max(low, x[i] - a[k][i]);
                }

                if (a[i][k] != Infinity)
                {
                    high = Int128.Min(high, x[i] + a[i][k]);
                }
            }

            x[k] = pick(k, Finite(low), Finite(high));
        }

        return x;
    }

    /// <summary>Bellman-Ford from all vertices at once: some solution, or null if a cycle is negative.</summary>
    public static Int128[]? BellmanFord(int size, IReadOnlyList<Inequality> arcs)
    {
        var x = new Int128[size];
        for (int round = 0; round <= size; round++)
        {
            bool changed = false;
            foreach (Inequality arc in arcs)
            {
                if (x[arc.To] - arc.Length > x[arc.From])
                {
                    x[arc.From] = x[arc.To] - arc.Length;
                    changed = true;
                }
            }

            if (!changed)
            {
                return [.. x.Select(value => value - x[0])];
            }
        }

        return null;
    }

    /// <summary>The range of <c>x[to] - x[from]</c>, from the distances.</summary>
    public static (long? Min, long? Max) Range(Int128[][] l, int from, int to) =>
        (Finite(-l[to][from]), Finite(l[from][to]));

    /// <summary>
    /// Earliest where there is one; elsewhere as low as can be from a start at 0, or at the ceiling that the former
    /// set.
    /// </summary>
    public static long[] Earliest(Int128[][] l)
    {
        int[] all = [.. Enumerable.Range(0, l.Length)];
        Int128[] start = Array.ConvertAll(all, Start);
        return Array.ConvertAll(all, Lowest);

        Int128 Start(int i)
        {
            if (l[i][0] != Infinity)
            {
                return -l[i][0];
            }

            IEnumerable<int> holders = all.Where(j => l[j][0] != Infinity && l[j][i] != Infinity);
            return holders.Select(j => l[j][i] - l[j][0]).Append(0).Min();
        }

        long Lowest(int i) => checked((long)all.Where(j => l[i][j] != Infinity).Max(j => start[j] - l[i][j]));
    }

    public static long[] Latest(Int128[][] l)
    {
        Int128[][] mirrored = [.. l.Select((_, i) => Array.ConvertAll(l, row => row[i]))];
        return Array.ConvertAll(Earliest(mirrored), value => -value);
    }

    /// <summary>The closed form of the least change that gives <c>x[u]</c> the value v.</summary>
    public static long[] LeastChange(Int128[][] l, long[] x, int u, long v)
    {
        long Raised(long value, int j) => l[j][u] == Infinity ? value : (long)Int128.Max(value, v - l[j][u]);
        long Lowered(long value, int j) => l[u][j] == Infinity ? value : (long)Int128.Min(value, v + l[u][j]);

        return v >= x[u] ? [.. x.Select(Raised)] : [.. x.Select(Lowered)];
    }

    public static long? Finite(Int128 value) => Int128.Abs(value) == Infinity ? null : checked((long)value);

    /// <summary>
    /// The recurrence for pivot k over the first few rows and columns. It stops short of a negative cycle, where
    /// entries would run away.
    /// </summary>
    private static bool Pivot(Int128[][] a, int k, int count)
    {
        Int128 infinity = Infinity;
        for (int i = 0; i < count; i++)
        {
            if (a[k][k] < 0)
            {
                return false;
            }

            Int128[] row = a[i];
            Int128[] pivotRow = a[k];
            Int128 toPivot = a[i][k];
            if (toPivot == infinity)
            {
                continue;
            }

            for (int j = 0; j < count; j++)
            {
                if (pivotRow[j] != infinity && toPivot + pivotRow[j] < row[j])
                {
                    row[j] = toPivot + pivotRow[j];
                }
            }
        }

        return a[k][k] >= 0;
    }
}
