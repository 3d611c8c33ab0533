using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Execution;

/// <summary>
/// One run through a <see cref="DispatchForm"/>: what has happened, and what that leaves for its neighbours. It checks
/// nothing. A node is enabled once all that must precede it have happened.
/// </summary>
internal sealed class Propagation
{
    public const long NotYet = Ticks.NoMin;
    private const int NotEnabled = -1;

    private readonly DispatchForm _form;
    private readonly SystemView _view;
    private readonly State[] _states;
    private readonly Variable[] _enabled;
    private readonly int[] _placeInEnabled;

    /// <summary>
    /// The enabled nodes by their latest times, and the running links' ends by theirs. Neither top is over.
    /// </summary>
    private readonly IndexedHeap _deadlines = new();
    private readonly IndexedHeap _running = new();
    private readonly PendingWaits _waits;
    private int _enabledCount;

    /// <summary>
    /// The enabled events, each by a time that is not after its earliest. Kept only once it has been asked for.
    /// </summary>
    private IndexedHeap? _soonest;

    public Propagation(DispatchForm form, SystemView view)
    {
        _form = form;
        _view = view;
        _states = new State[form.NodeCount];
        _enabled = new Variable[view.VertexCount];
        _placeInEnabled = new int[view.VertexCount];
        Times = new long[view.VertexCount];
        _waits = new PendingWaits(form);
        _deadlines.Reserve(form.NodeCount);
        _running.Reserve(view.VertexCount);
        Reset();
    }

    /// <summary>By vertex. The origin's is the start.</summary>
    public long[] Times { get; }

    public long Now { get; private set; }

    public int Remaining { get; private set; }

    public ReadOnlySpan<Variable> Enabled => _enabled.AsSpan(0, _enabledCount);

    public long Deadline => LeastOf(_deadlines);

    /// <summary>The time by which some running duration must have ended.</summary>
    public long NextEnd => LeastOf(_running);

    public bool IsEnabled(int vertex) => _placeInEnabled[vertex] != NotEnabled;

    public long LatestOf(int vertex) => _states[_form.NodeOf[vertex]].Upper;

    /// <summary>For an event that is chosen.</summary>
    [MethodImpl(Compile.Hot)]
    public long EarliestOf(int vertex)
    {
        int node = _form.NodeOf[vertex];
        long earliest = Math.Max(Now, _states[node].Lower);
        if (_form.WaitsOf[node].Length >= PendingWaits.Many && _states[node].Predecessors == 0)
        {
            return Math.Max(earliest, _waits.Longest(node, Times));
        }

        foreach (ref readonly Wait wait in _form.WaitsOf[node].AsSpan())
        {
            long opened = _states[wait.Opening].Time;
            if (opened != NotYet && Times[wait.End] == NotYet)
            {
                earliest = Math.Max(earliest, opened + wait.Length);
            }
        }

        return earliest;
    }

    /// <summary>The enabled event that may happen first, and when.</summary>
    public (int Vertex, long Time)? Soonest()
    {
        if (_soonest is null)
        {
            _soonest = new IndexedHeap();
            _soonest.Reserve(_view.VertexCount);
            Array.ForEach(_enabled[.._enabledCount], variable => _soonest.Offer(variable.Vertex, 0));
        }

        while (_soonest.TryPeek(out int vertex, out ulong key))
        {
            long earliest = IsEnabled(vertex) ? EarliestOf(vertex) : NotYet;
            if (earliest == Now || (earliest != NotYet && IndexedHeap.KeyFor(earliest) == key))
            {
                return (vertex, earliest);
            }

            _soonest.TryPop(out _, out _);
            if (earliest != NotYet)
            {
                _soonest.Offer(vertex, IndexedHeap.KeyFor(earliest));
            }
        }

        return null;
    }

    public void Reset()
    {
        _soonest?.Clear();
        Array.Fill(Times, NotYet);
        Array.Fill(_placeInEnabled, NotEnabled);
        _deadlines.Clear();
        _running.Clear();
        _enabledCount = 0;
        Remaining = Times.Length;
        for (int node = 0; node < _states.Length; node++)
        {
            _states[node] = new State(
                NotYet,
                _form.Start,
                Ticks.NoMax,
                _form.PredecessorCounts[node],
                _form.Chosen[node].Length
            );
            if (_states[node].Predecessors == 0)
            {
                Enable(node);
            }
        }

        Happen(0, _form.Start);
    }

