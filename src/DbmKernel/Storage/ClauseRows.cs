namespace DbmKernel.Storage;

/// <summary>A stored clause: the row that holds its place, and its alternatives.</summary>
internal readonly record struct ClauseRows(int Row, Row[] Alternatives)
{
    public bool HoldsAt(ReadOnlySpan<long> values) => FirstThatHolds(values) >= 0;

    /// <summary>The index of an alternative, or -1.</summary>
    public int FirstThatHolds(ReadOnlySpan<long> values)
    {
        for (int index = 0; index < Alternatives.Length; index++)
        {
            if (Alternatives[index].HoldsAt(values))
            {
                return index;
            }
        }

        return -1;
    }

    /// <summary>The place of a row's clause in a list that is in row order, or a negative number.</summary>
    public static int Find(List<ClauseRows> clauses, int row) =>
        clauses.BinarySearch(
            new ClauseRows(row, []),
            Comparer<ClauseRows>.Create(static (a, b) => a.Row.CompareTo(b.Row))
        );
}
