using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Live;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

// Questions that change neither the constraints nor the solution.
public sealed partial class Network
{
    internal int TrailLength => State.TrailLength;

    internal int RowCount => State.Table.RowCount;

    /// <summary>How many arcs a search now passes over as implied.</summary>
    internal int ArcsSkipped
    {
        get
        {
            Adjacency pushed = State.Graph[Direction.Up].Pushed;
            int kept = Enumerable.Range(0, View.VertexCount).Sum(vertex => pushed.Kept(vertex).Length);
            return State.Graph.ShortcutsHold ? pushed.Count - kept : 0;
        }
    }

    /// <summary>The value of a variable in the current solution.</summary>
    public long ValueOf(Variable variable) => ValueOfVertex[View.VertexOf(variable)];

    /// <summary>
    /// The earliest and latest value of a variable. The first call finds all windows; later ones repair only what edits
    /// have touched.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public Window WindowOf(Variable variable)
    {
        int vertex = View.VertexOf(variable);
        return Window.FromDistances(
            CeilingsOf(Direction.Down).Heights[vertex],
            CeilingsOf(Direction.Up).Heights[vertex]
        );
    }

    /// <summary>
    /// The tightest range of a difference, as in <c>RangeOf(b - a)</c>. It costs up to four searches.
    /// </summary>
    public Window RangeOf(Difference difference)
    {
        int from = View.VertexOf(difference.From);
        int to = View.VertexOf(difference.To);
        Int128 now = (Int128)State.Values[to] - State.Values[from] + difference.Offset;
        return WindowAround(now, RoomToGain(from, to, Dijkstra.Unreached), RoomToGain(to, from, Dijkstra.Unreached));
    }

    /// <summary>Tells whether <see cref="TryAdd"/> would accept a constraint.</summary>
    public bool Fits(Constraint constraint)
    {
        Row row = View.ToRow(constraint);
        long now = State.Values[row.To] - State.Values[row.From];
        if (row.Min > row.Max)
        {
            return false;
        }

        if (now > row.Max)
        {
            return CanGain(row.From, row.To, (ulong)(now - row.Max));
        }

        return now >= row.Min || CanGain(row.To, row.From, (ulong)(row.Min - now));
    }

    /// <summary>Tells whether every solution satisfies a constraint already.</summary>
    public bool Implies(Constraint constraint)
    {
        Row row = View.ToRow(constraint);
        long now = State.Values[row.To] - State.Values[row.From];
        if (now < row.Min || now > row.Max)
        {
            return false;
        }

        if (row.HasMax && CanGain(row.To, row.From, (ulong)(row.Max - now) + 1))
        {
            return false;
        }

        bool canFallShort = row.HasMin && CanGain(row.From, row.To, (ulong)(now - row.Min) + 1);
        return !canFallShort;
    }

    /// <summary>The constraint that an id names, as it is now.</summary>
    public Constraint ConstraintOf(ConstraintId id) => View.ConstraintOf(id);

    /// <summary>The ids of all the constraints, but for variables' own bounds where they have none.</summary>
    public IReadOnlyList<ConstraintId> Constraints() => IdsOf(Enumerable.Range(0, View.RowCount));

    /// <summary>Those of <see cref="Constraints"/> that have a label, in O(m).</summary>
    public IReadOnlyList<ConstraintId> FindConstraints(string label) =>
        IdsOf(Enumerable.Range(0, View.NoteCount).Where(row => row < View.RowCount && View.NoteOf(row).Label == label));

    /// <summary>The first of <see cref="Variables"/> that has a name, in O(n), or null.</summary>
    public Variable? FindVariable(string name) =>
        Variables.Where(variable => variable.Name == name).Cast<Variable?>().FirstOrDefault();

    /// <summary>Those of <see cref="Constraints"/> that name a variable, in O(degree).</summary>
    public IReadOnlyList<ConstraintId> ConstraintsOn(Variable variable)
    {
        int vertex = View.FreeVertexOf(variable);
        Arc[] arcs =
        [
            .. State.Graph[Direction.Up].Pushed[vertex],
            .. State.Graph[Direction.Down].Pushed[vertex],
            .. State.Store.IdleRows[vertex],
        ];
        return IdsOf(arcs.Select(arc => arc.Tag >> 1).Distinct().Order());
    }

