using DbmKernel.Costs;
using DbmKernel.Graph;
using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>A subproblem of a shop, put to the <see cref="Engine"/>.</summary>
internal sealed class ShopSearch
{
    private readonly Goal _goal;
    private readonly VariableMap _map;
    private readonly ClauseEncoder _clauses;
    private readonly CostPropagator? _cost;

    /// <summary>What the goal's total has beside the terms that the engine sees.</summary>
    private Int128 _constant;

    private ShopSearch(Shop shop, Goal goal, Subproblem part, Plain plain, long seed, Budget budget)
    {
        _goal = goal;
        bool[] isSwitch = shop.Table.Clauses.Count == 0 ? new bool[shop.VertexCount] : Switches.Find(shop.Table);
        Array.ForEach([.. goal.Vertices(shop.Table.View), part.Anchor], vertex => isSwitch[vertex] = false);
        plain.Rows.ForEach(row =>
            isSwitch[row.To] &= row.From == 0 && (Switches.IsSetting(row) || row is { HasMin: false, HasMax: false })
        );
        bool hasCapacities = shop.Table.Resources.Exists(resource => resource.IsCumulative);
        Window[]? windows = part.Anchor == 0 ? AllWindows.Of([.. plain.Rows], plain.Solution.AsSpan(1)) : null;
        _map = new VariableMap(shop, part, isSwitch, windows, hasCapacities ? Horizon.Of(shop, goal) : Ticks.NoMax);
        _map.Trail.BlamedRows = part.NamesRows ? [] : null;
        Engine = new Engine(
            _map.Trail,
            _map.AreAllBoundedBelow ? null : _map.ToVariables(plain.Solution),
            seed,
            budget
        );
        _clauses = new ClauseEncoder(Engine, _map, shop, part, isSwitch, budget);
        _clauses.AddModes();
        for (int index = 0; index < plain.Rows.Count; index++)
        {
            _clauses.AddPlain(plain.Rows[index], index);
        }

        _clauses.AddClauses(plain.Clauses);
        CostTerm[] terms = goal.Costs is null || part.Anchor != 0 ? [] : [.. TermsOf(shop, goal.Costs)];
        bool isRegular =
            _map.AreAllBoundedBelow
            && Array.TrueForAll(terms, term => term.Tail == 0 || _map.Trail.IsBoolean(term.Tail));
        if (goal.Costs is not null && !part.NamesRows)
        {
            _cost = new CostPropagator(_map.Trail, terms, budget);
            Engine.Add(_cost);
        }

        if (hasCapacities)
        {
            Engine.ReasonOnBounds();
        }

        if (Engine.TryPropagate())
        {
            new ResourceEncoder(Engine, _map, _clauses, shop, part, budget).Add(isRegular || _cost is null);
        }

        if (_cost is not null && !isRegular)
        {
            Engine.Add(new SimplexPropagator(Engine, _map.Vertices.Count, terms, _cost, budget));
        }
    }

    public Engine Engine { get; }

    /// <summary>What is proved at the root: no solution of the subproblem, within the cap, scores less.</summary>
    public Int128? RootBound
    {
        get
        {
            int root = Engine.Trail.CountAt(0);
            if (_goal.Objective is not int vertex || _map.Vertices[0] != 0)
            {
                return _cost?.LeastAt(root) + _constant;
            }

            long bound = Engine.Trail.BoundAt((2 * _map[vertex].Variable) + 1, root);
            return bound == Ticks.NoMax || !_goal.IsBounded ? null : _map[vertex].Offset - bound;
        }
    }

    /// <summary>Gives null if the rows that always hold have no solution.</summary>
    public static ShopSearch? Of(Shop shop, Goal goal, Subproblem part, long seed, Budget budget)
    {
        budget.Spend(25L * (shop.Table.RowCount + shop.VertexCount + part.ExtraRows.Count));
        List<Row> rows = [.. shop.Table.View.Rows, .. part.ExtraRows];
        List<ClauseRows> clauses = part.Centre is null ? shop.Table.Clauses : Keep(shop.Table, part, rows);
        long[] solution = rows.Count == shop.Table.RowCount ? shop.PlainSolution : new long[shop.VertexCount];
        bool isFeasible =
            solution == shop.PlainSolution
            || ExtremeSolution.Find([.. rows], solution, latest: false, budget.Cancellation) is null;
        return isFeasible ? new ShopSearch(shop, goal, part, new Plain(rows, clauses, solution), seed, budget) : null;
    }

    /// <summary>Goes back to the root, and from then on seeks only a score of at most a cap.</summary>
    public void Cap(Int128 cap)
    {
        Engine.Reopen();
        if (_cost is not null)
        {
            _cost.Cap = cap - _constant;
        }
        else if (!Engine.Trail.HasConflict)
        {
            (int variable, long offset) = _map[_goal.Objective!.Value];
            Engine.Trail.TrySet(Literal.AtMost(variable, (long)cap - offset), Reason.None);
        }
    }

