using System.Runtime.CompilerServices;
using DbmKernel.Shops;
using DbmKernel.Support;

namespace DbmKernel.Local;

// Changing the queues, while the sorting and the labels stay true.
internal sealed partial class QueueGraph
{
    /// <summary>Runs a task in another way, between two neighbours on that machine. That must close no cycle.</summary>
    [MethodImpl(Compile.Hot)]
    public void Reassign(int task, Option option, int previous, int next)
    {
        if (_chosen[task].Machine is >= 0 and int old)
        {
            _members[old] = Previous[task] != 0 ? Previous[task] : Next[task];
        }

        Join(Previous[task], Next[task]);
        Join(previous, task);
        Join(task, next);
        _members[option.Machine] = task;
        Choose(task, option);

        // The sorting holds again once the task has passed those of its new neighbours that are on the wrong side.
        int first = _places[task];
        int last = first;
        if (previous != 0 && _places[previous] > first)
        {
            last = _places[previous];
            Carry(task, previous, step: 1);
        }
        else if (next != 0 && _places[next] < first)
        {
            first = _places[next];
            Carry(task, next, step: -1);
        }

        Number(first, last);
        Relabel(0, _sorted.Length - 1);
    }

    /// <summary>Moves a task just past another in its queue, either way, unless that would close a cycle.</summary>
    [MethodImpl(Compile.Hot)]
    public bool TryMove(int task, int past)
    {
        int from = _places[task];
        int to = _places[past];
        int oldPrevious = Previous[task];
        int oldNext = Next[task];
        Join(oldPrevious, oldNext);
        if (!TryCarry(task, past, from < to ? 1 : -1))
        {
            Join(oldPrevious, task);
            Join(task, oldNext);
            return false;
        }

        int previous = from < to ? past : Previous[past];
        int next = from < to ? Next[past] : past;
        Join(previous, task);
        Join(task, next);
        Number(Math.Min(from, to), Math.Max(from, to));
        Relabel(Math.Min(from, to), Math.Max(from, to));
        return true;
    }

    /// <summary>Mends the sorting for a task that is already in its new place in a queue.</summary>
    private void Carry(int task, int past, int step)
    {
        // The task's neighbours in the queue all lie beyond the stretch that is sorted again.
        if (!TryCarry(task, past, step))
        {
            (long[] values, int[] modes) = Schedule();
            Load(values, modes);
        }
    }

    private void Join(int first, int second)
    {
        Next[first] = second;
        Previous[second] = first;
    }

    private void Number(int first, int last)
    {
        for (int place = first; place <= last; place++)
        {
            _places[_sorted[place]] = place;
        }
    }

    /// <summary>
    /// Mends the sorting for a task that has left its queue: all that depends on it, in the direction of the move, is
    /// carried with it beyond the other. That fails if the other depends on it.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private bool TryCarry(int task, int past, int step)
    {
        LagTable behind = step > 0 ? Before : After;
        int[] queued = step > 0 ? Previous : Next;
        int start = _places[task];
        int end = _places[past] + step;
        int count = 0;
        for (int place = start; place != end; place += step)
        {
            int node = _sorted[place];
            bool isCarried = node == task || _isCarried[queued[node]];
            foreach (Lag lag in behind[node])
            {
                isCarried |= _isCarried[lag.Node];
            }

            _isCarried[node] = isCarried;
            _carried[count] = node;
            count += isCarried ? 1 : 0;
        }

        bool isFree = !_isCarried[past];
        int free = start;
        for (int place = start; isFree && place != end; place += step)
        {
            int node = _sorted[place];
            _sorted[free] = node;
            free += _isCarried[node] ? 0 : step;
        }

        foreach (int node in _carried.AsSpan(0, count))
        {
            _isCarried[node] = false;
            if (isFree)
            {
                _sorted[free] = node;
                free += step;
            }
        }

        return isFree;
    }

    /// <summary>Only heads from the first changed place on, and tails up to the last, can have changed.</summary>
    [MethodImpl(Compile.Hot)]
    private void Relabel(int first, int last)
    {
        long[] heads = Heads;
        long[] tails = Tails;
        long[] durations = Durations;
        int[] previous = Previous;
        int[] next = Next;
        LagTable before = Before;
        LagTable after = After;
        foreach (int node in _sorted.AsSpan(first))
        {
            int ahead = previous[node];
            heads[node] = before.Longest(
                node,
                heads,
                LagTable.Larger(_releases[node], heads[ahead] + durations[ahead])
            );
        }

        for (int place = last; place >= 0; place--)
        {
            int node = _sorted[place];
            tails[node] = after.Longest(node, tails, LagTable.Larger(_ends[node], tails[next[node]] + durations[node]));
        }
    }
}
