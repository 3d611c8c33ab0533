namespace DbmKernel.Storage;

/// <summary>A stored clause: the row that holds its place, and its alternatives.</summary>
internal readonly record struct ClauseRows(int Row, Row[] Alternatives)
{
    /// <summary>
    /// The index of the first alternative that holds or, if none does, of the one that is missed by least.
    /// </summary>
    public int Nearest(ReadOnlySpan<long> values)
    {
        int nearest = 0;
        ulong least = ulong.MaxValue;
        for (int index = 0; index < Alternatives.Length && least > 0; index++)
        {
            ulong miss = Alternatives[index].MissAt(values);
            (nearest, least) = miss < least ? (index, miss) : (nearest, least);
        }

        return nearest;
    }

    /// <summary>The index of the alternative that holds by the widest margin.</summary>
    public int Roomiest(ReadOnlySpan<long> values)
    {
        (int Index, Int128 Room) best = (0, Int128.MinValue);
        foreach ((int index, Row row) in Alternatives.Index())
        {
            Int128 difference =
                (Int128)(row.To == 0 ? 0 : values[row.To - 1]) - (row.From == 0 ? 0 : values[row.From - 1]);
            var room = Int128.Min(
                row.HasMin ? difference - row.Min : long.MaxValue,
                row.HasMax ? row.Max - difference : long.MaxValue
            );
            best = room > best.Room ? (index, room) : best;
        }

        return best.Index;
    }

    /// <summary>The place of a row's clause in a list that is in row order, or a negative number.</summary>
    public static int Find(List<ClauseRows> clauses, int row) =>
        clauses.BinarySearch(
            new ClauseRows(row, []),
            Comparer<ClauseRows>.Create(static (a, b) => a.Row.CompareTo(b.Row))
        );
}