    /// <summary>Has the search stay near a solution.</summary>
    public void Follow(Candidate solution)
    {
        long[] guide = new long[Engine.Trail.VariableCount];
        Array.Fill(guide, Ticks.NoMax);
        _map.ToVariables(solution.Values).CopyTo(guide, 0);
        foreach (Literal literal in _clauses.TrueIn(solution).Where(literal => literal.Variable != 0))
        {
            guide[literal.Variable] = literal.Side & 1;
        }

        Engine.Branching.Follow(guide);
    }

    /// <summary>The solution that the engine has just found, by vertex, and its modes.</summary>
    public (long[] Values, int[] Modes) Solution()
    {
        long[] values = _map.ToVertices(Engine.Solution);
        return (values, _clauses.ReadSolution(values));
    }

    /// <summary>
    /// Adds the rows that keep the centre's choices where nothing is free, and gives the other clauses.
    /// </summary>
    private static List<ClauseRows> Keep(ConstraintTable table, Subproblem part, List<Row> rows)
    {
        Order order = part.Centre!.Order;
        List<ClauseRows> open = [];
        foreach ((int index, ClauseRows clause) in table.Clauses.Index())
        {
            if (!Array.TrueForAll(clause.Alternatives, row => part.Keeps(row.From) && part.Keeps(row.To)))
            {
                open.Add(clause);
            }
            else if (!table.NamesAbsent(clause.Alternatives, order.Modes))
            {
                rows.Add(clause.Alternatives[order.Alternatives[index]]);
            }
        }

        foreach (
            ActivityRows activity in table.Activities.Values.Where(activity =>
                activity.HasChoice && part.Keeps(activity.Start)
            )
        )
        {
            int mode = order.Modes[activity.Start];
            rows.Add(activity.DurationRow(mode));
            rows.AddRange(mode == ActivityRows.Absent ? [Row.Arc(0, activity.Start, 0)] : []);
        }

        List<Handover> handovers = [];
        table.Resources.ForEach(resource =>
            Chaining.TryAdd(table, resource, part.Centre.Values.AsSpan(1), order.Modes, handovers, task =>
                part.Keeps(task.Vertex)
            )
        );

        // Without the tasks between them, two others may be nearer than their set-up.
        rows.AddRange(
            handovers.Select(handover => handover.Arc).Where(arc => arc.HoldsAt(part.Centre.Values.AsSpan(1)))
        );
        return open;
    }

    private List<CostTerm> TermsOf(Shop shop, CostModel costs)
    {
        SystemView view = shop.Table.View;
        List<CostTerm> terms = [];
        void Add(Edge? edge, long price, bool isHinge)
        {
            if (edge is (int tail, int head, long length, _, _, _) && price > 0 && tail != head)
            {
                terms.Add(new CostTerm(tail, head, length, price, isHinge));
            }
            else if (edge is { Length: long constant })
            {
                _constant += Math.BigMul(isHinge ? Math.Max(0, -constant) : -constant, price);
            }
        }

        foreach ((Variable variable, long weight) in costs.Weights)
        {
            Add(_map.EdgeOf(new Row(0, variable.Vertex, 0, 0), weight > 0 ? 0 : 1), Math.Abs(weight), isHinge: false);
        }

        foreach (Preference preference in costs.Preferences.Span)
        {
            Row row = view.ToRow(preference.Constraint);
            Add(_map.EdgeOf(row, 0), preference.AbovePrice, isHinge: true);
            Add(_map.EdgeOf(row, 1), preference.BelowPrice, isHinge: true);
        }

        foreach (
            ActivityRows activity in shop.Table.Activities.Values.Where(activity => activity.SkipPrice is not null)
        )
        {
            // The literal's truth, as 0 or 1, is its bound plus 1 less its side.
            Literal absent = _clauses.RunsIn(activity.Start, ActivityRows.Absent);
            long length = absent.Variable == 0 ? (absent == Literal.True ? -1 : 0) : -1 - absent.Bound;
            Add(
                (absent.Side & 1) == 0
                    ? new Edge(absent.Variable, 0, length, Literal.True)
                    : new Edge(0, absent.Variable, length, Literal.True),
                activity.SkipPrice!.Value,
                isHinge: false
            );
        }

        return terms;
    }

    /// <summary>
    /// The rows that always hold with one of their solutions, by vertex, and the clauses that are left open.
    /// </summary>
    private sealed record Plain(List<Row> Rows, List<ClauseRows> Clauses, long[] Solution);
}
