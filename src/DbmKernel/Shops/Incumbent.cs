using DbmKernel.Storage;

namespace DbmKernel.Shops;

/// <summary>
/// The best plan and the proved bound. It is all that the searches share, on one thread or on several.
/// </summary>
internal sealed class Incumbent(ConstraintTable table, Goal goal)
{
    private readonly Lock _gate = new();
    private volatile Candidate? _best;
    private readonly SortedSet<PlanMethod> _methods = [];
    private Int128? _bound;

    public Goal Goal => goal;

    public Candidate? Best => _best;

    /// <summary>No order scores less.</summary>
    public Int128? Bound
    {
        get
        {
            lock (_gate)
            {
                return _bound;
            }
        }
    }

    /// <summary>Rows that are infeasible by themselves, once the exact search has found some.</summary>
    public List<int>? Refutation { get; set; }

    public bool IsSettled =>
        Refutation is not null
        || (Best is Candidate best && (goal.IsAnyOrder || best.Score is null || best.Score <= Bound));

    /// <summary>Offers the order that some values, by vertex, follow or come nearest to.</summary>
    public Candidate? Offer(long[] values, int[] modes, Budget budget) =>
        Order.Of(table, values.AsSpan(1), modes) is Order order ? Offer(order, budget) : null;

    /// <summary>Judges an order, and keeps it if it is the best.</summary>
    public Candidate? Offer(Order order, Budget budget)
    {
        Candidate? plan = goal.Judge(table, order, budget);
        lock (_gate)
        {
            if (plan is not null && (_best is null || plan.Score is null || plan.Score < _best.Score))
            {
                _best = plan;
            }
        }

        return plan;
    }

    /// <summary>Takes another solution that is as good. No other thread may be running.</summary>
    public void Replace(Candidate equal) => _best = equal;

    /// <summary>The methods that have had a turn. Read it only once all threads have ended.</summary>
    public PlanMethod[] Methods => [.. _methods];

    public void NoteTurnOf(PlanMethod method)
    {
        lock (_gate)
        {
            _methods.Add(method);
        }
    }

    public void Prove(Int128? bound)
    {
        lock (_gate)
        {
            if (_bound is null || bound > _bound)
            {
                _bound = bound;
            }
        }
    }
}
