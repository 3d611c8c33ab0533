using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Kernels;
using DbmKernel.Kernels.Lanes;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Matrices;

/// <summary>A system's rows as reweighted arcs, with each vertex sent to a position in the matrix.</summary>
internal readonly ref struct RowArcs : IReweightedArcs
{
    private readonly ReadOnlySpan<Row> _rows;
    private readonly ReadOnlySpan<long> _solution;
    private readonly ReadOnlySpan<int> _positions;
    private readonly CommonDivisor _unit;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RowArcs(ReadOnlySpan<Row> rows, ReadOnlySpan<long> solution, ReadOnlySpan<int> positions)
    {
        _rows = rows;
        _solution = solution;
        _positions = positions;
        var unit = new CommonDivisor();
        ulong longest = 0;
        foreach (ref readonly Row row in rows)
        {
            long difference = solution[row.To] - solution[row.From];
            if (row.HasMax)
            {
                Include((ulong)(row.Max - difference), ref unit, ref longest);
            }

            if (row.HasMin)
            {
                Include((ulong)(difference - row.Min), ref unit, ref longest);
            }
        }

        _unit = unit;
        Longest = unit.Divide(longest);
    }

    public ulong Unit => _unit.Value;

    public ulong Longest { get; }

    /// <summary>
    /// Runs a pass over a feasible system. The target is written last, so a call that throws leaves it as it was.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static KernelInfo Run(
        ReadOnlySpan<Row> rows,
        ReadOnlySpan<long> solution,
        ReadOnlySpan<int> positions,
        int size,
        Pass pass,
        in SolveOptions options,
        ref SquareMatrix target
    )
    {
        using var placed = new Pooled<long>(size);
        using PackedMatrix packed = Run(rows, solution, positions, pass, options, placed.Span);
        packed.RequireWithin<long>(Limits.MaxValue, placed.Span);
        target.Load(packed, placed.Span, [], ChosenValues.LeastLaneBytes);
        return packed.Kernel;
    }

    /// <summary>Leaves the result packed, and writes the solution by position.</summary>
    [MethodImpl(Compile.Hot)]
    public static PackedMatrix Run(
        ReadOnlySpan<Row> rows,
        ReadOnlySpan<long> solution,
        ReadOnlySpan<int> positions,
        Pass pass,
        in SolveOptions options,
        Span<long> placed
    )
    {
        placed.Clear();
        for (int vertex = 0; vertex < solution.Length; vertex++)
        {
            placed[positions[vertex]] = solution[vertex];
        }

        return PackedMatrix.Run(new RowArcs(rows, solution, positions), placed.Length, pass, options);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill<T>(Span<T> lanes, LaneLayout layout)
        where T : unmanaged, IBinaryInteger<T>
    {
        lanes.Fill(Lane<T>.Cap);
        CommonDivisor unit = _unit;
        foreach (ref readonly Row row in _rows)
        {
            long difference = _solution[row.To] - _solution[row.From];
            int from = _positions[row.From];
            int to = _positions[row.To];
            if (row.HasMax)
            {
                ref T lane = ref lanes[(from * layout.Stride) + to];
                lane = T.Min(lane, T.CreateTruncating(unit.Divide((ulong)(row.Max - difference))));
            }

            if (row.HasMin)
            {
                ref T lane = ref lanes[(to * layout.Stride) + from];
                lane = T.Min(lane, T.CreateTruncating(unit.Divide((ulong)(difference - row.Min))));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Include(ulong slack, ref CommonDivisor unit, ref ulong longest)
    {
        unit.Include(slack);
        if (slack > longest)
        {
            longest = slack;
        }
    }
}
