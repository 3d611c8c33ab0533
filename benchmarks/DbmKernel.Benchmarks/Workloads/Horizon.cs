using DbmKernel.Support;

namespace DbmKernel.Benchmarks.Workloads;

/// <summary>
/// Events that pass through a window: each is added behind three earlier ones, happens on time or a little late, moves
/// the present on, and is retired.
/// </summary>
internal sealed class Horizon(int window)
{
    private readonly Variable[] _events = new Variable[window];
    private readonly SplitMix _random = new(window);
    private long _next;

    public Network Network { get; } = Network.Solve(new ConstraintSystem()).Value;

    public void Roll(int events)
    {
        for (int step = 0; step < events; step++)
        {
            ref Variable slot = ref _events[_next % window];
            if (_next >= window)
            {
                Finish(slot);
            }

            slot = Network.AddVariable("event", min: 10 * _next);
            Follow(slot, back: 1, gap: 2);
            Follow(slot, back: 7, gap: 55);
            Follow(slot, back: window / 10, gap: 9 * (window / 10));
            _next++;
        }
    }

    private void Follow(Variable latest, int back, long gap)
    {
        if (back <= _next)
        {
            Network.TryAdd(latest - _events[(_next - back) % window] >= gap, out _);
        }
    }

    private void Finish(Variable oldest)
    {
        long delay = _random.Between(0, 9) == 0 ? _random.Between(1, 40) : 0;
        long time = Network.ValueOf(oldest) + delay;
        if (!Network.TryRecord(oldest, time, out _) || !Network.TryAdvance(time))
        {
            throw new InvalidOperationException($"Nothing bounds these events from above, but: {Network.LastConflict}");
        }

        Network.Retire(oldest);
    }
}
