using DbmKernel.Ordering;
using DbmKernel.Shops;

namespace DbmKernel;

/// <summary>
/// Chooses an alternative for each clause and a queue for each machine. It is the <see cref="Planner"/>'s search,
/// for a <see cref="DisjunctiveSystem"/>. The problem is NP-hard, so set a time limit on large ones.
/// </summary>
public static class Sequencer
{
    /// <summary>Finds an order that works, the best one if asked, or proves that there is none.</summary>
    /// <exception cref="ArgumentException">
    /// The objective or the costs belong to another system, both are given, or a limit is negative.
    /// </exception>
    /// <exception cref="OverflowException">
    /// A bound met on the way lies beyond <see cref="Limits.MaxValue"/>.
    /// </exception>
    public static SequencerOutcome Solve(DisjunctiveSystem system, SequencerOptions options = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        if (options is { Minimize: not null, Costs: not null })
        {
            throw new ArgumentException(
                "Give Minimize or Costs, not both: costs can weigh the variable.",
                nameof(options)
            );
        }

        int? objective = options.Minimize is Variable variable ? system.Table.View.FreeVertexOf(variable) : null;
        var goal = new Goal(objective, options.Costs);
        var limits = new PlanOptions
        {
            TimeLimit = options.TimeLimit,
            WorkLimit = options.WorkLimit,
            Threads = options.Threads,
            Seed = options.Seed,
            Gap = new Listeners(options),
            CancellationToken = options.CancellationToken,
        };
        var table = system.Table.Copy();
        return new SequencerOutcome(table, goal, OrderSearch.Solve(table, goal, limits));
    }

    private sealed class Listeners(SequencerOptions options) : IProgress<(Int128 Best, Int128? Bound)>
    {
        private Int128? _best;

        public void Report((Int128 Best, Int128? Bound) value)
        {
            if (value.Best != _best && options.Minimize is not null)
            {
                options.Progress?.Report((long)value.Best);
            }

            _best = value.Best;
            options.Gap?.Report(value);
        }
    }
}
