using DbmKernel.Storage;

namespace DbmKernel.Shops;

/// <summary>A clause that keeps two nodes apart, in either order.</summary>
/// <param name="One">A node.</param>
/// <param name="Other">Another.</param>
/// <param name="Gap">The least time from the one to the other, if the one goes first.</param>
/// <param name="BackGap">The least time from the other to the one, if the other does.</param>
/// <param name="Clause">The clause's index.</param>
/// <param name="Alternative">The alternative that has the one go first.</param>
internal readonly record struct Separation(int One, int Other, long Gap, long BackGap, int Clause, int Alternative)
{
    public Separation From(int node) => node == One ? this : new(Other, One, BackGap, Gap, Clause, 1 - Alternative);
}

/// <summary>The clauses that are separations, however they were written, by their nodes.</summary>
internal sealed class Separations
{
    public const int None = -1;

    private readonly List<Separation> _all = [];
    private readonly List<int> _earlier = [];
    private readonly List<int>?[] _ofNode;
    private readonly Dictionary<long, int> _lastOfPair;

    public Separations(List<ClauseRows> clauses, RigidGroups groups, int vertexCount, Budget budget)
    {
        _ofNode = new List<int>?[vertexCount];
        _lastOfPair = new(clauses.Count);
        _all.Capacity = clauses.Count;
        foreach ((int index, ClauseRows clause) in clauses.Index())
        {
            budget.Spend(30);
            if (clause.Alternatives is [Row first, Row second])
            {
                Consider(AsLag(groups.OnNodes(first)), AsLag(groups.OnNodes(second)), index);
            }
        }
    }

    public int Count => _all.Count;

    public Separation this[int index] => _all[index];

    public IReadOnlyList<int> At(int node) => _ofNode[node] ?? [];

    /// <summary>The last separation between two nodes, or <see cref="None"/>.</summary>
    public int Between(int one, int other) => _lastOfPair.GetValueOrDefault(KeyOf(one, other), None);

    /// <summary>The one before it between the same nodes, or <see cref="None"/>.</summary>
    public int Before(int index) => _earlier[index];

    private static Row AsLag(in Row row) => row.HasMin ? row : row.Reversed();

    private long KeyOf(int one, int other) => ((long)Math.Min(one, other) * _ofNode.Length) + Math.Max(one, other);

    private void Consider(in Row first, in Row second, int clause)
    {
        bool areLags = first is { HasMin: true, HasMax: false } && second is { HasMin: true, HasMax: false };
        bool areOpposite = first.From == second.To && first.To == second.From;
        bool joinTwoNodes = first.From != first.To && first.From != 0 && first.To != 0;
        if (!areLags || !areOpposite || !joinTwoNodes || first.Min + second.Min < 0)
        {
            return;
        }

        _earlier.Add(Between(first.From, first.To));
        _lastOfPair[KeyOf(first.From, first.To)] = Count;
        (_ofNode[first.From] ??= []).Add(Count);
        (_ofNode[first.To] ??= []).Add(Count);
        _all.Add(new Separation(first.From, first.To, first.Min, second.Min, clause, Alternative: 0));
    }
}
