using DbmKernel.Storage;

namespace DbmKernel.Shops;

/// <summary>
/// Finds machines among separations, by growing cliques. Tasks with offsets o and durations d are kept apart by the
/// gaps g(i, j) = o(i) + d(i) - o(j). So any triangle gives d(i) = g(k, i) + g(i, j) - g(k, j), and from then on one
/// separation says what a further task must be, and the others confirm it.
/// </summary>
internal sealed class MachineFinder(Separations separations, Budget budget)
{
    private const int FewestTasks = 3;

    /// <summary>Many small cliques would take cubic time, and are of little use.</summary>
    private const int LookupsPerSeparation = 30;

    private readonly bool[] _isTaken = new bool[separations.Count];
    private readonly List<Usage> _tasks = [];
    private readonly List<int[]> _pairs = [];
    private readonly List<int> _found = [];
    private long _lookupsLeft = 100_000 + ((long)LookupsPerSeparation * separations.Count);

    public List<ShopResource> FindAll()
    {
        List<ShopResource> machines = [];
        for (int seed = 0; seed < separations.Count && _lookupsLeft > 0; seed++)
        {
            if (!_isTaken[seed] && Grow(seed) is ShopResource machine)
            {
                machines.Add(machine);
                _pairs.ForEach(row => Array.ForEach(row, index => _isTaken[index] = true));
            }
        }

        return machines;
    }

    private static bool HasNoOffset(in Separation separation) => separation is { Gap: >= 0, BackGap: >= 0 };

    private ShopResource? Grow(int seed)
    {
        Separation first = separations[seed];
        _tasks.Clear();
        _pairs.Clear();
        _tasks.AddRange(new Usage(first.One, 0, first.Gap, 0), new Usage(first.Other, 0, first.BackGap, 0));
        _pairs.AddRange([], [seed]);
        foreach (int index in separations.At(first.One))
        {
            Separation next = separations[index].From(first.One);
            if (_tasks.Count >= FewestTasks || TryTriangle(first, next))
            {
                TryJoinExactly(next);
            }
        }

        int exactCount = _tasks.Count;
        if (_pairs.TrueForAll(row => row.All(IsAlone)))
        {
            foreach (int index in separations.At(first.One))
            {
                TryJoinLoosely(separations[index].From(first.One).Other);
            }
        }

        if (_tasks.Count < FewestTasks)
        {
            return null;
        }

        var machine = new ShopResource([.. _tasks]) { Pairs = [.. _pairs], HasSetups = _tasks.Count > exactCount };
        Normalize(machine);
        return machine;
    }

    /// <summary>Gives the first two tasks the offsets and durations under which a third can join them.</summary>
    private bool TryTriangle(in Separation first, in Separation next)
    {
        for (int index = Find(first.Other, next.Other); index != Separations.None; index = separations.Before(index))
        {
            Separation third = separations[index].From(first.Other);
            bool closes = first.Gap + third.Gap + next.BackGap == first.BackGap + third.BackGap + next.Gap;
            long duration = next.BackGap + first.Gap - third.BackGap;
            long otherDuration = first.Gap + first.BackGap - duration;
            if (closes && duration >= 0 && otherDuration >= 0)
            {
                _tasks[0] = new Usage(first.One, 0, duration, 0);
                _tasks[1] = new Usage(first.Other, duration - first.Gap, otherDuration, 0);
                return true;
            }
        }

        return false;
    }

    private void TryJoinExactly(in Separation fromFirst)
    {
        long offset = _tasks[0].Duration - fromFirst.Gap;
        var task = new Usage(fromFirst.Other, offset, fromFirst.BackGap - offset, 0);
        _found.Clear();
        foreach (Usage member in _tasks)
        {
            int index = Find(member.Vertex, task.Vertex);
            while (index != Separations.None && !KeepsApart(separations[index].From(member.Vertex), member, task))
            {
                index = separations.Before(index);
            }

            if (index == Separations.None || task.Duration < 0)
            {
                return;
            }

            _found.Add(index);
        }

        Join(task);
    }

    private static bool KeepsApart(in Separation separation, in Usage one, in Usage other) =>
        separation.Gap == one.Before(other).Min && separation.BackGap == other.Before(one).Min;

    private void TryJoinLoosely(int node)
    {
        _found.Clear();
        foreach (Usage member in _tasks)
        {
            int index = Find(member.Vertex, node);
            if (index == Separations.None || !IsAlone(index))
            {
                return;
            }

            _found.Add(index);
        }

        Join(new Usage(node, 0, 0, 0));
    }

    private void Join(in Usage task)
    {
        _tasks.Add(task);
        _pairs.Add([.. _found]);
    }

    private bool IsAlone(int index)
    {
        Separation separation = separations[index];
        bool isLast = separations.Between(separation.One, separation.Other) == index;
        return isLast && separations.Before(index) == Separations.None && HasNoOffset(separation);
    }

    private int Find(int one, int other)
    {
        _lookupsLeft--;
        budget.Spend(8);
        return separations.Between(one, other);
    }

    /// <summary>Counts offsets from the least. With setups, a task lasts for the least gap after it.</summary>
    private void Normalize(ShopResource machine)
    {
        Usage[] tasks = machine.Tasks;
        long least = tasks.Min(task => task.Offset);
        for (int index = 0; index < tasks.Length; index++)
        {
            tasks[index] = machine.HasSetups
                ? tasks[index] with
                {
                    Offset = 0,
                    Duration = LeastGapAfter(machine, index),
                }
                : tasks[index] with
                {
                    Offset = tasks[index].Offset - least,
                };
        }
    }

    private long LeastGapAfter(ShopResource machine, int task)
    {
        budget.Spend(4L * machine.Tasks.Length);
        return Enumerable
            .Range(0, machine.Tasks.Length)
            .Where(other => other != task)
            .Min(other => separations[machine.SeparationOf(task, other)].From(machine.Tasks[task].Vertex).Gap);
    }
}