    [MethodImpl(Compile.Hot)]
    public void Happen(int vertex, long time)
    {
        int node = _form.NodeOf[vertex];
        Now = time;
        Times[vertex] = time;
        Remaining--;
        if (IsEnabled(vertex))
        {
            Disable(vertex);
            _states[node].Unreported--;
        }

        if (_states[node].Time == NotYet)
        {
            Fire(node, time);
        }

        foreach (ref readonly Duration duration in _form.DurationsFrom[vertex].AsSpan())
        {
            _running.Offer(duration.End, IndexedHeap.KeyFor(time + duration.Max));
            if (duration.Opening is int opening)
            {
                // Its time is known already, and telling its neighbours early tells them only what is true.
                Fire(opening, time + duration.Min);
            }
        }

        if (_soonest is not null && _form.DurationTo[vertex] is { Opening: int opened })
        {
            LiftWaits(opened);
        }

        while (_deadlines.TryPeek(out int first, out _) && _states[first].Unreported == 0)
        {
            _deadlines.TryPop(out _, out _);
        }

        while (_running.TryPeek(out int end, out _) && Times[end] != NotYet)
        {
            _running.TryPop(out _, out _);
        }
    }

    private static long LeastOf(IndexedHeap heap) =>
        heap.TryPeek(out _, out ulong key) ? IndexedHeap.NumberOf(key) : Ticks.NoMax;

    /// <summary>The end of a duration is the one thing that can bring an earliest time forward.</summary>
    private void LiftWaits(int opening)
    {
        foreach (ref readonly Wait wait in _form.WaitsOn[opening].AsSpan())
        {
            foreach (int vertex in _form.Chosen[wait.Node])
            {
                _soonest!.Offer(vertex, 0);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private void Fire(int node, long time)
    {
        _states[node].Time = time;
        Cap(node, time);
        foreach (ref readonly Arc arc in _form.Leaving[node])
        {
            Cap(arc.Other, time + arc.Length);
        }

        foreach (ref readonly Arc arc in _form.Entering[node])
        {
            ref State later = ref _states[arc.Other];
            later.Lower = Math.Max(later.Lower, time - arc.Length);
            if (arc.Length < 0)
            {
                Release(arc.Other);
            }
        }

        foreach (ref readonly Wait wait in _form.WaitsOn[node].AsSpan())
        {
            Release(wait.Node);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Cap(int node, long latest)
    {
        ref State state = ref _states[node];
        if (latest < state.Upper)
        {
            state.Upper = latest;
            if (state is { Predecessors: 0, Unreported: > 0 })
            {
                _deadlines.Offer(node, IndexedHeap.KeyFor(latest));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Release(int node)
    {
        if (--_states[node].Predecessors == 0)
        {
            Enable(node);
        }
    }

    [MethodImpl(Compile.Hot)]
    private void Enable(int node)
    {
        foreach (int vertex in _form.Chosen[node])
        {
            _placeInEnabled[vertex] = _enabledCount;
            _enabled[_enabledCount++] = _view[vertex];
            _soonest?.Offer(vertex, 0);
        }

        if (_form.WaitsOf[node] is { Length: >= PendingWaits.Many } waits)
        {
            for (int index = 0; index < waits.Length; index++)
            {
                _waits.Set(node, index, _states[waits[index].Opening].Time + waits[index].Length, waits[index].End);
            }

            _waits.Sort(node);
        }

        if (_states[node] is { Unreported: > 0, Upper: not Ticks.NoMax and long latest })
        {
            _deadlines.Offer(node, IndexedHeap.KeyFor(latest));
        }
    }

    [MethodImpl(Compile.Hot)]
    private void Disable(int vertex)
    {
        int place = _placeInEnabled[vertex];
        _enabled[place] = _enabled[--_enabledCount];
        _placeInEnabled[_enabled[place].Vertex] = place;
        _placeInEnabled[vertex] = NotEnabled;
    }

    /// <summary>
    /// A node's time and window, how many nodes it still waits for, and how many of its chosen events are to come.
    /// </summary>
    private record struct State(long Time, long Lower, long Upper, int Predecessors, int Unreported);
}
