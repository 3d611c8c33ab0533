using DbmKernel.Sequencing.Shops;
using DbmKernel.Storage;

namespace DbmKernel.Sequencing.Local;

/// <summary>A task of a node, on a machine of <see cref="Shop.Resources"/>.</summary>
internal readonly record struct Use(int Machine, long Offset, long Duration);

/// <summary>
/// What each node asks for besides its lags: time on machines, and the clauses that no machine covers.
/// </summary>
internal sealed class Demands
{
    public Demands(Shop shop, Budget budget)
    {
        Uses = [.. Enumerable.Repeat(Array.Empty<Use>(), shop.VertexCount)];
        Clauses = new List<Row[]>?[shop.VertexCount];
        foreach ((int machine, Resource resource) in shop.Resources.Index().Where(entry => !entry.Item.HasSetups))
        {
            foreach (MachineTask task in resource.Tasks.Select(shop.Groups.OnNode))
            {
                budget.Spend(20);
                Uses[task.Vertex] = [.. Uses[task.Vertex], new Use(machine, task.Offset, task.Duration)];
                HasMachines = true;
            }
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
