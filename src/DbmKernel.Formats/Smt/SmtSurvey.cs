namespace DbmKernel.Formats.Smt;

/// <summary>Finds in a term what must be known before it is evaluated, or even if it never is.</summary>
internal static class SmtSurvey
{
    /// <summary>The term and every list inside it.</summary>
    public static IEnumerable<SExpression> ListsIn(SExpression term)
    {
        Stack<SExpression> open = new([term]);
        while (open.TryPop(out SExpression next))
        {
            yield return next;
            foreach (SExpression item in next.Items ?? [])
            {
                if (item.Items is not null)
                {
                    open.Push(item);
                }
            }
        }
    }

    /// <summary>The pairs that a list stands for if it is a <c>distinct</c>.</summary>
    public static long PairsOf(SExpression list) =>
        list.Head == "distinct" ? (list.Items!.Length - 1L) * (list.Items.Length - 2) / 2 : 0;

    /// <summary>
    /// Whether a part of a function's body means the same outside it: no parameter or <c>let</c> reaches in.
    /// </summary>
    public static bool IsClosed(SExpression part, SExpression body, IEnumerable<string> parameters)
    {
        IEnumerable<SExpression> lets = ListsIn(body).Where(list => list.Head == "let" && Encloses(list, part));
        HashSet<string?> bound =
        [
            .. parameters,
            .. lets.SelectMany(let => let.Items![1].Items ?? []).Select(binding => binding.Head),
        ];
        return !ListsIn(part)
            .SelectMany(list => list.Items!)
            .Any(item => item.Symbol is not null && bound.Contains(item.Symbol));
    }

    private static bool Encloses(SExpression outer, SExpression inner) =>
        outer.Offset < inner.Offset && inner.Offset < outer.Offset + outer.Place.Length;
}
