using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Sequencing;

/// <summary>An arc that is always in force, or only while a literal is true.</summary>
internal readonly record struct Edge(int Tail, int Head, long Length, int Literal, int Row)
{
    public const int Always = -1;
}

/// <summary>
/// A system as Booleans and edges. Boolean b has the literals 2b and 2b + 1. A clause of two alternatives is one
/// Boolean, with an alternative on each literal. A longer clause has a Boolean for each alternative.
/// </summary>
internal sealed class BooleanForm
{
    /// <summary>Encodes the given rows, or all of them.</summary>
    public BooleanForm(ConstraintTable table, List<int>? rows, bool hasObjective)
    {
        SystemView view = table.View;
        VertexCount = view.VertexCount;
        RowCount = view.Rows.Length;
        Machines = rows is null ? table.Machines : [];
        int next = 0;
        List<Row> alternativeOfLiteral = [];
        foreach (int row in rows ?? Enumerable.Range(0, view.Rows.Length))
        {
            // Taken in order, the next clause is the only one that a row can be.
            bool isNext = next < table.Clauses.Count && table.Clauses[next].Row == row;
            int clause = isNext ? next++ : -1;
            if (!isNext && rows is not null)
            {
                clause = ClauseRows.Find(table.Clauses, row);
            }
            if (clause < 0)
            {
                AddEdges(view.Rows[row], Edge.Always, row);
            }
            else
            {
                AddClause(table.Clauses[clause], alternativeOfLiteral);
            }
        }

        PlainEdgeCount = Edges.Count;
        for (int literal = 0; literal < alternativeOfLiteral.Count; literal++)
        {
            FirstEdgeOf.Add(Edges.Count);
            AddEdges(alternativeOfLiteral[literal], literal, RowOfBoolean[literal >> 1]);
        }

        FirstEdgeOf.Add(Edges.Count);
        Anchor = hasObjective ? 0 : BusiestVertex();
    }

    public int VertexCount { get; }

    public int RowCount { get; }

    /// <summary>The vertex that bounds are measured from. A file may have its own variable for time zero, and never name the origin.</summary>
    public int Anchor { get; }

    /// <summary>The plain edges first, then each literal's in turn.</summary>
    public List<Edge> Edges { get; } = [];

    public int PlainEdgeCount { get; }

    public List<int> FirstEdgeOf { get; } = [];

    public List<int> RowOfBoolean { get; } = [];

    /// <summary>For each of the user's clauses, its alternatives' literals.</summary>
    public List<int[]> Clauses { get; } = [];

    public List<Machine> Machines { get; }

    private void AddClause(ClauseRows clause, List<Row> alternativeOfLiteral)
    {
        int first = alternativeOfLiteral.Count;
        if (clause.Alternatives.Length == 2)
        {
            alternativeOfLiteral.AddRange(clause.Alternatives);
            RowOfBoolean.Add(clause.Row);
            Clauses.Add([first, first + 1]);
            return;
        }

        foreach (Row alternative in clause.Alternatives)
        {
            alternativeOfLiteral.Add(alternative);
            alternativeOfLiteral.Add(Row.Empty);
            RowOfBoolean.Add(clause.Row);
        }

        Clauses.Add([.. clause.Alternatives.Select((_, index) => first + (2 * index))]);
    }

    private void AddEdges(in Row constraint, int literal, int row)
    {
        for (int side = 0; side < 2; side++)
        {
            if (constraint.ArcOf(side) is (int tail, int head, long length and not Ticks.NoMax))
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
