using System.Runtime.CompilerServices;
using DbmKernel.Sequencing.Shops;

namespace DbmKernel.Sequencing.Exact;

/// <summary>
/// Turns a conflict or a reason into the true literals that it rests on. It notes every constraint that it meets, so
/// after a refutation the noted ones are infeasible by themselves.
/// </summary>
internal sealed class Explainer(BooleanForm form, Assignment assignment, DifferencePropagator differences)
{
    private readonly bool[] _usedBooleans = new bool[form.RowsOfBoolean.Count];
    private readonly bool[] _usedRows = new bool[form.RowCount];

    /// <summary>Each explanation is appended here. A conflict's starts the list afresh.</summary>
    public List<int> Literals { get; } = [];

    /// <summary>Counts the conflicts, and dates the use of clauses.</summary>
    public long Conflicts { get; private set; }

    /// <summary>False once an order is known, since a refutation then only says that none is better.</summary>
    public bool WantsRows { get; set; } = true;

    public void StartConflict()
    {
        Conflicts++;
        Literals.Clear();
    }

    public void ClauseConflict(WatchedClause clause)
    {
        StartConflict();
        AddNegations(clause, skip: 0);
    }

    public void MisfitConflict(in Reason misfit)
    {
        StartConflict();
        AddEdge(misfit.Edge);
        AddMisfit(misfit);
    }

    public void CycleConflict(BoundTrail trail, int end, int newEdge)
    {
        StartConflict();
        AddEdge(newEdge);
        for (int change = end; trail[change].Edge != newEdge; change = trail[change].Cause)
        {
            AddEdge(trail[change].Edge);
        }
    }

    public void AddReasonOf(int literal)
    {
        ref readonly Reason reason = ref assignment.ReasonOf(literal);
        if (reason.Clause is not null)
        {
            AddNegations(reason.Clause, skip: 1);
        }
        else if (reason.Edge != Reason.NoEdge)
        {
            AddMisfit(reason);
        }
    }

    /// <summary>
    /// Adds why a vertex's distance is at most <c>bound + slack</c>, and gives the slack that is left. At each step it
    /// takes the oldest change that is good enough, which makes for short clauses that apply widely.
    /// </summary>
    public long AddBound(BoundTrail trail, int vertex, long bound, long slack)
    {
        // At the root even the oldest root change is wanted, or a fact could be explained by one that followed from it.
        int rootCount = differences.RootCountOf(trail);
        int oldest = assignment.Level == 0 ? 0 : rootCount;
        int change = trail.LastChangeOf(vertex);
        while (true)
        {
            while (
                change >= oldest
                && trail[change].Earlier != BoundTrail.NoChange
                && trail[change].OldDistance <= bound + slack
            )
            {
                change = trail[change].Earlier;
            }

            slack += bound - trail[change].Distance;
            if (change < rootCount)
            {
                NoteRootChange(trail, change);
                return slack;
            }

            AddEdge(trail[change].Edge);
            change = trail[change].Cause;
            bound = trail[change].Distance;
        }
    }

    /// <summary>Notes that a proof rests on some tasks of a machine not overlapping.</summary>
    public void NoteTasks(Resource resource, List<int> tasks)
    {
        foreach (int row in WantsRows ? form.Shop.RowsBehind(resource, tasks) : [])
        {
            NoteRow(row);
        }
    }

    /// <summary>After a conflict at the root: the rows that the whole refutation used, in rising order.</summary>
    public List<int> UsedRows()
    {
        for (int position = assignment.Count - 1; position >= 0; position--)
        {
            if (_usedBooleans[assignment[position] >> 1])
            {
                AddReasonOf(assignment[position]);
            }
        }

        IEnumerable<int> plainRows = Enumerable.Range(0, _usedRows.Length).Where(row => _usedRows[row]);
        IEnumerable<int> clauseRows = form
            .RowsOfBoolean.Where((rows, boolean) => _usedBooleans[boolean] && rows.One != BooleanForm.NoRow)
            .SelectMany(rows => new[] { rows.One, rows.Other });
        return [.. plainRows.Union(clauseRows).Order()];
    }

    private void NoteRow(int row) => _usedRows[row] = true;

    private void AddNegations(WatchedClause clause, int skip)
    {
        clause.LastUsed = Conflicts;
        if (clause.Row != BooleanForm.NoRow)
        {
            NoteRow(clause.Row);
        }
        foreach (int literal in clause.Literals.AsSpan(skip))
        {
            Add(literal ^ 1);
        }
    }

    private void AddMisfit(in Reason misfit)
    {
        ref readonly Edge edge = ref differences.Edges[misfit.Edge];
        long slack = (long)
            Int128.Min(-1 - (Int128)misfit.TailBound - edge.Length - misfit.HeadBound, Limits.MaxConstant);
        long slackLeft = AddBound(differences.Upper, edge.Tail, misfit.TailBound, slack);
        AddBound(differences.Lower, edge.Head, misfit.HeadBound, slackLeft);
    }

    private void NoteRootChange(BoundTrail trail, int change)
    {
        while (change != BoundTrail.NoChange)
        {
            bool isNews = trail.MarkUsed(change);
            if (!isNews || trail[change].Edge == Reason.NoEdge)
            {
                return;
            }

            AddEdge(trail[change].Edge);
            change = trail[change].Cause;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddEdge(int edge)
    {
        ref readonly Edge used = ref differences.Edges[edge];
        if (used.Literal != Edge.Always)
        {
            Add(used.Literal);
        }
        else
        {
            NoteRow(used.Row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int literal)
    {
        _usedBooleans[literal >> 1] = true;
        Literals.Add(literal);
    }
}