    /// <summary>Names the constraints that a candidate solution violates. None means that it is a solution.</summary>
    /// <param name="values">
    /// As long as <see cref="Values"/>, and by <see cref="Variable.Index"/>. Entries at gaps are ignored.
    /// </param>
    public IReadOnlyList<ConstraintId> Violations(ReadOnlySpan<long> values)
    {
        View.RequireOneValueEach(values);
        long[] withNow = [.. values];
        if (Now is long now)
        {
            withNow[State.Store.Now - 1] = now;
        }

        return State.Table.Violations(withNow);
    }

    /// <summary>
    /// The chain of constraints, from the variable to the origin, whose lengths add up to minus its earliest value.
    /// Empty if it has none.
    /// </summary>
    public IReadOnlyList<Link> WhyNotEarlier(Variable variable) => BindingChain(variable, Direction.Down);

    /// <summary>
    /// The chain of constraints, from the origin to the variable, whose lengths add up to its latest value. Empty if it
    /// has none.
    /// </summary>
    public IReadOnlyList<Link> WhyNotLater(Variable variable) => BindingChain(variable, Direction.Up);

    /// <summary>
    /// The solution in which every variable that has an earliest value takes it. The others start from 0, or lower if
    /// they must, and rise as little as they can.
    /// </summary>
    public Solution Earliest() => ExtremeSolution.Of(State.Table.CopyOfView(), latest: false);

    /// <summary>
    /// The solution in which every variable that has a latest value takes it. The others start from 0, or higher if
    /// they must, and drop as little as they can.
    /// </summary>
    public Solution Latest() => ExtremeSolution.Of(State.Table.CopyOfView(), latest: true);

    private List<ConstraintId> IdsOf(IEnumerable<int> rows)
    {
        bool IsListed(ConstraintId id) =>
            !id.IsNone
            && !View[View.RowAt(id.Row).To].IsNow
            && (View.RowAt(id.Row) is not { HasMin: false, HasMax: false } || !IsBounds(id));
        return [.. rows.Select(View.IdOf).Where(IsListed)];
    }

    private static Window WindowAround(Int128 value, ulong below, ulong above) =>
        new(
            below == Dijkstra.Unreached ? null : Ticks.Result(value - below),
            above == Dijkstra.Unreached ? null : Ticks.Result(value + above)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Ceilings CeilingsOf(int direction) => State.Graph[direction].CeilingsAt(State.Values);

    private bool CanGain(int vertex, int other, ulong amount) => RoomToGain(vertex, other, amount) == amount;

    /// <summary>
    /// How much <c>vertex - other</c> can grow, up to a budget: directly, or by each going as far as the origin lets
    /// it.
    /// </summary>
    private ulong RoomToGain(int vertex, int other, ulong budget)
    {
        if (vertex == other)
        {
            return 0;
        }

        ulong room = Search.Run(Direction.Up, vertex, budget, other, SearchGoal.Measure);
        ulong rise = Search.DistanceOf(0);
        if (rise >= room)
        {
            return room;
        }

        ulong left = room == Dijkstra.Unreached ? room : room - rise;
        ulong drop = Search.Run(Direction.Down, other, left, Dijkstra.NoTarget, SearchGoal.Push);
        return drop == left ? room : checked(rise + drop + 1) - 1;
    }

    private List<Link> BindingChain(Variable variable, int direction)
    {
        int vertex = View.VertexOf(variable);
        Ceilings ceilings = CeilingsOf(direction);
        List<Link> chain = [];
        while (ceilings.BindingTag(vertex) != Ceilings.NoTag)
        {
            chain.Add(View.LinkOf(ceilings.BindingTag(vertex)));
            vertex = (direction == Direction.Up ? chain[^1].From : chain[^1].To).Vertex;
        }

        if (direction == Direction.Up)
        {
            chain.Reverse();
        }

        return chain;
    }
}
