using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>
/// Branch and bound on the cost, depth first. The cheapest solution under the choices made so far bounds all below it.
/// If it violates a clause or overlaps two tasks, the search branches on one of the worst of these; if not, it is a
/// plan. The shop must be one of clauses and plain machines.
/// </summary>
internal sealed class BranchAndBound(Shop shop, Incumbent incumbent, List<Row> extraRows, Budget budget) : ISearcher
{
    private const int Candidates = 8;

    private readonly List<Branch> _open = [];

    /// <summary>The plain rows, and after them one for each choice on the way down.</summary>
    private Row[] _rows = [];

    public PlanMethod Method => PlanMethod.BranchAndBound;

    public void RunUntil(long spent)
    {
        if (_rows.Length == 0)
        {
            Row[] plain = [.. shop.Table.View.Rows];
            _rows = [.. plain.Where(row => row.HasMin || row.HasMax), .. extraRows, Row.Empty];
            Open(
                [
                    [Row.Empty],
                ],
                _rows.Length,
                parent: null
            );
        }

        while (budget.Spent < spent && _open is [.., Branch branch] && !incumbent.IsSettled)
        {
            _open.RemoveAt(_open.Count - 1);
            if (!(branch.Bound >= incumbent.Best!.Score))
            {
                Expand(branch);
            }
        }

        if (_open.TrueForAll(branch => branch.Bound is not null) && incumbent.Best!.Score is Int128 best)
        {
            incumbent.Prove(_open.Select(branch => branch.Bound).Append(best).Min());
        }
    }

    private static ulong MissOf(Row[] alternatives, ReadOnlySpan<long> values) =>
        alternatives[new ClauseRows(0, alternatives).Nearest(values)].MissAt(values);

    private void Expand(Branch branch)
    {
        _rows[branch.RowCount - 1] = branch.Choice;
        OptimizerOutcome outcome = branch.Outcome;
        Row[][] candidates = branch.Bound is null
            ? FirstUnmade(branch.RowCount)
            : WorstViolated(outcome.Solution.Values);
        if (candidates.Length > 0)
        {
            Open(candidates, branch.RowCount + 1, outcome);
        }
        else if (branch.Bound is null)
        {
            incumbent.Offer(OrderMade(branch.RowCount), budget);
        }
        else
        {
            incumbent.Offer([0, .. outcome.Solution.Values], [], budget);
        }
    }

    /// <summary>
    /// Strong branching: solves under the alternatives of each candidate, and takes the one that raises the bound most.
    /// It leaves the cheapest alternative on top.
    /// </summary>
    private void Open(Row[][] candidates, int rowCount, OptimizerOutcome? parent)
    {
        Growth.Ensure(ref _rows, rowCount);
        (double Gain, List<Branch> Children) best = (-1, []);
        foreach (Row[] alternatives in candidates)
        {
            List<Branch> children =
            [
                .. alternatives.Select(choice => Solve(choice, rowCount, parent)).OfType<Branch>(),
            ];
            double gain =
                children.Count < 2 || candidates.Length == 1
                    ? double.PositiveInfinity
                    : children.Aggregate(1.0, (product, child) =>
                        product * (1 + (double)(child.Bound!.Value - parent!.Total))
                    );
            best = gain > best.Gain ? (gain, children) : best;
            if (double.IsInfinity(gain))
            {
                break;
            }
        }

        _open.AddRange(best.Children.OrderByDescending(child => child.Bound));
    }

    /// <summary>Gives null if nothing under the choice can be better than the best so far.</summary>
    private Branch? Solve(Row choice, int rowCount, OptimizerOutcome? parent)
    {
        budget.Spend(300 + (8L * (rowCount + shop.VertexCount)));
        _rows[rowCount - 1] = choice;
        OptimizerOutcome outcome = Optimizer.Solve(
            SystemOf(rowCount),
            incumbent.Goal.Costs!,
            parent,
            new SolveOptions { CancellationToken = budget.Cancellation }
        );
        Int128? bound = outcome.Status == OptimizerStatus.Optimal ? outcome.Total : null;
        return outcome.Status == OptimizerStatus.Infeasible || bound >= incumbent.Best!.Score
            ? null
            : new Branch(choice, rowCount, outcome, bound);
    }

    private ConstraintSystem SystemOf(int rowCount) =>
        new(new ConstraintTable(new SystemView(shop.Table.View.VariableArray, shop.VertexCount, _rows, rowCount)));

    private Row[][] WorstViolated(ReadOnlySpan<long> values)
    {
        budget.Spend((3L * shop.Table.Clauses.Count) + (50L * shop.Table.Tasks.Count));
        List<(Row[] Alternatives, ulong Miss)> violated = [];
        void Consider(Row[] alternatives, ulong miss)
        {
            if (miss > 0)
            {
                violated.Add((alternatives, miss));
            }
        }

        foreach (ClauseRows clause in shop.Table.Clauses)
        {
            Consider(clause.Alternatives, MissOf(clause.Alternatives, values));
        }

        foreach (ResourceTable machine in shop.Table.Resources)
        {
            foreach ((int holder, int intruder) in machine.Overlaps(values))
            {
                Usage one = machine.Tasks[holder];
                Usage other = machine.Tasks[intruder];
                Row[] alternatives = [one.Before(other), other.Before(one)];
                Consider(alternatives, MissOf(alternatives, values));
            }
        }

        return
        [
            .. violated.OrderByDescending(entry => entry.Miss).Take(Candidates).Select(entry => entry.Alternatives),
        ];
    }

    /// <summary>Where the cost runs away there is no solution to look at, and any open choice will do.</summary>
    private Row[][] FirstUnmade(int rowCount)
    {
        budget.Spend(30L * rowCount);
        HashSet<Row> made = [.. _rows.Take(rowCount)];
        IEnumerable<Row[]> clauses = shop.Table.Clauses.Select(clause => clause.Alternatives);
        return
        [
            .. clauses
                .Concat(shop.Table.Resources.SelectMany(machine => machine.Clauses()))
                .Where(clause => !clause.Any(made.Contains))
                .Take(1),
        ];
    }

    private Order OrderMade(int rowCount)
    {
        HashSet<Row> made = [.. _rows.Take(rowCount)];
        int[] alternatives =
        [
            .. shop.Table.Clauses.Select(clause => Array.FindIndex(clause.Alternatives, made.Contains)),
        ];
        IEnumerable<Usage[]> queues = shop.Table.Resources.Select(machine => QueueOf([.. machine.Tasks]));
        return new Order(
            alternatives,
            [],
            [
                .. queues.SelectMany(queue =>
                    queue.Zip(queue.Skip(1), (first, second) => new Handover(first.Before(second), second.Row))
                ),
            ]
        );

        Usage[] QueueOf(Usage[] tasks) =>
            [.. tasks.OrderBy(task => tasks.Count(other => other != task && made.Contains(other.Before(task))))];
    }

    /// <summary>A choice yet to be followed. It is the last of so many rows, and a null bound is none.</summary>
    private readonly record struct Branch(Row Choice, int RowCount, OptimizerOutcome Outcome, Int128? Bound);
}
