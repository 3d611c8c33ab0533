using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using DbmKernel.Execution;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// Carries a plan out. It says which events may happen and by when one must, and the caller, who owns the clock,
/// reports what did. Any run of accepted reports can be completed, whatever the durations still to end.
/// </summary>
/// <remarks>
/// A report costs only the event's neighbours, and allocates nothing. Within one tick, report the ends of durations
/// first: an event may react to them in that same tick. A dispatcher is for one thread at a time.
/// </remarks>
public sealed class Dispatcher
{
    private const string Unambiguous = "The first parameters' types are unrelated, so no call is ambiguous.";
    private const long LatestTime = 2 * Limits.MaxConstant;

    private readonly SystemView _view;
    private readonly Propagation _run;
    private readonly Variable[] _ready;
    private readonly Variable[] _standIns;

    private Dispatcher(DispatchForm form, SystemView view)
    {
        Form = form;
        _view = view;
        _run = new Propagation(form, view);
        _ready = new Variable[view.VariableCount];
        _standIns = [.. view.Variables.Where(variable => variable.IsStandIn)];
        PassStandIns();
    }

    /// <summary>
    /// The time of the last report. Before any it is the start: 0, or earlier if events may or must be.
    /// </summary>
    public long Now => _run.Now;

    /// <summary>
    /// The chosen events that have not happened, and that no other must precede, in no set order. The span lasts until
    /// the next report.
    /// </summary>
    public ReadOnlySpan<Variable> Enabled => _run.Enabled;

    /// <summary>
    /// The time by which one of <see cref="Enabled"/> must happen, unless a duration ends first. Null if there is none.
    /// </summary>
    public long? Deadline => Ticks.OrNull(_run.Deadline);

    /// <summary>Tells whether every event has happened.</summary>
    public bool IsFinished => _run.Remaining == 0;

    internal DispatchForm Form { get; }

    private Row[] Uncertain { get; set; } = [];

    /// <summary>Compiles a system to its minimal dispatchable form, in up to one search for each variable.</summary>
    /// <exception cref="OverflowException">The longest lag, times the number of events, passes 2^57.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = Unambiguous)]
    public static Outcome<Dispatcher> Compile(ConstraintSystem system, SolveOptions options = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        Outcome<Network> solved = Network.Solve(system, options);
        if (!solved.IsFeasible)
        {
            return new(solved.Conflict);
        }

        ConstraintTable events = WithStandInsFreed(system.Table);
        Network earliest =
            events == system.Table ? solved.Value : Network.Solve(new ConstraintSystem(events), options).Value;
        return new(Compile(Stnu.Of(events), earliest, system.Table.View, options));
    }

    /// <summary>
    /// Compiles a system that is dynamically controllable. Its form may have an arc for most pairs of events.
    /// </summary>
    /// <inheritdoc cref="Controllability.IsDynamic" path="/exception"/>
    [SuppressMessage("ApiDesign", "RS0026", Justification = Unambiguous)]
    public static Outcome<Dispatcher> Compile(UncertainSystem system, SolveOptions options = default)
    {
        if (!Controllability.IsDynamic(system, out Conflict? conflict, options))
        {
            return new(conflict);
        }

        SystemView view = system.Table.View;
        Dispatcher dispatcher = Compile(
            Stnu.Of(system.Table),
            Network.Solve(system.AsChoices(), options).Value,
            view,
            options
        );
        dispatcher.Uncertain = [.. system.Table.Uncertain.Indexes.Select(index => view.RowAt(index))];
        return new(dispatcher);
    }

    /// <summary>The events that may be made to happen at a time. The span lasts until the next call.</summary>
    public ReadOnlySpan<Variable> ReadyAt(long time)
    {
        int count = 0;
        foreach (ref readonly Variable variable in Enabled)
        {
            if (Judge(variable.Vertex, time) == ReportStatus.Accepted)
            {
                _ready[count++] = variable;
            }
        }

        return _ready.AsSpan(0, count);
    }

    /// <summary>
    /// Finds the enabled event that may happen first, and when, unless a duration ends before that. False if none is
    /// enabled. It costs a heap operation for each change since the last call, and the first call allocates that heap.
    /// </summary>
    public bool TryGetSoonest(out Variable variable, out long time)
    {
        (int Vertex, long Time)? soonest = _run.Soonest();
        variable = _view[soonest?.Vertex ?? 0];
        time = soonest?.Time ?? 0;
        return soonest is not null;
    }

    /// <summary>
    /// When an event may happen, by what its neighbours have shown so far. An enabled one may take any time in it up to
    /// the <see cref="Deadline"/>; the end of a duration may let it start sooner. One that has happened has its time.
    /// </summary>
    /// <exception cref="ArgumentException">The variable is the origin, or belongs to another system.</exception>
    public Window WindowOf(Variable variable)
    {
        int vertex = _view.FreeVertexOf(variable);
        (long earliest, long latest) = _run.Times[vertex] is not Propagation.NotYet and long time
            ? (time, time)
            : RoomOf(vertex);
        return new Window(earliest, Ticks.OrNull(latest));
    }

