using DbmKernel.Graph;
using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Ordering;

/// <summary>
/// Among equally good orders, seeks one in which no variable is later and some are earlier. A project tool starts each
/// task as early as its links allow, and so should a table whose summaries need alternatives.
/// </summary>
internal sealed class LeftShift(ConstraintTable table, Incumbent incumbent, Budget budget)
{
    public void Run()
    {
        while (incumbent.Best is Candidate best)
        {
            int[] alternatives = [.. table.Clauses.Select(clause => clause.Roomiest(best.Values.AsSpan(1)))];
            long[] least = LeastValues(best.Order with { Alternatives = alternatives });
            foreach ((int index, ClauseRows clause) in table.Clauses.Index().Where(entry => IsMinimum(entry.Item)))
            {
                alternatives[index] = clause.Nearest(least.AsSpan(1));
            }

            Candidate? shifted = incumbent.Goal.Judge(table, best.Order with { Alternatives = alternatives }, budget);
            if (
                shifted is null
                || shifted.Values.SequenceEqual(best.Values)
                || shifted.Values.Zip(best.Values).Any(pair => pair.First > pair.Second)
            )
            {
                return;
            }

            incumbent.Replace(shifted);
        }
    }

    /// <summary>Whether a clause says that one variable is at least the least of several terms.</summary>
    private static bool IsMinimum(ClauseRows clause) =>
        Array.TrueForAll(clause.Alternatives, row =>
            row is { HasMin: true, HasMax: false } && row.To == clause.Alternatives[0].To
        );

    /// <summary>
    /// Such clauses have a least solution. Each round raises their variables to the least term so far.
    /// </summary>
    private long[] LeastValues(Order order)
    {
        ConstraintTable relaxed = order.Apply(table);
        List<ClauseRows> minima = table.Clauses.FindAll(IsMinimum);
        minima.ForEach(clause => relaxed.Rewrite(clause.Row, Row.Empty));
        long[] values = new long[table.VertexCount];
        bool hasRisen = true;
        for (int round = 0; hasRisen && round <= minima.Count; round++)
        {
            budget.Spend(25L * table.RowCount);
            ExtremeSolution.Find(relaxed.View.Rows, values, latest: false, budget.Cancellation);
            hasRisen = false;
            foreach ((int row, Row[] terms) in minima)
            {
                long floor = terms.Min(term => values[term.From] + term.Min);
                if (floor > values[terms[0].To] && Math.Abs(floor) <= Limits.MaxConstant)
                {
                    relaxed.Rewrite(row, new Row(0, terms[0].To, floor, Ticks.NoMax));
                    hasRisen = true;
                }
            }
        }

        return values;
    }
}
