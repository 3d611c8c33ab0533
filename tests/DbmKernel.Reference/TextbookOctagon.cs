namespace DbmKernel.Reference;

/// <summary>The tight closure of Bagnara, Hill and Zaffanella (2008).</summary>
internal static class TextbookOctagon
{
    /// <summary>The row and column of +x (for i) or -x (for -i).</summary>
    public static int Vertex(int signedIndex) => (2 * (Math.Abs(signedIndex) - 1)) + (signedIndex < 0 ? 1 : 0);

    /// <summary>The tightly closed matrix, or null if there is no integer solution.</summary>
    public static Int128[][]? Close(int variables, IEnumerable<Inequality> constraints)
    {
        Int128[][]? m = Textbook.Distances(2 * variables, constraints.SelectMany(ArcsOf));
        if (m is null)
        {
            return null;
        }
        for (int i = 0; i < m.Length; i++)
        {
            for (int j = 0; j < m.Length; j++)
            {
                if (m[i][i ^ 1] != Textbook.Infinity && m[j ^ 1][j] != Textbook.Infinity)
                {
                    m[i][j] = Int128.Min(m[i][j], (m[i][i ^ 1] >> 1) + (m[j ^ 1][j] >> 1));
                }
            }
        }

        bool hasNegativeCycle = m.Where((row, i) => row[i] < 0).Any();
        return hasNegativeCycle ? null : m;
    }

    private static Inequality[] ArcsOf(Inequality c) =>
        c switch
        {
            { From: 0 } => [new(Vertex(-c.To), Vertex(c.To), 2 * c.Length)],
            { To: 0 } => [new(Vertex(c.From), Vertex(-c.From), 2 * c.Length)],
            _ => [new(Vertex(c.From), Vertex(c.To), c.Length), new(Vertex(-c.To), Vertex(-c.From), c.Length)],
        };
}
