using System.Runtime.CompilerServices;
using DbmKernel.Sequencing.Shops;
using DbmKernel.Support;

namespace DbmKernel.Sequencing.Local;

/// <summary>
/// Lowers the cost of one queue, a stretch at a time: the tasks on either side stay, and those within are reordered by
/// threshold accepting (Dueck and Scheuer 1990). So a move takes the same time however long the queue is.
/// </summary>
internal sealed class RunwaySearch(Runway runway, Standing standing, long seed, Budget budget) : ISearcher
{
    private const int ShortestStretch = 8;
    private const int LongestStretch = 36;
    private const int MovesPerTask = 60;
    private const int FarthestMove = 6;

    private readonly SplitMix _random = new(seed);
    private Plan? _known;
    private long[] _values = [];
    private int[] _queue = [];

    public void RunUntil(long spent)
    {
        if (!ReferenceEquals(standing.Best, _known))
        {
            _known = standing.Best!;
            _values = [.. _known.Values];
            _queue = runway.QueueAt(_values);
        }

        bool isCheaper = false;
        while (budget.Spent < spent)
        {
            int length = Pick(ShortestStretch, LongestStretch);
            int first = Pick(-length / 2, runway.Count - 2);
            isCheaper |= Improve(Math.Max(first, 0), Math.Min(first + length, runway.Count));
        }

        if (isCheaper)
        {
            standing.Offer(_values, budget);
        }
    }

    private static void Shift(int[] queue, int from, int to)
    {
        int moved = queue[from];
        int step = Math.Sign(to - from);
        for (int place = from; place != to; place += step)
        {
            queue[place] = queue[place + step];
        }

        queue[to] = moved;
    }

    private int Pick(int low, int high) => (int)_random.Between(low, high);

    private long TimeAt(int place) => _values[runway.NodeOf(_queue[place])];

    private bool Improve(int first, int end)
    {
        int[] tasks = _queue[first..end];
        long epoch = TimeAt(first);
        budget.Spend(6L * tasks.Length * tasks.Length);
        Lander[] landers = Array.ConvertAll(tasks, task => LanderOf(task, first, end));
        long[] gaps = [.. tasks.SelectMany(one => tasks.Select(other => one == other ? 0 : runway.GapOf(one, other)))];
        var timer = new QueueTimer(landers, gaps);
        int[] queue = [.. Enumerable.Range(0, tasks.Length)];
        double before = timer.CostOf(queue, [.. queue.Select(index => TimeAt(first + index) - epoch)]);
        double usualLoss =
            landers.Average(lander => lander.Hinges.Sum(hinge => (double)hinge.Price) + Math.Abs(lander.Slope))
            * gaps.Average(gap => (double)gap);
        Anneal(timer, queue, usualLoss * Pick(1, 30) / 20);
        double after = timer.Time(queue);
        for (int place = 0; after <= before && place < queue.Length; place++)
        {
            _queue[first + place] = tasks[queue[place]];
            _values[runway.NodeOf(_queue[first + place])] = timer.Times[place] + epoch;
        }

        return after < before;
    }

    /// <summary>A task between the ones that stay, with times counted from the start of the stretch.</summary>
    private Lander LanderOf(int task, int first, int end)
    {
        long epoch = TimeAt(first);
        long reach = LongestStretch * runway.LongestGap;
        long earliest = Math.Max(runway.EarliestOf(task), epoch - reach);
        long latest = Math.Min(runway.LatestOf(task), TimeAt(end - 1) + reach);
        for (int place = first - 1; place >= 0 && TimeAt(place) + runway.LongestGap > earliest; place--)
        {
            earliest = Math.Max(earliest, TimeAt(place) + runway.GapOf(_queue[place], task));
        }

        for (int place = end; place < runway.Count && TimeAt(place) - runway.LongestGap < latest; place++)
        {
            latest = Math.Min(latest, TimeAt(place) - runway.GapOf(task, _queue[place]));
        }

        int node = runway.NodeOf(task);
        Hinge[] hinges = Array.ConvertAll(runway.Costs.Hinges[node], hinge => hinge with { Time = hinge.Time - epoch });
        return new Lander(earliest - epoch, latest - epoch, runway.Costs.Slopes[node], hinges);
    }

    /// <summary>
    /// Leaves the best queue that it met. The loss that a move may bring falls from a threshold to 0.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void Anneal(QueueTimer timer, int[] best, double threshold)
    {
        int[] current = [.. best];
        int[] tried = [.. best];
        double currentCost = timer.Time(current);
        double bestCost = currentCost;
        int moves = MovesPerTask * best.Length;
        for (int left = moves; left > 0; left--)
        {
            budget.Spend(10 + (5L * best.Length));
            current.CopyTo(tried, 0);
            int from = Pick(0, best.Length - 1);
            int reach = Pick(1, FarthestMove);
            int to = Math.Clamp(from + ((left & 1) == 0 ? reach : -reach), 0, best.Length - 1);
            if ((left & 2) == 0)
            {
                Shift(tried, from, to);
            }
            else
            {
                (tried[from], tried[to]) = (tried[to], tried[from]);
            }

            double cost = timer.Time(tried);
            if (cost <= currentCost + (threshold * left / moves * Pick(0, 16) / 16))
            {
                (current, tried) = (tried, current);
                currentCost = cost;
            }

            if (currentCost < bestCost)
            {
                current.CopyTo(best, 0);
                bestCost = currentCost;
            }
        }
    }
}
