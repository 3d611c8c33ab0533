using System.Runtime.CompilerServices;
using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Local;

/// <summary>What is free of a resource with a capacity, as a step function of time.</summary>
internal sealed class Profile(Capacity capacity, Budget budget)
{
    /// <summary>In order of time, and ended by one at <see cref="Ticks.NoMax"/>.</summary>
    private Step[] _steps = [];
    private int _count;

    public void Clear()
    {
        _count = 0;
        Growth.Ensure(ref _steps, capacity.Steps.Length + 1);
        foreach ((long from, long amount) in capacity.Steps)
        {
            _steps[_count++] = new Step(from, amount, 0);
        }

        _steps[_count++] = new Step(Ticks.NoMax, 0, 0);
    }

    /// <summary>
    /// The first start from a time on at which a task fits, or <see cref="Ticks.NoMax"/>, and a node that ends there,
    /// if it had to wait.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public (long Start, int Blocker) FirstFree(long from, in Use use)
    {
        Step[] steps = _steps;
        int first = StepAt(from);
        int index = first;
        int blocker = 0;
        for (; from != Ticks.NoMax && steps[index].From < from + use.Duration; index++)
        {
            if (steps[index].Free < use.Amount)
            {
                (from, blocker) = (steps[index + 1].From, steps[index + 1].Node);
            }
        }

        budget.Spend(6 + ((index - first) / 2));
        return (from, blocker);
    }

    /// <summary>Takes an amount over a stretch. A negative one gives it back.</summary>
    [MethodImpl(Compile.Hot)]
    public void Take(long start, long end, long amount, int node)
    {
        int index = SplitAt(StepAt(start), start);
        for (; _steps[index + 1].From < end; index++)
        {
            _steps[index].Free -= amount;
        }

        SplitAt(index, end);
        _steps[index].Free -= amount;
        _steps[index + 1].Node = amount > 0 ? node : 0;
        budget.Spend(12);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StepAt(long time)
    {
        int low = 0;
        for (int width = _count; width > 1; width -= width / 2)
        {
            low += _steps[low + (width / 2)].From <= time ? width / 2 : 0;
        }

        return low;
    }

    /// <summary>
    /// Makes sure that a step starts at a time, which lies in a given one or at its end, and gives its index.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SplitAt(int index, long time)
    {
        if (_steps[index].From != time && _steps[++index].From != time)
        {
            Growth.Ensure(ref _steps, _count + 1);
            _steps.AsSpan(index, _count++ - index).CopyTo(_steps.AsSpan(index + 1));
            _steps[index] = new Step(time, _steps[index - 1].Free, 0);
        }

        return index;
    }

    private record struct Step(long From, long Free, int Node);
}
