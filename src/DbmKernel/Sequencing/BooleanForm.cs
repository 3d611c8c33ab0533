using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Sequencing;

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
    private readonly bool[] _isSwitch;
    private readonly Atoms? _atoms;

    /// <summary>Encodes the given rows, or all of them.</summary>
    public BooleanForm(ConstraintTable table, bool[] isSwitch, List<int>? rows, bool hasObjective)
    {
        _isSwitch = isSwitch;
        VertexCount = table.VertexCount;
        RowCount = table.RowCount;
        Machines = rows is null ? table.Machines : [];
        List<ClauseRows> clauses = rows is null ? table.Clauses : ClausesAmong(table, rows);
        _atoms = AtomsIfFormula(clauses, isSwitch);
        foreach (int row in rows ?? Enumerable.Range(0, RowCount))
        {
            AddPlain(table.View.Rows[row], row);
        }

        foreach (ClauseRows clause in clauses)
        {
            AddClause(clause);
        }

        PlainEdgeCount = Edges.Count;
        for (int literal = 0; literal < _alternativeOfLiteral.Count; literal++)
        {
            FirstEdgeOf.Add(Edges.Count);
            AddEdges(_alternativeOfLiteral[literal], literal, NoRow);
        }

        FirstEdgeOf.Add(Edges.Count);
        Anchor = hasObjective ? 0 : BusiestVertex();
    }

    public int VertexCount { get; }

    public int RowCount { get; }

    /// <summary>
    /// The vertex that bounds are measured from. A file may have its own variable for time zero, and never name the
    /// origin.
    /// </summary>
    public int Anchor { get; }

    /// <summary>The plain edges first, then each literal's in turn.</summary>
    public List<Edge> Edges { get; } = [];

    public int PlainEdgeCount { get; }

    public List<int> FirstEdgeOf { get; } = [];

    /// <summary>The row of the pair that a Boolean stands for, or <see cref="NoRow"/> for an atom.</summary>
    public List<int> RowOfBoolean { get; } = [];

    /// <summary>For each of the user's clauses, its alternatives' literals.</summary>
    public List<int[]> Clauses { get; } = [];

    /// <summary>The rows that the Booleans do not satisfy by themselves, each with its distinct literals.</summary>
    public List<(int Row, int[] Literals)> Demands { get; } = [];

    public List<Machine> Machines { get; }

    private static List<ClauseRows> ClausesAmong(ConstraintTable table, List<int> rows)
    {
        IEnumerable<int> places = rows.Select(row => ClauseRows.Find(table.Clauses, row));
        return [.. places.Where(place => place >= 0).Select(place => table.Clauses[place])];
    }

    private static Atoms? AtomsIfFormula(List<ClauseRows> clauses, bool[] isSwitch)
    {
        if (!isSwitch.Contains(true) && clauses.TrueForAll(clause => clause.Alternatives.Length == 2))
        {
            return null;
        }

        var atoms = new Atoms();
        foreach (Row alternative in clauses.SelectMany(clause => clause.Alternatives))
        {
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
            AddBoolean(first, second, clause.Row);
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
        int literal = _atoms!.LiteralOf(alternative, offered: RowOfBoolean.Count);
        if (literal >= _alternativeOfLiteral.Count)
        {
            AddBoolean(Row.Empty, Row.Empty, NoRow);
        }

        if (!_isSwitch[alternative.To])
        {
            _alternativeOfLiteral[literal] = alternative;
        }

        return literal;
    }

    private void AddBoolean(in Row whenTrue, in Row whenFalse, int row)
    {
        _alternativeOfLiteral.Add(whenTrue);
        _alternativeOfLiteral.Add(whenFalse);
        RowOfBoolean.Add(row);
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

    private int BusiestVertex()
    {
        int[] degrees = new int[VertexCount];
        foreach (Edge edge in Edges.Take(PlainEdgeCount))
        {
            degrees[edge.Tail]++;
            degrees[edge.Head]++;
        }

        return degrees[0] > 0 ? 0 : Array.IndexOf(degrees, degrees.Max());
    }
}
