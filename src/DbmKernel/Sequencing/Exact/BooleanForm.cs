using DbmKernel.Sequencing.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Sequencing.Exact;

/// <summary>An arc that is always in force, or only while a literal is true.</summary>
internal readonly record struct Edge(int Tail, int Head, long Length, int Literal, int Row)
{
    public const int Always = -1;
}

/// <summary>
/// A system as Booleans and edges. Boolean b has the literals 2b and 2b + 1. A pair of alternatives is one Boolean,
/// with an alternative on each literal. Where a system has switches or longer clauses, it is a formula whose atoms
/// recur: each atom is then a Boolean, and only a pair that shares nothing keeps one of its own.
/// </summary>
internal sealed class BooleanForm
{
    public const int NoRow = -1;

    private readonly List<Row> _alternativeOfLiteral = [];
    private readonly Dictionary<long, int> _literalOfTasks = [];
    private readonly bool[] _isSwitch;
    private readonly Atoms? _atoms;

    /// <summary>Encodes a shop.</summary>
    /// <param name="shop">The shop.</param>
    /// <param name="framing">How it is put.</param>
    /// <param name="plainSolution">A solution of the rows that leave no choice.</param>
    /// <param name="pairs">The pairs of tasks on stated machines that get a Boolean.</param>
    /// <param name="budget">What this is paid from.</param>
    public BooleanForm(
        Shop shop,
        Framing framing,
        long[] plainSolution,
        List<(MachineTask, MachineTask)> pairs,
        Budget budget
    )
    {
        ConstraintTable table = shop.Table;
        Shop = shop;
        PlainSolution = plainSolution;
        Anchor = framing.Anchor;
        _isSwitch = Switches.Find(table);
        _isSwitch[framing.Objective ?? 0] = false;
        RowCount = table.RowCount + framing.ExtraRows.Count;
        _atoms = AtomsIfFormula(table.Clauses, _isSwitch, budget);
        for (int row = 0; row < RowCount; row++)
        {
            budget.Spend(4);
            AddPlain(row < table.RowCount ? table.View.Rows[row] : framing.ExtraRows[row - table.RowCount], row);
        }

        foreach (ClauseRows clause in table.Clauses)
        {
            budget.Spend(30);
            AddClause(clause);
        }

        foreach ((MachineTask one, MachineTask other) in pairs)
        {
            budget.Spend(30);
            _literalOfTasks[KeyOf(one, other)] = _alternativeOfLiteral.Count;
            AddBoolean(one.Before(other), other.Before(one), (one.Row, other.Row));
        }

        PlainEdgeCount = Edges.Count;
        for (int literal = 0; literal < _alternativeOfLiteral.Count; literal++)
        {
            budget.Spend(10);
            FirstEdgeOf.Add(Edges.Count);
            AddEdges(_alternativeOfLiteral[literal], literal, NoRow);
        }

        FirstEdgeOf.Add(Edges.Count);
    }

    public Shop Shop { get; }

    public int VertexCount => Shop.VertexCount;

    /// <summary>A solution of the plain edges, by vertex.</summary>
    public long[] PlainSolution { get; }

    public int RowCount { get; }

    /// <inheritdoc cref="Framing.Anchor"/>
    public int Anchor { get; }

    /// <summary>The plain edges first, then each literal's in turn.</summary>
    public List<Edge> Edges { get; } = [];

    public int PlainEdgeCount { get; }

    public List<int> FirstEdgeOf { get; } = [];

    /// <summary>
    /// The rows that ask for a Boolean's choice: those of two tasks, a clause's twice, or <see cref="NoRow"/> for an
    /// atom.
    /// </summary>
    public List<(int One, int Other)> RowsOfBoolean { get; } = [];

    /// <summary>For each of the user's clauses, its alternatives' literals.</summary>
    public List<int[]> Clauses { get; } = [];

    /// <summary>The rows that the Booleans do not satisfy by themselves, each with its distinct literals.</summary>
    public List<(int Row, int[] Literals)> Demands { get; } = [];

    /// <summary>The literal that has one task of a machine go before another, if they have a Boolean.</summary>
    public int? LiteralOf(Resource resource, int first, int second)
    {
        MachineTask one = resource.Tasks[first];
        MachineTask other = resource.Tasks[second];
        if (resource.Stated is null)
        {
            Separation separation = Shop.Separations[resource.SeparationOf(first, second)].From(one.Vertex);
            return Clauses[separation.Clause][separation.Alternative];
        }

        if (_literalOfTasks.TryGetValue(KeyOf(one, other), out int literal))
        {
            return literal;
        }

        return _literalOfTasks.TryGetValue(KeyOf(other, one), out literal) ? literal ^ 1 : null;
    }

    private long KeyOf(in MachineTask first, in MachineTask second) => ((long)first.Row * RowCount) + second.Row;

    private static Atoms? AtomsIfFormula(List<ClauseRows> clauses, bool[] isSwitch, Budget budget)
    {
        if (!isSwitch.Contains(true) && clauses.TrueForAll(clause => clause.Alternatives.Length == 2))
        {
            return null;
        }

        var atoms = new Atoms();
        foreach (Row alternative in clauses.SelectMany(clause => clause.Alternatives))
        {
            budget.Spend(20);
            atoms.Count(alternative);
        }

        return atoms;
    }

    private void AddPlain(in Row constraint, int row)
    {
        if (_isSwitch[constraint.To] && Switches.IsSetting(constraint))
        {
            Demands.Add((row, [LiteralOf(constraint)]));
        }
        else
        {
            AddEdges(constraint, Edge.Always, row);
        }
    }

    private void AddClause(ClauseRows clause)
    {
        if (clause.Alternatives is [Row first, Row second] && StandsAlone(first) && StandsAlone(second))
        {
            int literal = _alternativeOfLiteral.Count;
            AddBoolean(first, second, (clause.Row, clause.Row));
            Clauses.Add([literal, literal + 1]);
            return;
        }

        int[] literals = Array.ConvertAll(clause.Alternatives, LiteralOf);
        Clauses.Add(literals);
        HashSet<int> distinct = [.. literals];
        bool alwaysHolds = literals.Any(literal => distinct.Contains(literal ^ 1));
        if (!alwaysHolds)
        {
            Demands.Add((clause.Row, [.. literals.Distinct()]));
        }
    }

    private bool StandsAlone(in Row alternative) =>
        _atoms is null || !(_isSwitch[alternative.To] || _atoms.IsShared(alternative));

    /// <summary>
    /// A literal gets its edges only if some clause wants it true, so an atom that is false may hold anyway.
    /// </summary>
    private int LiteralOf(Row alternative)
    {
        int literal = _atoms!.LiteralOf(alternative, offered: RowsOfBoolean.Count);
        if (literal >= _alternativeOfLiteral.Count)
        {
            AddBoolean(Row.Empty, Row.Empty, (NoRow, NoRow));
        }

        if (!_isSwitch[alternative.To])
        {
            _alternativeOfLiteral[literal] = alternative;
        }

        return literal;
    }

    private void AddBoolean(in Row whenTrue, in Row whenFalse, (int, int) rows)
    {
        _alternativeOfLiteral.Add(whenTrue);
        _alternativeOfLiteral.Add(whenFalse);
        RowsOfBoolean.Add(rows);
    }

    private void AddEdges(in Row constraint, int literal, int row)
    {
        for (int side = 0; side < 2; side++)
        {
            (int tail, int head, long length) = constraint.ArcOf(side);
            if (length != Ticks.NoMax)
            {
                Edges.Add(new Edge(tail, head, length, literal, row));
            }
        }
    }
}
