using System.Collections.Immutable;
using DbmKernel.Reference;

namespace DbmKernel.Tests;

/// <summary>What a network should hold, as an immutable value that the reference solves from nothing.</summary>
internal sealed record NetworkModel(
    ImmutableList<Variable> Vertices,
    ImmutableDictionary<ConstraintId, Constraint> Constraints,
    long[] X
)
{
    public IEnumerable<Inequality> Arcs => Constraints.Values.SelectMany(Twin.ArcsOf);

    public Int128[][]? Distances => Textbook.Distances(Vertices.Count, Arcs);

    /// <summary>The constraints in the order of their rows, so that a seed always picks the same one.</summary>
    public ConstraintId[] Ids => [.. Constraints.Keys.OrderBy(id => id.Row)];

    /// <summary>The caller's variables, without the origin, the gaps and the present time.</summary>
    public Variable[] Variables => [.. Vertices.Skip(1).Where(variable => variable.IsCallers)];

    /// <summary>The ids that a caller may change.</summary>
    public ConstraintId[] OwnIds => [.. Ids.Where(id => !Constraints[id].From.IsNow && !Constraints[id].To.IsNow)];

    public NetworkModel With(ConstraintId id, Constraint constraint) =>
        this with
        {
            Constraints = Constraints.SetItem(id, constraint),
        };

    public bool IsSolution(long[] x) => x[0] == 0 && Arcs.All(arc => arc.HoldsAt(x));

    /// <summary>
    /// The solution that a strategy proposes, by its definition. The move is possible exactly when this is a solution.
    /// </summary>
    public long[] Proposal(MoveStrategy strategy, int u, long v, bool ignoreBounds)
    {
        long d = v - X[u];
        Int128[][] l = Distances!;
        Int128[][] avoidingOrigin = Textbook.Distances(
            Vertices.Count,
            Arcs.Where(arc => arc.From != 0 && arc.To != 0)
        )!;
        bool Follows(int j) => (d > 0 ? avoidingOrigin[j][u] : avoidingOrigin[u][j]) != Textbook.Infinity;
        long[] proposed = strategy switch
        {
            MoveStrategy.Least => Textbook.LeastChange(ignoreBounds ? avoidingOrigin : l, X, u, v),
            MoveStrategy.Shift => [.. X.Select((x, j) => j == 0 ? 0 : x + d)],
            MoveStrategy.Ancestors => [.. X.Select((x, j) => Follows(j) ? x + d : x)],
            MoveStrategy.Clamp => [.. X.Select((x, j) => j == u ? v : Twin.Range(l, 0, j).Clamp(x + d))],
            _ => [.. X.Select((x, j) => j == u ? v : x)],
        };

        return [.. proposed.Select((value, j) => Vertices[j].IsGap ? 0 : value)];
    }

    /// <summary>Every bound that a point exceeds, widened to just that point.</summary>
    public NetworkModel WidenedFor(long[] y) =>
        this with
        {
            Constraints = Constraints.ToImmutableDictionary(entry => entry.Key, entry => Widened(entry.Value, y)),
        };

    public Window BoundsOf(Variable variable)
    {
        Constraint[] bounds =
        [
            .. Constraints.Values.Where(bound => bound.From == Variable.Origin && bound.To == variable),
        ];
        return new Window(bounds.Max(bound => bound.Min), bounds.Min(bound => bound.Max));
    }

    private static Constraint Widened(Constraint bound, long[] y)
    {
        if (bound.IsHard || bound.From != Variable.Origin || bound.To == Variable.Origin)
        {
            return bound;
        }

        long value = y[bound.To.Index + 1];
        long? min = bound.Min > value ? value : bound.Min;
        long? max = bound.Max < value ? value : bound.Max;
        return bound.To.Between(min, max) with { Note = bound.Note };
    }
}
