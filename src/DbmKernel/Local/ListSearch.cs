using DbmKernel.Shops;
using DbmKernel.Support;

namespace DbmKernel.Local;

/// <summary>
/// Local search on the list that a <see cref="Placer"/> works through, which copes with any clause and any lag. It
/// follows the chain of waits back from the node that matters most, and moves one that waited ahead of its cause. Nodes
/// that maximum lags tie together move as one bundle.
/// </summary>
internal sealed class ListSearch : ISearcher
{
    /// <summary>After this many moves that did not help, one is taken anyway.</summary>
    private const int Patience = 150;

    private readonly ShopStructure _structure;
    private readonly Shop _shop;
    private readonly Precedences _precedences;
    private readonly Incumbent _incumbent;
    private readonly Budget _budget;
    private readonly SplitMix _random;
    private readonly Placer _placer;
    private readonly int[][] _bundles;
    private readonly int[] _bundleOf;
    private readonly int[] _nodes;
    private readonly List<(int Waiter, int Cause)> _waits = [];

    /// <summary>Whether a node has several tasks as a rule, as where jobs may not wait.</summary>
    private readonly bool _hasRigidJobs;
    private Trial _current;
    private Trial _best;
    private Candidate? _known;
    private (long[] Values, int[] Modes)? _unoffered;
    private int _failures;

    public ListSearch(ShopStructure structure, Incumbent incumbent, long seed, Budget budget)
    {
        (Shop shop, Precedences precedences, _, _, _) = structure;
        _structure = structure;
        _shop = shop;
        _precedences = precedences;
        _incumbent = incumbent;
        _budget = budget;
        _random = new SplitMix(seed);
        _placer = new Placer(structure, budget);
        _nodes = new int[precedences.Cycles.Sum(nodes => nodes.Length)];
        _bundles = [.. precedences.Cycles.SelectMany(BundlesOf)];
        _bundleOf = new int[shop.VertexCount];
        foreach ((int index, int[] bundle) in _bundles.Index())
        {
            Array.ForEach(bundle, node => _bundleOf[node] = index);
        }

        _hasRigidJobs =
            _bundles.Length == _nodes.Length
            && structure.Demands.Uses.Sum(uses => uses.DistinctBy(use => use.Offset).Count()) > 2 * _nodes.Length;
        _current = new Trial([.. Enumerable.Range(0, _bundles.Length)], shop.PlainSolution, Grade.Failed, [], null);
        _best = _current;
    }

    public PlanMethod Method => PlanMethod.ListScheduling;

    /// <summary>The best schedule that it has made, by node, even if that misses deadlines.</summary>
    public (long[] Values, int[] Modes)? Draft { get; private set; }

    /// <summary>
    /// Tries the list that has the nodes in order of a key, each from a given value on, and perhaps in given modes.
    /// </summary>
    public void Try(Func<int, long> keyOf, long[] floors, int[]? modes = null)
    {
        Consider(Evaluate(ListBy(keyOf), floors, modes));
        OfferBest();
    }

    /// <summary>
    /// Makes a schedule that ignores some constraints into one that does not, as near to it as it can.
    /// </summary>
    public void Repair(long[] values, int[] modes)
    {
        _budget.Spend(50L * _nodes.Length);
        int[] list = [.. _bundles.SelectMany(bundle => bundle).OrderBy(node => values[node])];
        if (_placer.TryPlace(list, _shop.PlainSolution, modes))
        {
            _structure.Offer(_incumbent, _placer.Values, _placer.Modes, _budget);
        }
    }

    public void RunUntil(long spent)
    {
        if (_incumbent.Best is Candidate plan && !ReferenceEquals(plan, _known))
        {
            _known = plan;
            Try(node => plan.Values[node], _best.Floors, _structure.ModesOf(plan.Order.Modes));
        }

        while (_budget.Spent < spent && !_incumbent.IsSettled && !(_incumbent.Best is null && _unoffered is not null))
        {
            int[] list = _hasRigidJobs && _random.Below(4) > 0 ? Repacked() : Neighbour();
            Consider(Evaluate(list, _current.Floors, _random.Below(4) == 0 ? null : _current.Modes));
        }

        OfferBest();
    }

    /// <summary>
    /// A group that holds much of the shop, as a limit on the whole span makes, is no use as a bundle.
    /// </summary>
    private IEnumerable<int[]> BundlesOf(int[] nodes)
    {
        if (nodes.Length == 1)
        {
            return [nodes];
        }

        IEnumerable<int> inOrder = nodes.OrderBy(node => _shop.PlainSolution[node]);
        return nodes.Length == 2 || 4 * nodes.Length <= _nodes.Length
            ?
            [
                [.. inOrder],
            ]
            : inOrder.Select(node => new[] { node });
    }

    private int[] ListBy(Func<int, long> keyOf)
    {
        _budget.Spend(50L * _nodes.Length);
        return [.. Enumerable.Range(0, _bundles.Length).OrderBy(bundle => keyOf(_bundles[bundle][0]))];
    }

