using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Local;

/// <summary>The stretches for which one machine is taken, in order.</summary>
internal sealed class Timeline(SetupTimes? setups, Budget budget)
{
    private readonly List<Stretch> _taken = [];

    /// <summary>With set-up times: the activity of each stretch.</summary>
    private readonly List<ActivityRows> _activities = [];

    public void Clear()
    {
        _taken.Clear();
        _activities.Clear();
    }

    /// <summary>
    /// The first start from a time on at which a task fits, and the node that ends there, if it had to wait.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public (long Start, int Blocker) FirstFree(long from, in Use use)
    {
        ReadOnlySpan<Stretch> taken = CollectionsMarshal.AsSpan(_taken);
        int first = FirstEndingAfter(from - (setups?.Longest ?? 0));
        int index = first;
        int blocker = 0;
        for (; setups is null && index < taken.Length && from + use.Duration > taken[index].Start; index++)
        {
            (from, blocker) = (taken[index].End, taken[index].Node);
        }

        for (; setups is not null && index < taken.Length; index++)
        {
            if (from + use.Duration + setups.Between(use.Activity!, _activities[index]) <= taken[index].Start)
            {
                break;
            }

            long free = taken[index].End + setups.Between(_activities[index], use.Activity!);
            (from, blocker) = free > from ? (free, taken[index].Node) : (from, blocker);
        }

        budget.Spend(10 + ((index - first) * (setups is null ? 1 : 30) / 2));
        return (from, blocker);
    }

    public void Take(long start, in Use use, int node)
    {
        int index = FirstEndingAfter(start);
        _taken.Insert(index, new Stretch(start, start + use.Duration, node));
        if (setups is not null)
        {
            _activities.Insert(index, use.Activity!);
        }
    }

    public void Release(long start, in Use use, int node)
    {
        int index = _taken.IndexOf(new Stretch(start, start + use.Duration, node), FirstEndingAfter(start - 1));
        budget.Spend(20);
        _taken.RemoveAt(index);
        if (setups is not null)
        {
            _activities.RemoveAt(index);
        }
    }

    [MethodImpl(Compile.Hot)]
    private int FirstEndingAfter(long time)
    {
        ReadOnlySpan<Stretch> taken = CollectionsMarshal.AsSpan(_taken);
        int low = 0;
        int high = taken.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = taken[middle].End > time ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    private readonly record struct Stretch(long Start, long End, int Node);
}
