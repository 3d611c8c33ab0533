using DbmKernel.Reference;
using DbmKernel.Support;

namespace DbmKernel.Benchmarks.Workloads;

internal enum EditKind
{
    Satisfied,
    Propagates,
    Rejected,
}

/// <summary>
/// Seeded edits on random pairs of one network: two that hold already, two that propagate and one that is rejected in
/// every five.
/// </summary>
internal sealed class EditMix
{
    public const string Description =
        "Each edit bounds a random pair's difference: 40% hold already, 40% cut 1 to 20 ticks into the "
        + "current solution and propagate, and 20% miss the feasible range by 1 to 10 and are rejected.";

    public EditMix(Instance instance, int count)
    {
        Instance = instance;
        Network = Network.Solve(instance.System).Value;
        var random = new SplitMix(instance.Arcs.Length);
        IReadOnlyList<Variable> variables = Network.Variables;
        while (Edits.Count < count)
        {
            var kind = (EditKind)(Edits.Count % 5 / 2);
            Variable from = variables[(int)random.Between(0, variables.Count - 1)];
            Variable to = variables[(int)random.Between(0, variables.Count - 1)];
            long now = Network.ValueOf(to) - Network.ValueOf(from);
            long? least = Network.RangeOf(to - from).Min;
            long? bound = kind switch
            {
                EditKind.Satisfied => now + random.Between(0, 10),
                EditKind.Propagates => now - random.Between(1, 20),
                _ => least - random.Between(1, 10),
            };
            if (from != to && bound is long max && (kind == EditKind.Rejected || !(max < least)))
            {
                Edits.Add((kind, to - from <= max, new Inequality(from.Vertex, to.Vertex, max)));
            }
        }
    }

    public Instance Instance { get; }

    public Network Network { get; }

    public List<(EditKind Kind, Constraint Constraint, Inequality Arc)> Edits { get; } = [];

    public static bool AddAndRollBack(Network network, in Constraint constraint)
    {
        Checkpoint before = network.Checkpoint();
        bool fits = network.TryAdd(constraint, out _);
        network.Rollback(before);
        return fits;
    }
}
