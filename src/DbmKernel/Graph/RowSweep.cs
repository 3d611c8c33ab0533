using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Graph;

/// <summary>
/// Bellman-Ford over the rows as they stand, with no graph. Timetables and chains are written in time order, so one
/// sweep settles them and the next confirms it.
/// </summary>
internal static class RowSweep
{
    /// <summary>Linking a graph and searching it costs about this many sweeps.</summary>
    private const int MostSweeps = 5;

    /// <summary>Up to this many vertices, even a shuffled system takes few sweeps.</summary>
    private const int Tiny = 16;

    /// <summary>
    /// Raises heights until every row holds. It gives false once the rows seem to be out of order, and another search
    /// can then go on from the heights.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    public static bool TrySettle(ReadOnlySpan<Row> rows, Span<long> heights, bool latest)
    {
        // A system often starts with its variables' bounds, and those need no second look until the end.
        ReadOnlySpan<Row> bounds = latest ? [] : rows[..RaiseToBounds(rows, heights)];
        rows = rows[bounds.Length..];

        // The first sweep raises a vertex about once, and in a system that is nearly in order the later ones raise
        // fewer.
        int mostRaises = heights.Length <= Tiny ? int.MaxValue : 3 * heights.Length;
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            int left = latest ? SweepLatest(rows, heights, mostRaises) : SweepEarliest(rows, heights, mostRaises);
            if (left < 0 || left == mostRaises)
            {
                return left >= 0 && heights[0] == 0 && AreWithin(bounds, heights);
            }

            mostRaises = heights.Length <= Tiny ? mostRaises : heights.Length;
        }

        return false;
    }

    /// <summary>Gives the number of rows at the start that are bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RaiseToBounds(ReadOnlySpan<Row> rows, Span<long> heights)
    {
        int count = 0;
        for (; count < rows.Length && rows[count].From == 0; count++)
        {
            if (rows[count].Min > heights[rows[count].To])
            {
                if (!Heights.IsWithinLimit(rows[count].Min))
                {
                    break;
                }

                heights[rows[count].To] = rows[count].Min;
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreWithin(ReadOnlySpan<Row> bounds, Span<long> heights)
    {
        foreach (ref readonly Row row in bounds)
        {
            if (heights[row.To] > row.Max)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private static int SweepEarliest(ReadOnlySpan<Row> rows, Span<long> heights, int raisesLeft) =>
        Sweep(rows, heights, raisesLeft, latest: false);

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private static int SweepLatest(ReadOnlySpan<Row> rows, Span<long> heights, int raisesLeft) =>
        Sweep(rows, heights, raisesLeft, latest: true);

    /// <summary>Gives how many raises are left, which is negative on giving up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Sweep(ReadOnlySpan<Row> rows, Span<long> heights, int raisesLeft, bool latest)
    {
        ref Row row = ref MemoryMarshal.GetReference(rows);
        ref Row end = ref Unsafe.Add(ref row, rows.Length);
        for (; Unsafe.IsAddressLessThan(ref row, ref end); row = ref Unsafe.Add(ref row, 1))
        {
            int from = latest ? row.To : row.From;
            int to = latest ? row.From : row.To;
            long difference = heights[to] - heights[from];
            if (difference >= row.Min && difference <= row.Max)
            {
                continue;
            }

            long raised;
            if (difference < row.Min && heights[from] != Heights.Unreached)
            {
                heights[to] = raised = heights[from] + row.Min;
            }
            else if (difference > row.Max && heights[to] != Heights.Unreached)
            {
                heights[from] = raised = heights[to] - row.Max;
            }
            else
            {
                // A row that comes before the one that reaches its source is a strong sign of disorder.
                raised = 0;
                raisesLeft -= heights.Length >> 2;
            }

            if (--raisesLeft < 0 || !Heights.IsWithinLimit(raised))
            {
                return -1;
            }
        }

        return raisesLeft;
    }
}
