namespace DbmKernel.Reference;

/// <summary>Trying everything, for systems small enough to allow it.</summary>
internal static class BruteForce
{
    /// <summary>
    /// Every solution with all values within ±reach, in lexicographic order. Each starts with the origin's 0.
    /// </summary>
    public static IEnumerable<long[]> Solutions(int variables, int reach, IReadOnlyList<Inequality> constraints)
    {
        long[] values = [.. Enumerable.Sequence<long>(-reach, reach, 1)];
        IEnumerable<long[]> points = Combinations([
            [0L],
            .. Enumerable.Repeat(values, variables),
        ]);
        return points.Where(x => constraints.All(constraint => constraint.HoldsAt(x)));
    }

    /// <summary>
    /// The distances under every feasible choice of one alternative per clause. An alternative is a set of arcs.
    /// </summary>
    public static IEnumerable<Int128[][]> FeasibleChoices(int size, IEnumerable<Inequality[][]> clauses) =>
        Combinations([.. clauses])
            .Select(choice => Textbook.Distances(size, choice.SelectMany(arcs => arcs)))
            .OfType<Int128[][]>();

    public static IEnumerable<T[]> Permutations<T>(T[] items) =>
        items.Length <= 1
            ? [items]
            : items.SelectMany(
                (first, index) =>
                    Permutations<T>([.. items[..index], .. items[(index + 1)..]]).Select(rest => (T[])[first, .. rest])
            );

    private static IEnumerable<T[]> Combinations<T>(T[][] options)
    {
        IEnumerable<T[]> starts =
        [
            [],
        ];
        foreach (T[] next in options)
        {
            starts = starts.SelectMany(_ => next, (start, option) => (T[])[.. start, option]);
        }

        return starts;
    }
}
