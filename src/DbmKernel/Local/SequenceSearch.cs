using System.Runtime.CompilerServices;
using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Local;

/// <summary>
/// Lowers the cost of one machine's queue, a stretch at a time: all else stays, and the tasks within are reordered by
/// threshold accepting (Dueck and Scheuer 1990). So a move takes the same time however long the queue is.
/// </summary>
/// <param name="structure">The shop.</param>
/// <param name="costs">What each node costs.</param>
/// <param name="resources">The machines to work on, each in turn.</param>
/// <param name="incumbent">The best solution so far.</param>
/// <param name="seed">Breaks ties.</param>
/// <param name="budget">What its work is paid from.</param>
internal sealed class SequenceSearch(
    ShopStructure structure,
    NodeCosts costs,
    ShopResource[] resources,
    Incumbent incumbent,
    long seed,
    Budget budget
) : ISearcher
{
    private const int ShortestStretch = 8;
    private const int LongestStretch = 36;
    private const int MovesPerTask = 60;
    private const int FarthestMove = 6;

    private readonly SplitMix _random = new(seed);
    private Candidate? _known;
    private int _turns;
    private SingleMachine? _machine;

    /// <summary>By node: the rows, other than this machine's own, that tie it to others in the best solution.</summary>
    private ILookup<int, Row>? _ties;
    private long[] _values = [];
    private int[] _queue = [];

    public PlanMethod Method => PlanMethod.SequenceSearch;

    private SingleMachine Machine => _machine!;

    public void RunUntil(long spent)
    {
        if (!ReferenceEquals(incumbent.Best, _known) || resources.Length > 1)
        {
            Load(incumbent.Best!, resources[_turns++ % resources.Length]);
        }

        bool isCheaper = false;
        while (_machine is not null && budget.Spent < spent)
        {
            int length = Pick(ShortestStretch, LongestStretch);
            int first = Pick(-length / 2, Machine.Count - 2);
            isCheaper |= Improve(Math.Max(first, 0), Math.Min(first + length, Machine.Count));
        }

        if (isCheaper)
        {
            structure.Offer(incumbent, _values, _known!.Order.Modes, budget);
            _known = null;
        }
    }

    private void Load(Candidate best, ShopResource resource)
    {
        Shop shop = structure.Shop;
        budget.Spend(5L * shop.Table.RowCount);
        _known = best;
        _values = [.. best.Values];
        _machine = SingleMachine.Of(shop, structure.Precedences, costs, resource, best.Order.Modes);
        _queue = _machine?.QueueAt(_values) ?? [];

        bool[] isOwn = new bool[shop.Table.Clauses.Count];
        Array.ForEach(resource.Pairs, pairs =>
            Array.ForEach(pairs, pair => isOwn[shop.Separations[pair].Clause] = true)
        );
        IEnumerable<Row> alternatives = shop
            .Table.Clauses.Where((_, index) => !isOwn[index])
            .Select(clause => clause.Alternatives[clause.Nearest(best.Values.AsSpan(1))]);
        HashSet<int> ownRows = [.. resource.Stated is null ? [] : resource.Tasks.Select(task => task.Row)];
        IEnumerable<Row> handovers = best
            .Order.Handovers.Where(handover => !ownRows.Contains(handover.Row) || handover.Arc.From == 0)
            .Select(handover => handover.Arc);
        IEnumerable<Row> lags = Enumerable
            .Range(0, _machine?.Count ?? 0)
            .Select(task => Machine.NodeOf(task))
            .SelectMany(LagsOf);
        _ties = alternatives
            .Concat(handovers)
            .Select(row => shop.Groups.OnNodes(row))
            .SelectMany(row => (Row[])[row, row.Reversed()])
            .Concat(lags)
            .Where(row => row.From != row.To && row.HoldsAt(best.Values.AsSpan(1)))
            .ToLookup(row => row.To);
    }

    private IEnumerable<Row> LagsOf(int node) =>
        structure
            .Precedences.Before[node]
            .Select(lag => new Row(lag.Node, node, lag.Length, Ticks.NoMax))
            .Concat(structure.Precedences.After[node].Select(lag => Row.Arc(lag.Node, node, -lag.Length)));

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

    private long TimeAt(int place) => _values[Machine.NodeOf(_queue[place])];

    private bool Improve(int first, int end)
    {
        int[] tasks = _queue[first..end];
        long epoch = TimeAt(first);
        Dictionary<int, int> places = tasks
            .Index()
            .ToDictionary(entry => Machine.NodeOf(entry.Item), entry => entry.Index);
        Row[] inner = [.. places.Keys.SelectMany(node => _ties![node]).Where(row => places.ContainsKey(row.From))];
        budget.Spend(6L * tasks.Length * tasks.Length);
        QueueEntry[] entries = Array.ConvertAll(tasks, task => EntryOf(task, first, end, places));
        long[] gaps = [.. tasks.SelectMany(one => tasks.Select(other => one == other ? 0 : Machine.GapOf(one, other)))];
        (int First, int Second)[] precedences =
        [
            .. inner.Where(row => row.Min >= 0).Select(row => (places[row.From], places[row.To])),
        ];
        foreach (Row row in inner.Where(row => row.Min >= 0))
        {
            ref long gap = ref gaps[(places[row.From] * tasks.Length) + places[row.To]];
            gap = Math.Max(gap, row.Min);
        }

        var timer = new QueueTimer(entries, gaps, precedences, Machine.HasSetupsBetweenNeighbours);
        int[] queue = [.. Enumerable.Range(0, tasks.Length)];
        double before = timer.CostOf(queue, [.. queue.Select(index => TimeAt(first + index) - epoch)]);
        double usualLoss =
            entries.Average(entry => entry.Hinges.Sum(hinge => (double)hinge.Price) + Math.Abs(entry.Slope))
            * gaps.Average(gap => (double)gap);
        Anneal(timer, queue, usualLoss * Pick(1, 30) / 20);
        double after = timer.Time(queue);
        long TimeOf(int node) => timer.Times[Array.IndexOf(queue, places[node])];
        bool keepsTies = Array.TrueForAll(inner, row =>
            TimeOf(row.To) - TimeOf(row.From) is var lag && lag >= row.Min && lag <= row.Max
        );
        for (int place = 0; keepsTies && after <= before && place < queue.Length; place++)
        {
            _queue[first + place] = tasks[queue[place]];
            _values[Machine.NodeOf(_queue[first + place])] = timer.Times[place] + epoch;
        }

        return keepsTies && after < before;
    }

    /// <summary>A task between the ones that stay, with times counted from the start of the stretch.</summary>
    private QueueEntry EntryOf(int task, int first, int end, Dictionary<int, int> moving)
    {
        long epoch = TimeAt(first);
        long reach = LongestStretch * Machine.LongestGap;
        long earliest = Math.Max(Machine.EarliestOf(task), epoch - reach);
        long latest = Math.Min(Machine.LatestOf(task), TimeAt(end - 1) + reach);
        for (int place = first - 1; place >= 0 && TimeAt(place) + Machine.LongestGap > earliest; place--)
        {
            earliest = Math.Max(earliest, TimeAt(place) + Machine.GapOf(_queue[place], task));
        }

        for (int place = end; place < Machine.Count && TimeAt(place) - Machine.LongestGap < latest; place++)
        {
            latest = Math.Min(latest, TimeAt(place) - Machine.GapOf(task, _queue[place]));
        }

        int node = Machine.NodeOf(task);
        foreach (Row row in _ties![node].Where(row => !moving.ContainsKey(row.From)))
        {
            earliest = row.HasMin ? Math.Max(earliest, _values[row.From] + row.Min) : earliest;
            latest = row.HasMax ? Math.Min(latest, _values[row.From] + row.Max) : latest;
        }

        Hinge[] hinges = Array.ConvertAll(costs.Hinges[node], hinge => hinge with { Time = hinge.Time - epoch });
        return new QueueEntry(earliest - epoch, latest - epoch, costs.Slopes[node], hinges);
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
