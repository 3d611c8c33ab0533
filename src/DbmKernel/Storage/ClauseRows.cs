namespace DbmKernel.Storage;

/// <summary>A stored clause: the row that holds its place, and its alternatives.</summary>
internal readonly record struct ClauseRows(int Row, Row[] Alternatives)
{
    public bool HoldsAt(ReadOnlySpan<long> values)
    {
        foreach (Row alternative in Alternatives)
        {
            if (alternative.HoldsAt(values))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The place of a row's clause in a list that is in row order, or a negative number.</summary>
    public static int Find(List<ClauseRows> clauses, int row) =>
        clauses.BinarySearch(
            new ClauseRows(row, []),
            Comparer<ClauseRows>.Create(static (a, b) => a.Row.CompareTo(b.Row))
        );
}
