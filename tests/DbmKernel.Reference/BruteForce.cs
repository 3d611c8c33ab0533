namespace DbmKernel.Reference;

/// <summary>Trying everything, for systems small enough to allow it.</summary>
internal static class BruteForce
{
    /// <summary>Every solution with all values within ±reach, in lexicographic order. Each starts with the origin's 0.</summary>
    public static IEnumerable<long[]> Solutions(int variables, int reach, IReadOnlyList<Inequality> constraints) =>
        Combinations([[0L], .. Enumerable.Repeat(Enumerable.Range(-reach, (2 * reach) + 1).Select(value => (long)value).ToArray(), variables)])
            .Where(x => constraints.All(constraint => constraint.HoldsAt(x)));

    /// <summary>The distances under every feasible choice of one alternative per clause. An alternative is a set of arcs.</summary>
    public static IEnumerable<Int128[][]> FeasibleChoices(int size, IEnumerable<Inequality[][]> clauses) =>
        Combinations([.. clauses]).Select(choice => Textbook.Distances(size, choice.SelectMany(arcs => arcs))).OfType<Int128[][]>();

    private static IEnumerable<T[]> Combinations<T>(T[][] options) =>
        options.Aggregate((IEnumerable<T[]>)[[]], (starts, next) => starts.SelectMany(start => next.Select(option => (T[])[.. start, option])));
}
