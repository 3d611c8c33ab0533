using DbmKernel.Sequencing.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Sequencing.Exact;

/// <summary>
/// Branch and bound on the cost, depth first. The cheapest solution under the choices made so far bounds all below it.
/// If it violates a clause or overlaps two tasks, the search branches on the worst of these; if not, it is a plan.
/// </summary>
internal sealed class CostSearch(Shop shop, Standing standing, List<Row> extraRows, Budget budget) : ISearcher
{
    private readonly List<Branch> _open = [];

    /// <summary>The plain rows, and after them one for each choice on the way down.</summary>
    private Row[] _rows = [];

    public void RunUntil(long spent)
    {
        if (_rows.Length == 0)
        {
            Row[] plain = [.. shop.Table.View.Rows];
            _rows = [.. plain.Where(row => row.HasMin || row.HasMax), .. extraRows, Row.Empty];
            Open([Row.Empty], _rows.Length, parent: null);
        }

        while (budget.Spent < spent && _open is [.., Branch branch] && !standing.IsSettled)
        {
            _open.RemoveAt(_open.Count - 1);
            if (!(branch.Bound >= standing.Best!.Score))
            {
                Expand(branch);
            }
        }

        if (_open.TrueForAll(branch => branch.Bound is not null) && standing.Best!.Score is Int128 best)
        {
            standing.Prove(_open.Select(branch => branch.Bound).Append(best).Min());
        }
    }

    private static Int128 MissOf(ReadOnlySpan<Row> alternatives, ReadOnlySpan<long> values)
    {
        Int128 least = Int128.MaxValue;
        foreach (Row row in alternatives)
        {
            long difference = (row.To == 0 ? 0 : values[row.To - 1]) - (row.From == 0 ? 0 : values[row.From - 1]);
            if (difference >= row.Min && difference <= row.Max)
            {
                return 0;
            }

            least = Int128.Min(least, Int128.Max((Int128)row.Min - difference, (Int128)difference - row.Max));
        }

        return least;
    }

    private void Expand(Branch branch)
    {
        _rows[branch.RowCount - 1] = branch.Choice;
        OptimizerOutcome outcome = branch.Outcome;
        Row[]? alternatives = branch.Bound is null
            ? FirstUnmade(branch.RowCount)
            : WorstViolated(outcome.Solution.Values);
        if (alternatives is not null)
        {
            Open(alternatives, branch.RowCount + 1, outcome);
        }
        else
        {
            standing.Offer(
                branch.Bound is null ? OrderMade(branch.RowCount) : Order.Of(shop.Table, outcome.Solution.Values),
                budget
            );
        }
    }

    /// <summary>Solves under each alternative, and leaves the cheapest on top.</summary>
    private void Open(Row[] alternatives, int rowCount, OptimizerOutcome? parent)
    {
        Growth.Ensure(ref _rows, rowCount);
        int first = _open.Count;
        var options = new SolveOptions { CancellationToken = budget.Cancellation };
        foreach (Row choice in alternatives)
        {
            budget.Spend(300 + (60L * (rowCount + shop.VertexCount)));
            _rows[rowCount - 1] = choice;
            OptimizerOutcome outcome = Optimizer.Solve(SystemOf(rowCount), standing.Goal.Costs!, parent, options);
            if (outcome.Status == OptimizerStatus.Infeasible)
            {
                continue;
            }

            Int128? bound = outcome.Status == OptimizerStatus.Optimal ? outcome.Total : null;
            int place = _open.Count;
            while (place > first && _open[place - 1].Bound < bound)
            {
                place--;
            }

            _open.Insert(place, new Branch(choice, rowCount, outcome, bound));
        }
    }

    private ConstraintSystem SystemOf(int rowCount) =>
        new(new ConstraintTable(new SystemView(shop.Table.View.VariableArray, shop.VertexCount, _rows, rowCount)));

    private Row[]? WorstViolated(ReadOnlySpan<long> values)
    {
        budget.Spend((3L * shop.Table.Clauses.Count) + (50L * shop.Table.Tasks.Count));
        Row[]? worst = null;
        Int128 worstMiss = 0;
        void Consider(Row[] alternatives, Int128 miss)
        {
            if (miss > worstMiss)
            {
                worst = alternatives;
                worstMiss = miss;
            }
        }

        foreach (ClauseRows clause in shop.Table.Clauses)
        {
            Consider(clause.Alternatives, MissOf(clause.Alternatives, values));
        }

        foreach (Machine machine in shop.Table.Machines)
        {
            foreach ((int holder, int intruder) in machine.Overlaps(values))
            {
                MachineTask one = machine.Tasks[holder];
                MachineTask other = machine.Tasks[intruder];
                Row[] alternatives = [one.Before(other), other.Before(one)];
                Consider(alternatives, MissOf(alternatives, values));
            }
        }

        return worst;
    }

    /// <summary>Where the cost runs away there is no solution to look at, and any open choice will do.</summary>
    private Row[]? FirstUnmade(int rowCount)
    {
        budget.Spend(30L * rowCount);
        HashSet<Row> made = [.. _rows.Take(rowCount)];
        IEnumerable<Row[]> clauses = shop.Table.Clauses.Select(clause => clause.Alternatives);
        return clauses
            .Concat(shop.Table.Machines.SelectMany(machine => machine.Clauses()))
            .FirstOrDefault(clause => !clause.Any(made.Contains));
    }

    private Order OrderMade(int rowCount)
    {
        HashSet<Row> made = [.. _rows.Take(rowCount)];
        int[] alternatives =
        [
            .. shop.Table.Clauses.Select(clause => Array.FindIndex(clause.Alternatives, made.Contains)),
        ];
        return new Order(alternatives, [.. shop.Table.Machines.Select(machine => QueueOf([.. machine.Tasks]))]);

        int[] QueueOf(MachineTask[] tasks) =>
            [
                .. Enumerable
                    .Range(0, tasks.Length)
                    .OrderBy(index =>
                        tasks.Count(other => other != tasks[index] && made.Contains(other.Before(tasks[index])))
                    ),
            ];
    }

    /// <summary>A choice yet to be followed. It is the last of so many rows, and a null bound is none.</summary>
    private readonly record struct Branch(Row Choice, int RowCount, OptimizerOutcome Outcome, Int128? Bound);
}