    /// <summary>Reports that an event, chosen or observed, happened at a time.</summary>
    /// <exception cref="ArgumentException">
    /// The variable is the origin or belongs to another system, or the time is after 2^61.
    /// </exception>
    [MethodImpl(Support.Compile.Hot)]
    public ReportStatus Report(Variable variable, long time)
    {
        int vertex = _view.FreeVertexOf(variable);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(time, LatestTime);
        ReportStatus status = Judge(vertex, time);
        if (status == ReportStatus.Accepted)
        {
            _run.Happen(vertex, time);
        }

        return status;
    }

    /// <summary>Forgets all reports, for another run of the same plan.</summary>
    public void Reset()
    {
        _run.Reset();
        PassStandIns();
    }

    /// <summary>
    /// Runs the plan again and again against seeded random durations, starting each event as early as it may. Each run
    /// is made when it is asked for, and starts with a <see cref="Reset"/>.
    /// </summary>
    public IEnumerable<Solution> Simulate(long seed)
    {
        var random = new SplitMix(seed);
        while (true)
        {
            Reset();
            Simulation.Run(
                this,
                _view,
                Uncertain.ToLookup(link => link.From, link => (link.To, random.Between(link.Min, link.Max)))
            );
            yield return ToSolution();
        }
    }

    /// <summary>The times at which the events happened.</summary>
    /// <exception cref="InvalidOperationException">Some have not.</exception>
    public Solution ToSolution() =>
        IsFinished
            ? _view.SolutionOf([0, .. _view.Variables.Select(TimeOf)])
            : throw new InvalidOperationException("Some events have yet to happen.");

    /// <summary>A stand-in is no event, so each row takes its value in its place.</summary>
    private static ConstraintTable WithStandInsFreed(ConstraintTable table)
    {
        SystemView view = table.View;
        if (!view.Variables.Any(variable => variable.IsStandIn))
        {
            return table;
        }

        long? ValueOf(int vertex) => view[vertex].IsStandIn ? view.RowAt(view[vertex].BoundsRow).Min : null;
        var freed = new ConstraintTable(view);
        for (int index = 0; index < view.RowCount; index++)
        {
            Row row = view.RowAt(index).Given(ValueOf);
            freed.Rewrite(index, row is { From: 0, To: 0 } ? Row.Empty : row);
        }

        return freed;
    }

    private void PassStandIns()
    {
        foreach (Variable variable in _standIns)
        {
            _run.Happen(variable.Vertex, Now);
        }
    }

    private long TimeOf(Variable variable) =>
        variable.IsStandIn ? _view.RowAt(variable.BoundsRow).Min : _run.Times[variable.Vertex];

    private static Dispatcher Compile(Stnu network, Network earliest, SystemView view, SolveOptions options)
    {
        long start = StartTime.Of(network, earliest.Values, options.CancellationToken);
        Stnu started = network.NotBefore(start);
        return new Dispatcher(
            network.Links.Length == 0
                ? MinimalForm.Of(started, start, options)
                : Morris.FormOf(started, start, options),
            view
        );
    }

    [MethodImpl(Support.Compile.Hot)]
    private (long Earliest, long Latest) RoomOf(int vertex)
    {
        if (Form.DurationTo[vertex] is not Duration duration)
        {
            return (_run.EarliestOf(vertex), _run.LatestOf(vertex));
        }

        long started = _run.Times[duration.Start];
        return started == Propagation.NotYet
            ? (Now, Ticks.NoMax)
            : (Math.Max(Now, started + duration.Min), started + duration.Max);
    }

    [MethodImpl(Support.Compile.Hot)]
    private ReportStatus Judge(int vertex, long time)
    {
        if (_run.Times[vertex] != Propagation.NotYet)
        {
            return ReportStatus.AlreadyHappened;
        }

        bool isNext = Form.DurationTo[vertex] is Duration duration
            ? _run.Times[duration.Start] != Propagation.NotYet
            : _run.IsEnabled(vertex);
        bool isFirst = _run.Remaining == _view.VariableCount - _standIns.Length;
        if (!isNext || (time < Now && !isFirst))
        {
            return ReportStatus.OutOfOrder;
        }

        (long earliest, long latest) = RoomOf(vertex);
        if (time < earliest)
        {
            return ReportStatus.TooEarly;
        }

        if (time > latest)
        {
            return ReportStatus.TooLate;
        }

        // An end that was missed may be why a deadline seems to have passed.
        if (time > _run.NextEnd)
        {
            return ReportStatus.OutOfOrder;
        }

        return time > _run.Deadline ? ReportStatus.TooLate : ReportStatus.Accepted;
    }
}
