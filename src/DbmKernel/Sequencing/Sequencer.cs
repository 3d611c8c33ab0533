using System.Diagnostics;
using DbmKernel.Graph;
using DbmKernel.Sequencing;
using DbmKernel.Storage;

namespace DbmKernel;

/// <summary>
/// Chooses an alternative for each clause, by a complete search that learns from its conflicts. The problem is NP-hard,
/// so set a time limit on large ones.
/// </summary>
public static class Sequencer
{
    /// <summary>Finds an order that works, the best one if asked, or proves that there is none.</summary>
    /// <exception cref="ArgumentException">
    /// The objective belongs to another system, or the time limit is negative.
    /// </exception>
    /// <exception cref="OverflowException">
    /// A bound met on the way lies beyond <see cref="Limits.MaxValue"/>.
    /// </exception>
    public static SequencerOutcome Solve(DisjunctiveSystem system, SequencerOptions options = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.TimeLimit ?? TimeSpan.Zero, TimeSpan.Zero, nameof(options));
        long started = Stopwatch.GetTimestamp();
        bool MustStop() =>
            options.CancellationToken.IsCancellationRequested || Stopwatch.GetElapsedTime(started) >= options.TimeLimit;

        SystemView view = system.Table.View;
        int? objective = options.Minimize is Variable variable ? view.FreeVertexOf(variable) : null;
        long[] plainSolution = new long[view.VertexCount];
        if (ExtremeSolution.Find(view.Rows, plainSolution, latest: false, CancellationToken.None) is { } cycle)
        {
            return new(view.ConflictOf(cycle));
        }

        bool[] isSwitch = Switches.Find(system.Table);
        isSwitch[objective ?? 0] = false;
        var form = new BooleanForm(system.Table, isSwitch, rows: null, objective is not null);
        var search = new Search(form, plainSolution, options.Seed, MustStop);
        SequencerStatus status = search.Run(long.MaxValue);
        if (status == SequencerStatus.Unknown)
        {
            return new(conflict: null);
        }

        if (status == SequencerStatus.Infeasible)
        {
            List<int> core = Core.Shrink(system.Table, isSwitch, search, plainSolution, MustStop);
            return new(new Conflict(core.Select(view.IdOf), shortfall: null, system.Describe));
        }

        int[] chosen = search.ChosenAlternatives();
        if (objective is int vertex)
        {
            status = Minimize(search, vertex, options.Progress, ref chosen);
        }

        return Build(system.Table, chosen, status, options.Minimize);
    }

    /// <summary>
    /// Asks for less than the best so far, again and again. What was learned stays true, since the bound only tightens.
    /// </summary>
    private static SequencerStatus Minimize(Search search, int objective, IProgress<long>? progress, ref int[] chosen)
    {
        while (search.LeastValueOf(objective) is long best)
        {
            progress?.Report(best);
            SequencerStatus better = search.TryCap(objective, best - 1)
                ? search.Run(long.MaxValue)
                : SequencerStatus.Infeasible;
            if (better != SequencerStatus.Feasible)
            {
                return better == SequencerStatus.Infeasible ? SequencerStatus.Optimal : SequencerStatus.Feasible;
            }

            chosen = search.ChosenAlternatives();
        }

        return SequencerStatus.Unbounded;
    }

    private static SequencerOutcome Build(
        ConstraintTable source,
        int[] chosen,
        SequencerStatus status,
        Variable? objective
    )
    {
        var table = new ConstraintTable(source.View);
        Dictionary<ConstraintId, int> alternatives = new(chosen.Length);
        for (int index = 0; index < chosen.Length; index++)
        {
            ConstraintId id = source.View.IdOf(source.Clauses[index].Row);
            table.Set(id.Row, source.Clauses[index].Alternatives[chosen[index]] with { Stamp = id.Stamp });
            alternatives.Add(id, chosen[index]);
        }

        Network network = Network.Solve(new ConstraintSystem(table)).Value;
        bool hasLeast = objective is not null && status != SequencerStatus.Unbounded;
        long? least = hasLeast ? network.ValueOf(objective!.Value) : null;
        return new(status, network, alternatives, least);
    }
}
