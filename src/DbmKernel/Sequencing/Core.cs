using DbmKernel.Storage;

namespace DbmKernel.Sequencing;

/// <summary>
/// Makes an infeasible set of constraints smaller, by leaving out one at a time, for as long as that is cheap.
/// </summary>
internal static class Core
{
    private const int LargestToShrink = 500;
    private const long ConflictBudget = 20_000;

    /// <summary>Gives rows, in rising order, that are infeasible by themselves.</summary>
    public static List<int> Shrink(
        ConstraintTable table,
        bool[] isSwitch,
        Search refuted,
        long[] plainSolution,
        Func<bool> mustStop
    )
    {
        List<int> core = refuted.UsedRows();
        long budget = core.Count <= LargestToShrink ? ConflictBudget : 0;
        foreach (int row in core.ToArray().Reverse())
        {
            if (budget <= refuted.Conflicts || mustStop())
            {
                break;
            }

            if (core.Contains(row))
            {
                List<int> others = core.FindAll(other => other != row);
                var form = new BooleanForm(table, isSwitch, others, hasObjective: false);
                var search = new Search(form, plainSolution, seed: 0, mustStop);
                if (search.Run(budget) == SequencerStatus.Infeasible)
                {
                    core = search.UsedRows();
                }
                budget -= search.Conflicts;
            }
        }

        return core;
    }
}
