using DbmKernel.Shops;
using DbmKernel.Storage;

namespace DbmKernel.Search;

/// <summary>
/// Makes an infeasible set of rows smaller, for as long as that is cheap: it tries to do without each machine, then
/// without each task, then without each row.
/// </summary>
internal sealed class ConflictShrinker(Shop shop, List<int> refuted, Budget budget)
{
    private const long Steps = 60_000_000;
    private const long StepsPerTry = 3_000_000;

    private readonly long _until = budget.Spent + Steps;

    /// <summary>In rising order. They are infeasible by themselves, whenever the shrinking is stopped.</summary>
    public List<int> Rows { get; private set; } = refuted;

    public void Shrink()
    {
        foreach (HashSet<int> part in Parts())
        {
            if (budget.Spent >= _until)
            {
                return;
            }

            budget.Spend(Rows.Count + part.Count);
            List<int> others = Rows.FindAll(row => !part.Contains(row));
            if (others.Count < Rows.Count)
            {
                Rows = Refute(others) ?? Rows;
            }
        }
    }

    private IEnumerable<HashSet<int>> Parts()
    {
        List<ResourceConflict> conflicts = ResourceConflict.Among(shop, Rows);
        foreach (ResourceConflict conflict in conflicts.OrderBy(conflict => conflict.Rows.Count))
        {
            yield return [.. conflict.Rows];
        }

        foreach (List<int> rows in conflicts.SelectMany(conflict => conflict.RowsOfTask))
        {
            yield return [.. rows];
        }

        foreach (int row in Rows.ToArray().Reverse())
        {
            yield return [row];
        }
    }

    private List<int>? Refute(List<int> rows)
    {
        budget.Spend((50L * (shop.VertexCount + rows.Count)) + (5L * shop.Table.RowCount));
        var part = new Shop(TableOf([.. rows]), shop.PlainSolution, budget);
        var incumbent = new Incumbent(part.Table, new Goal(null, null));
        new CompleteSearch(part, incumbent, Subproblem.AsWritten(part, incumbent.Goal), seed: 0, budget).RunUntil(
            budget.Spent + StepsPerTry
        );
        return incumbent.Refutation is List<int> refuted && refuted.Count <= rows.Count ? refuted : null;
    }

    /// <summary>
    /// The table with all other rows emptied. An activity's choice of modes stays, as part of what it is.
    /// </summary>
    private ConstraintTable TableOf(HashSet<int> rows)
    {
        ConstraintTable table = shop.Table.Copy(task => rows.Contains(task.Row));
        table.Clauses.RemoveAll(clause => !rows.Contains(clause.Row));
        rows.UnionWith(table.Activities.Values.Where(activity => activity.HasChoice).Select(activity => activity.Row));
        foreach (int row in Enumerable.Range(0, table.RowCount).Where(row => !rows.Contains(row)))
        {
            table.Rewrite(row, Row.Empty);
        }

        return table;
    }
}