    private int[] Neighbour()
    {
        int[] list = [.. _current.List];
        int from = _random.Below(list.Length);
        int to = _random.Below(list.Length);
        if (_current.Waits.Length > 0 && _random.Below(4) > 0)
        {
            (int waiter, int cause) = _current.Waits[_random.Below(_current.Waits.Length)];
            bool advancesWaiter = _random.Below(2) == 0;
            from = Array.IndexOf(list, advancesWaiter ? waiter : cause);
            to = Array.IndexOf(list, advancesWaiter ? cause : waiter);
        }

        int moved = list[from];
        if (_random.Below(4) == 0)
        {
            list[from] = list[to];
        }
        else if (from < to)
        {
            Array.Copy(list, from + 1, list, from, to - from);
        }
        else
        {
            Array.Copy(list, to, list, to + 1, from - to);
        }

        list[to] = moved;
        return list;
    }

    /// <summary>
    /// Rigid jobs fit only by luck once an earlier one has moved, so all that follows a change is packed afresh.
    /// </summary>
    private int[] Repacked()
    {
        int[] nodes = Array.ConvertAll(_current.List, bundle => _bundles[bundle][0]);
        int place = _random.Below(nodes.Length);
        int other = place + _random.Below(nodes.Length - place);
        (nodes[place], nodes[other]) = (nodes[other], nodes[place]);
        int[] packed = _placer.SoonestFirst(nodes, place + 1, _current.Floors, _current.Modes);
        return Array.ConvertAll(packed, node => _bundleOf[node]);
    }

    private void Consider(Trial trial)
    {
        if (trial.Grade.IsBetterThan(_best.Grade))
        {
            _best = trial;
            Draft = ([.. _placer.Values], [.. _placer.Modes]);
            _unoffered = trial.Grade.Lateness == 0 ? Draft : null;
        }

        _failures = trial.Grade.IsBetterThan(_current.Grade) ? 0 : _failures + 1;
        if (!_current.Grade.IsBetterThan(trial.Grade))
        {
            _current = trial;
        }
        else if (_failures > Patience + _bundles.Length)
        {
            _current = ReferenceEquals(_current, _best) || _random.Below(2) == 0 ? trial : _best;
            _failures = 0;
        }
    }

    private void OfferBest()
    {
        if (_unoffered is (long[] values, int[] modes))
        {
            _unoffered = null;
            _known =
                _structure.Offer(_incumbent, values, modes, _budget) is Candidate plan
                && ReferenceEquals(plan, _incumbent.Best)
                    ? plan
                    : _known;
        }
    }

    private Trial Evaluate(int[] list, long[] floors, int[]? modes)
    {
        int count = 0;
        foreach (int bundle in list)
        {
            _bundles[bundle].CopyTo(_nodes, count);
            count += _bundles[bundle].Length;
        }

        _budget.Spend(50 + (4L * count));
        if (!_placer.TryPlace(_nodes, floors, modes))
        {
            return new Trial(list, floors, Grade.Failed, [], modes);
        }

        _waits.Clear();
        Grade grade = GradeOf(_placer.Values);
        return new Trial(list, floors, grade, [.. _waits], [.. _placer.Modes]);
    }

    private Grade GradeOf(long[] values)
    {
        Int128 lateness = 0;
        foreach (int node in _nodes)
        {
            if (values[node] > _precedences.Deadlines[node])
            {
                lateness += values[node] - _precedences.Deadlines[node];
                NoteWaits(node, most: 4);
            }
        }

        if (lateness > 0 || _incumbent.Goal.IsAnyOrder)
        {
            return new Grade(lateness, 0);
        }

        if (_incumbent.Goal.Objective is int objective)
        {
            int node = _shop.Groups.NodeOf(objective);
            NoteWaits(node, _nodes.Length);
            return new Grade(0, values[node]);
        }

        Array.ForEach(_nodes, node => NoteWaits(node, most: 1));
        return _structure.Offer(_incumbent, values, _placer.Modes, _budget)?.Score is Int128 cost
            ? new Grade(0, cost)
            : Grade.Failed;
    }

    private void NoteWaits(int node, int most)
    {
        for (int step = 0; step < most && _placer.Causes[node] != 0; step++)
        {
            int cause = _placer.Causes[node];
            if (
                _bundleOf[cause] != _bundleOf[node]
                && !Array.Exists(_precedences.Before[node], lag => lag.Node == cause)
            )
            {
                _waits.Add((_bundleOf[node], _bundleOf[cause]));
            }

            node = cause;
        }
    }

    /// <summary>The sum by which deadlines are missed comes first.</summary>
    private readonly record struct Grade(Int128 Lateness, Int128 Score)
    {
        public static Grade Failed => new(Int128.MaxValue, 0);

        public bool IsBetterThan(Grade other) =>
            Lateness != other.Lateness ? Lateness < other.Lateness : Score < other.Score;
    }

    private sealed record Trial(int[] List, long[] Floors, Grade Grade, (int Waiter, int Cause)[] Waits, int[]? Modes);
}
