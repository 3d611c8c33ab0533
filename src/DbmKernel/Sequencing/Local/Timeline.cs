using System.Runtime.InteropServices;
using DbmKernel.Sequencing.Shops;

namespace DbmKernel.Sequencing.Local;

/// <summary>The stretches for which one machine is taken, in order.</summary>
internal sealed class Timeline(Budget budget)
{
    private readonly List<Stretch> _taken = [];

    public void Clear() => _taken.Clear();

    /// <summary>
    /// The first free stretch of some length from a time on, and the node that ends there, if it had to wait.
    /// </summary>
    public (long Start, int Blocker) FirstFree(long from, long duration)
    {
        ReadOnlySpan<Stretch> taken = CollectionsMarshal.AsSpan(_taken);
        int first = FirstEndingAfter(from);
        int index = first;
        while (index < taken.Length && from + duration > taken[index].Start)
        {
            from = taken[index++].End;
        }

        budget.Spend(10 + ((index - first) / 2));
        return (from, index > first ? taken[index - 1].Node : 0);
    }

    public void Take(long start, long duration, int node) =>
        _taken.Insert(FirstEndingAfter(start), new Stretch(start, start + duration, node));

    public void Release(long start, long duration, int node)
    {
        int index = _taken.IndexOf(new Stretch(start, start + duration, node));
        budget.Spend(10 + index);
        _taken.RemoveAt(index);
    }

    private int FirstEndingAfter(long time)
    {
        int low = 0;
        int high = _taken.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (_taken[middle].End > time)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low;
    }

    private readonly record struct Stretch(long Start, long End, int Node);
}
