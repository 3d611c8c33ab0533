using DbmKernel.Shops;

namespace DbmKernel.Search;

/// <summary>
/// The complete search for any order or, once there is one, for a better. What it learns stays true, since the cap only
/// tightens.
/// </summary>
internal sealed class CompleteSearch(Shop shop, Incumbent incumbent, Subproblem part, long seed, Budget budget)
    : ISearcher
{
    private ShopSearch? _search;
    private Candidate? _capped;

    public PlanMethod Method => PlanMethod.ClauseLearning;

    public void RunUntil(long spent)
    {
        while (!incumbent.IsSettled && (!part.NamesRows || incumbent.Best is null))
        {
            _search ??= ShopSearch.Of(shop, incumbent.Goal, part, seed, budget);
            if (
                _search is not null
                && !part.NamesRows
                && incumbent.Best is Candidate best
                && !ReferenceEquals(best, _capped)
            )
            {
                _capped = best;
                _search.Follow(best);
                _search.Cap(best.Score!.Value - 1);
            }

            switch (_search is null ? false : _search.Engine.RunUntil(spent))
            {
                case null:
                    incumbent.Prove(
                        _search!.RootBound is Int128 bound ? Int128.Min(bound, _capped?.Score ?? bound) : null
                    );
                    return;
                case true:
                    Offer(_search!);
                    break;
                case false when part.NamesRows:
                    incumbent.Refutation = RefutedRows();
                    break;
                case false:
                    incumbent.Prove((_capped ?? incumbent.Best)!.Score);
                    break;
            }
        }
    }

    private void Offer(ShopSearch search)
    {
        (long[] values, int[] modes) = search.Solution();
        if (incumbent.Offer(values, modes, budget) is not Candidate found || found.Score >= _capped?.Score)
        {
            throw new InvalidOperationException("The search found a solution that does not hold.");
        }
    }

    /// <summary>An extra row follows from the system as a whole, and from no part that could be named.</summary>
    private List<int> RefutedRows()
    {
        List<int>? used = _search?.Engine.UsedRows();
        return used is [.., int last] && last < shop.Table.RowCount
            ? used
            :
            [
                .. Enumerable
                    .Range(0, shop.Table.RowCount)
                    .Where(row =>
                        shop.Table.Tasks.ContainsKey(row)
                        || shop.Table.AlternativesOf(row) is not [{ HasMin: false, HasMax: false }]
                    ),
            ];
    }
}
