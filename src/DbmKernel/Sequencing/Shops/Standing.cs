using DbmKernel.Storage;

namespace DbmKernel.Sequencing.Shops;

/// <summary>
/// The best plan and the proved bound. It is all that the searches share, on one thread or on several.
/// </summary>
internal sealed class Standing(Shop shop, Goal goal)
{
    private readonly Lock _gate = new();
    private volatile Plan? _best;
    private Int128? _bound;

    public Goal Goal => goal;

    public Plan? Best => _best;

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
        Refutation is not null || (Best is Plan best && (goal.IsAnyOrder || best.Score is null || best.Score <= Bound));

    /// <summary>Offers the order that some values follow, which are by node.</summary>
    public Plan? Offer(long[] valueOfNode, Budget budget) =>
        Offer(Order.Of(shop.Table, shop.Groups.Spread(valueOfNode).AsSpan(1)), budget);

    /// <summary>Judges an order, and keeps it if it is the best.</summary>
    public Plan? Offer(Order order, Budget budget)
    {
        Plan? plan = goal.Judge(shop.Table, order, budget);
        lock (_gate)
        {
            if (plan is not null && (_best is null || plan.Score is null || plan.Score < _best.Score))
            {
                _best = plan;
            }
        }

        return plan;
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
