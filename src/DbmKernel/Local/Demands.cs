using DbmKernel.Shops;
using DbmKernel.Storage;

namespace DbmKernel.Local;

/// <summary>A task of a node, on one of <see cref="Shop.Resources"/>.</summary>
/// <param name="Machine">The resource's index.</param>
/// <param name="Offset">The time from the node to the start.</param>
/// <param name="Duration">The time from the start to the end.</param>
/// <param name="Amount">How much it takes.</param>
/// <param name="Activity">The activity that it belongs to, if any.</param>
/// <param name="Mode">The mode that this must run in.</param>
internal readonly record struct Use(
    int Machine,
    long Offset,
    long Duration,
    long Amount,
    ActivityRows? Activity,
    int Mode
);

/// <summary>
/// What each node asks for besides its lags: time on resources, a mode, and the clauses that no machine covers.
/// No activity of the shop may be optional.
/// </summary>
internal sealed class Demands
{
    public Demands(Shop shop, Budget budget)
    {
        Uses = [.. Enumerable.Repeat(Array.Empty<Use>(), shop.VertexCount)];
        Clauses = new List<Row[]>?[shop.VertexCount];
        foreach ((int machine, ShopResource resource) in shop.Resources.Index().Where(entry => !entry.Item.HasSetups))
        {
            foreach (Usage stated in resource.Tasks)
            {
                budget.Spend(20);
                Usage task = shop.Groups.OnNode(stated);
                ActivityRows? activity = resource.Stated is null
                    ? null
                    : shop.Table.Activities.GetValueOrDefault(stated.Vertex);
                Uses[task.Vertex] =
                [
                    .. Uses[task.Vertex],
                    new Use(machine, task.Offset, task.Duration, task.Amount, activity, task.Mode),
                ];
                HasMachines |= resource.IsMachine;
            }
        }

        Starting = new ActivityRows?[shop.VertexCount];
        Ending = new ActivityRows?[shop.VertexCount];
        foreach (ActivityRows activity in shop.Table.Activities.Values.Where(activity => activity.HasChoice))
        {
            Starting[shop.Groups.NodeOf(activity.Start)] = activity;
            Ending[shop.Groups.NodeOf(activity.End)] = activity;
        }

        foreach (ClauseRows clause in shop.Table.Clauses.Where((_, index) => !shop.IsOnMachine[index]))
        {
            budget.Spend(20);
            Add(
                shop.Groups.AreAllSingle
                    ? clause.Alternatives
                    : Array.ConvertAll(clause.Alternatives, row => shop.Groups.OnNodes(row))
            );
            HasClauses = true;
        }
    }

    public Use[][] Uses { get; }

    /// <summary>By node: an activity with several modes that starts there, and one that ends there.</summary>
    public ActivityRows?[] Starting { get; }

    public ActivityRows?[] Ending { get; }

    /// <summary>By node, and written on nodes.</summary>
    public List<Row[]>?[] Clauses { get; }

    public bool HasMachines { get; }

    public bool HasClauses { get; }

    private void Add(Row[] clause)
    {
        foreach (Row alternative in clause)
        {
            foreach (int node in (ReadOnlySpan<int>)[alternative.From, alternative.To])
            {
                List<Row[]> own = Clauses[node] ??= [];
                if (own.Count == 0 || own[^1] != clause)
                {
                    own.Add(clause);
                }
            }
        }
    }
}
