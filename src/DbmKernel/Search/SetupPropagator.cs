using DbmKernel.Shops;

namespace DbmKernel.Search;

/// <summary>
/// Set-up times between neighbours. The machine's own gaps hold for any two tasks, so they are only the shortest way
/// from one to the other. Where neighbours in a candidate need more, this adds the clause that says so.
/// </summary>
/// <param name="engine">The engine.</param>
/// <param name="machine">The machine, whose tasks all take time.</param>
/// <param name="setupOf">By the indexes of two tasks: the time between them if they are neighbours.</param>
/// <param name="budget">What its work is paid from.</param>
internal sealed class SetupPropagator(Engine engine, Machine machine, Func<int, int, long> setupOf, Budget budget)
    : IPropagator
{
    private readonly Interval[] _tasks = machine.Tasks;
    private readonly int[] _rows = Array.ConvertAll(machine.Tasks, task => task.Row);

    public IEnumerable<int> WakingSides => [];

    public bool Propagate() => true;

    public void Explain(Literal literal, int data, int moment, List<Literal> reasons) =>
        throw new InvalidOperationException("Its clauses explain themselves.");

    /// <summary>The machine must have accepted the values.</summary>
    public bool Accepts(long[] values)
    {
        budget.Spend(40L * _tasks.Length);
        int[] queue = Interval.Queue(_tasks, engine.Trail, values);
        bool isKept = true;
        for (int place = 1; place < queue.Length && !engine.Trail.HasConflict; place++)
        {
            Interval first = _tasks[queue[place - 1]];
            long setup = setupOf(queue[place - 1], queue[place]);
            if (first.StartAt(values) + first.Duration + setup > _tasks[queue[place]].StartAt(values))
            {
                Require(queue, place, setup);
                isKept = false;
            }
        }

        return isKept;
    }

    /// <summary>
    /// Adds: these two are a set-up apart, or one is absent, or something that keeps them neighbours is false.
    /// </summary>
    private void Require(int[] queue, int place, long setup)
    {
        budget.Spend(30L * _tasks.Length);
        (int first, int second) = (queue[place - 1], queue[place]);
        Literal?[] orders =
        [
            OrderOf(first, second),
            .. queue[..(place - 1)].Select(earlier => OrderOf(earlier, first)),
            .. queue[(place + 1)..].Select(later => OrderOf(second, later)),
        ];
        if (orders.Contains(null))
        {
            return;
        }

        IEnumerable<Literal> absences = _tasks.Select(task => !task.Presence).Where(engine.Trail.IsTrue);
        Literal[] neighbours =
        [
            _tasks[first].Presence,
            _tasks[second].Presence,
            .. orders.OfType<Literal>(),
            .. absences,
        ];
        Literal apart = engine.Orders.Implying(_tasks[first].Before(_tasks[second], setup));
        engine.Clauses.Add([apart, .. neighbours.Distinct().Select(literal => !literal)], _rows);
    }

    /// <summary>
    /// The true literal that has one task before another. If there is none yet, the search must decide one first.
    /// </summary>
    private Literal? OrderOf(int first, int second)
    {
        Literal? order = engine.Orders.Find(machine.Before(first, second));
        if (order is Literal known && engine.Trail.IsTrue(known))
        {
            return known;
        }

        if (!engine.Trail.HasConflict)
        {
            machine.Separate(engine.Orders, first, second);
        }

        return null;
    }
}
