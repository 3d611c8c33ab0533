using DbmKernel.Shops;
using DbmKernel.Support;

namespace DbmKernel.Local;

/// <summary>
/// A genetic search on lists (Hartmann 1998) for a project with shared resources. Each schedule is pushed to the right
/// and then to the left again, which never makes it longer (Valls, Ballestin and Quintanilla 2005).
/// </summary>
internal sealed class GeneticSearch : ISearcher
{
    private const int FirstPopulation = 24;
    private const int LargestPopulation = 400;

    /// <summary>
    /// After this many generations without a better schedule, it starts again with twice the population.
    /// </summary>
    private const int Patience = 25;

    private readonly ShopStructure _structure;
    private readonly Incumbent _incumbent;
    private readonly Budget _budget;
    private readonly SplitMix _random;
    private readonly Placer _forward;
    private readonly Placer _backward;
    private readonly int _target;

    /// <summary>The nodes, such that lags run forwards as far as they can.</summary>
    private readonly int[] _nodes;

    /// <summary>By node: the time from it to the end of its last task.</summary>
    private readonly long[] _spans;
    private readonly long[] _floors;
    private readonly bool[] _isTaken;
    private readonly List<Individual> _population = [];
    private int _size = FirstPopulation;
    private long _record = Ticks.NoMax;
    private long _childrenSinceRecord;

    public GeneticSearch(ShopStructure structure, Incumbent incumbent, long seed, Budget budget)
    {
        _structure = structure;
        _incumbent = incumbent;
        _budget = budget;
        _random = new SplitMix(seed);
        _forward = new Placer(structure, budget);
        _backward = new Placer(structure, budget, isMirrored: true);
        _target = structure.Shop.Groups.NodeOf(structure.Target!.Value);
        _nodes =
        [
            .. structure.Precedences.Cycles.SelectMany(nodes =>
                nodes.OrderBy(node => structure.Shop.PlainSolution[node])
            ),
        ];
        _spans = Array.ConvertAll(structure.Demands.Uses, uses =>
            uses.Select(use => use.Offset + use.Duration).DefaultIfEmpty().Max()
        );
        _floors = new long[_spans.Length];
        _isTaken = new bool[_spans.Length];
    }

    public PlanMethod Method => PlanMethod.GeneticSearch;

    public void RunUntil(long spent)
    {
        while (_budget.Spent < spent && !_incumbent.IsSettled)
        {
            _budget.Spend(60L * _nodes.Length);
            if (Improved(_population.Count < _size ? RandomList() : Child()) is Individual individual)
            {
                Admit(individual);
            }

            if (++_childrenSinceRecord > (long)Patience * _size)
            {
                _population.Clear();
                (_size, _record, _childrenSinceRecord) = (Math.Min(2 * _size, LargestPopulation), Ticks.NoMax, 0);
            }
        }
    }

    /// <summary>The nodes by key, and where keys are equal in the order of the lags or against it.</summary>
    private int[] SortedBy(Func<int, long> keyOf, bool isBackward = false)
    {
        int[] list = [.. _nodes];
        var keys = new (long, int)[list.Length];
        for (int rank = 0; rank < keys.Length; rank++)
        {
            keys[rank] = (keyOf(list[rank]), isBackward ? -rank : rank);
        }

        Array.Sort(keys, list);
        return list;
    }

    /// <summary>By latest start, with noise. No node gets a key before that of a predecessor.</summary>
    private int[] RandomList()
    {
        long[] latest = _structure.Precedences.BeforeObjective;
        long reach =
            1 + (_structure.Shop.PlainSolution[_target] - _nodes.Min(node => _structure.Shop.PlainSolution[node])) / 2;
        long[] keys = new long[latest.Length];
        foreach (int node in _nodes)
        {
            long own = (latest[node] == Ticks.NoMax ? 0 : latest[node]) + _random.Between(0, reach);
            keys[node] = _structure
                .Precedences.Before[node]
                .Where(lag => lag.Length >= 0)
                .Select(lag => keys[lag.Node])
                .Append(own)
                .Max();
        }

        return SortedBy(node => keys[node]);
    }

    /// <summary>The mother's start and end, and between them the father's order.</summary>
    private int[] Child()
    {
        int[] mother = Parent();
        int[] father = Parent();
        int first = _random.Below(mother.Length);
        int last = first + _random.Below(mother.Length - first + 1);
        int[] child = new int[mother.Length];
        int count = 0;
        Array.Clear(_isTaken);
        foreach (
            (int[] parent, int end) in (ReadOnlySpan<(int[], int)>)
                [(mother, first), (father, last), (mother, child.Length)]
        )
        {
            for (int place = 0; count < end; place++)
            {
                child[count] = parent[place];
                count += _isTaken[parent[place]] ? 0 : 1;
                _isTaken[parent[place]] = true;
            }
        }

        for (int moves = _random.Below(4); moves > 0; moves--)
        {
            Shift(child, _random.Below(child.Length), _random.Below(2) == 0 ? 1 : -1);
        }

        return child;
    }

    private int[] Parent() =>
        _population[Math.Min(_random.Below(_population.Count), _random.Below(_population.Count))].List;

    /// <summary>Moves a node along the list, but not past one that a lag ties it to.</summary>
    private void Shift(int[] list, int place, int step)
    {
        int node = list[place];
        Lag[] lags = step > 0 ? _structure.Precedences.After[node] : _structure.Precedences.Before[node];
        for (int left = _random.Below(30); left >= 0 && (uint)(place + step) < list.Length; left--, place += step)
        {
            int other = list[place + step];
            if (Array.Exists(lags, lag => lag.Node == other))
            {
                break;
            }

            (list[place], list[place + step]) = (other, node);
        }
    }

    private Individual? Improved(int[] list)
    {
        long[] releases = _structure.Shop.PlainSolution;
        long[] values = _forward.Values;
        if (!_forward.TryPlace(list, releases))
        {
            return null;
        }

        long[] latest = _structure.Precedences.BeforeObjective;
        foreach (int node in _nodes)
        {
            _floors[node] = -(latest[node] == Ticks.NoMax ? values[node] : values[_target] + latest[node]);
        }

        bool isJustified =
            _backward.TryPlace(SortedBy(node => -values[node] - _spans[node], isBackward: true), _floors)
            && _forward.TryPlace(SortedBy(node => -_backward.Values[node]), releases);
        if (!isJustified || Array.Exists(_nodes, node => values[node] > _structure.Precedences.Deadlines[node]))
        {
            return null;
        }

        return new Individual(
            SortedBy(node => values[node]),
            values[_target],
            _nodes.Aggregate(0L, (hash, node) => (hash * 1_000_003) + values[node])
        );
    }

    /// <summary>The forward placer still holds its schedule. The population is kept best first.</summary>
    private void Admit(Individual individual)
    {
        if (individual.Score < _record)
        {
            (_record, _childrenSinceRecord) = (individual.Score, 0);
            if (!(_incumbent.Best?.Values[_target] <= _record))
            {
                _structure.Offer(_incumbent, _forward.Values, _forward.Modes, _budget);
            }
        }

        if (!_population.Exists(other => other.Hash == individual.Hash))
        {
            _population.Insert(_population.FindLastIndex(other => other.Score < individual.Score) + 1, individual);
            _population.RemoveRange(Math.Min(_size, _population.Count), Math.Max(0, _population.Count - _size));
        }
    }

    private sealed record Individual(int[] List, long Score, long Hash);
}
