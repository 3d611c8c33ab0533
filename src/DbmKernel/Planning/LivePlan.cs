using DbmKernel.Ordering;
using DbmKernel.Planning;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// A plan that is being carried out. It takes facts, and follows its <see cref="Model"/>: add, cancel or lengthen an
/// activity there, and the next call here sees it. It keeps each resource's order while that fits, and moves only what
/// must. When it no longer <see cref="Fits"/>, call <see cref="Replan"/>.
/// </summary>
/// <remarks>
/// A fact is never refused. A constraint among facts alone is set aside, and <see cref="Waived"/> lists it if they
/// broke it. A plan and its model belong to one thread at a time.
/// </remarks>
public sealed class LivePlan
{
    private readonly PlanNetwork _network;

    /// <summary>By start: the time last agreed on, by a solve or a move. A replan stays near these.</summary>
    internal Dictionary<Variable, long> Baseline { get; private set; } = [];

    internal LivePlan(
        PlanModel model,
        Schedule schedule,
        long? now,
        IEnumerable<KeyValuePair<Variable, long>>? facts = null
    )
    {
        Model = model;
        History = new History(model) { WaivesThePast = true, Now = facts is null ? null : now };
        Array.ForEach([.. facts ?? []], fact => History.Facts.Add(fact.Key, fact.Value));
        model.DetachAll();
        _network = new PlanNetwork(model, History);
        Adopt(schedule);
        if (facts is null && now is long time)
        {
            Advance(time);
        }
    }

    /// <summary>The model that it follows.</summary>
    public PlanModel Model { get; }

    /// <summary>The present time, or null before the first <see cref="Advance"/> or <see cref="Replan"/>.</summary>
    public long? Now => History.Now;

    /// <summary>
    /// Whether the present order can still meet every constraint. If not, the times and windows are those without the
    /// constraints that it cannot meet.
    /// </summary>
    public bool Fits => Conflict is null;

    /// <summary>Why the present order does not fit, or null. Another order may.</summary>
    public Conflict? Conflict => Current.Conflict;

    /// <summary>While it <see cref="Fits"/>: the constraints that facts have broken, which no plan can mend.</summary>
    public IReadOnlyList<ConstraintId> Waived =>
        Fits
            ? [.. new Checker(Model.Table, Current.Pull(), Current.Modes).Violations().Select(Model.Table.View.IdOf)]
            : [];

    /// <summary>The variables that the last <see cref="Move"/> moved.</summary>
    public IReadOnlyList<Variable> LastMoved { get; private set; } = [];

    internal History History { get; }

    private PlanNetwork Current => _network.CaughtUp();

    /// <summary>The time of a variable.</summary>
    public long ValueOf(Variable variable) => Current.ValueAt(Model.Table.View.VertexOf(variable));

    /// <summary>The earliest and latest time of a variable under the present order.</summary>
    public Window WindowOf(Variable variable) => Current.Network.WindowOf(_network.ProxyOf(variable));

    /// <summary>The tightest range of a difference under the present order.</summary>
    public Window RangeOf(Difference difference) =>
        Current.Network.RangeOf(
            (_network.ProxyOf(difference.To) + difference.Offset) - _network.ProxyOf(difference.From)
        );

    /// <inheritdoc cref="Schedule.ModeOf(Activity)"/>
    public Mode? ModeOf(Activity activity)
    {
        ArgumentNullException.ThrowIfNull(activity);
        return Current.Modes[Model.Table.View.VertexOf(activity.Start)] is >= 0 and int index
            ? new Mode(activity, index)
            : null;
    }

    /// <inheritdoc cref="Schedule.BookingsOf"/>
    public IReadOnlyList<Booking> BookingsOf(Resource resource)
    {
        ArgumentNullException.ThrowIfNull(resource);
        ArgumentOutOfRangeException.ThrowIfNotEqual(resource.Model, Model, nameof(resource));
        int[] modes = Current.Modes;
        return Bookings.Of(
            Model.Table,
            resource.Table,
            resource.Table.Tasks,
            vertex => _network.ValueAt(vertex),
            vertex => modes[vertex]
        );
    }

    /// <summary>Whether a variable was recorded, or was planned before a time that the present has passed.</summary>
    public bool HasHappened(Variable variable) => History.FactAt(Model.Table.View.VertexOf(variable)) is not null;

    /// <summary>
    /// Records when an event happened, or an activity started or ended. An end sets the activity's duration in the
    /// model, and takes a start that was not recorded to have been as planned.
    /// </summary>
    /// <returns>Whether the plan still <see cref="Fits"/>.</returns>
    /// <exception cref="ArgumentOutOfRangeException">An activity would end before its recorded start.</exception>
    public bool Record(Variable variable, long time)
    {
        int vertex = Model.Table.View.FreeVertexOf(variable);
        Ticks.Constant(time);
        if (!Model.ActivityOfVertex.TryGetValue(vertex, out Activity? activity))
        {
            Current.Pin(vertex, time);
            return Fits;
        }

        Mode mode = ModeOf(activity) ?? activity.Modes[0];
        if (variable == activity.Start)
        {
            return Record(mode, time);
        }

        long planned = ValueOf(activity.Start);
        long start = History.FactAt(activity.Start.Vertex) ?? (planned <= time ? planned : time - mode.Duration);
        ArgumentOutOfRangeException.ThrowIfLessThan(time, start);
        mode.SetDuration(time - start);
        _network.Start(mode, start);
        _network.Pin(vertex, time);
        return Fits;
    }

    /// <summary>Records that an activity started in a given mode, which need not be the planned one.</summary>
    /// <returns>Whether the plan still <see cref="Fits"/>.</returns>
    /// <exception cref="ArgumentOutOfRangeException">It would start after its recorded end.</exception>
    public bool Record(Mode mode, long start)
    {
        Model.Table.View.VertexOf(mode.Activity.Start);
        Ticks.Constant(start);
        PlanNetwork network = Current;
        if (History.FactAt(mode.Activity.Rows.End) is long end)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(start, end);
            mode.SetDuration(end - start);
        }

        network.Start(mode, start);
        return Fits;
    }

    /// <summary>
    /// Moves the present on. Whatever was planned to start before it is taken to have started as planned, so record
    /// what differs first. Nothing else can start before it from then on.
    /// </summary>
    /// <returns>Whether the plan still <see cref="Fits"/>.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The time lies before <see cref="Now"/>.</exception>
    public bool Advance(long now)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Ticks.Constant(now), Now ?? now, nameof(now));
        Current.Advance(now);
        return Fits;
    }

    /// <summary>
    /// Forces a variable to a new time within the present order, as <see cref="Network.Move"/> does. No move can
    /// overload a resource, or change a fact.
    /// </summary>
    public MoveResult Move(Variable variable, long to, MoveStrategy strategy = MoveStrategy.Least)
    {
        MoveResult result = Current.Network.Move(_network.ProxyOf(variable), to, strategy);
        LastMoved = AgreeOnLastMove();
        return result;
    }

    /// <summary>Brings everything as far forward as the present order allows, as after a cancellation.</summary>
    public void MoveToEarliest()
    {
        Current.Network.MoveToEarliest();
        LastMoved = AgreeOnLastMove();
    }

    /// <summary>
    /// Advances to a time, and seeks a new order as <see cref="Planner.Replan"/> does. Change is measured from the last
    /// solve, replan or move, and not from where delays have pushed things since. If a plan is found, this becomes it.
    /// </summary>
    public PlanResult Replan(long now, PlanOptions options = default)
    {
        Planner.RequireSolvable(Model, options);
        Advance(now);
        SystemView view = Model.Table.View;
        long[] baseline =
        [
            .. Enumerable
                .Range(0, view.VertexCount)
                .Select(vertex => Baseline.GetValueOrDefault(view[vertex], Ticks.NoMin)),
        ];
        var draft = new Draft(Current.Pull()[..view.VertexCount], Current.Modes[..view.VertexCount]);
        PlanResult result = new Replanning(Model, History, draft, baseline).Run(options);
        if (result.HasPlan)
        {
            Adopt(result.Schedule);
            result.Plan = this;
        }

        return result;
    }

    /// <summary>
    /// Takes out of the model the activities that have ended, and the events that have happened, by <see cref="Now"/>.
    /// What they implied for the others stays. An activity waits until no set-up can depend on it.
    /// </summary>
    /// <returns>How many variables went.</returns>
    public int RetireFinished()
    {
        int[] modes = Current.Modes;
        Dictionary<int, long> finished = [];
        foreach ((Variable variable, long time) in History.Facts.Where(fact => fact.Key.Vertex != Model.Table.Makespan))
        {
            ActivityRows? activity = Model.ActivityOfVertex.GetValueOrDefault(variable.Vertex)?.Rows;
            long end = activity is null ? time : History.SettledAt(activity.End, modes)!.Value;
            if (end <= Now)
            {
                finished[variable.Vertex] = time;
                finished[activity?.End ?? variable.Vertex] = end;
            }
        }

        foreach (ResourceTable resource in Model.Table.Resources)
        {
            foreach (Usage usage in resource.Tasks)
            {
                if (
                    finished.TryGetValue(usage.Vertex, out long start)
                    && start + usage.Offset + usage.Duration + (resource.Setups?.Longest ?? 0) > Now
                )
                {
                    finished.Remove(usage.Vertex);
                    finished.Remove(Model.Table.Activities.GetValueOrDefault(usage.Vertex)?.End ?? 0);
                }
            }
        }

        Array.ForEach([.. finished.Keys], vertex => Baseline.Remove(Model.Table.View[vertex]));
        if (finished.Count > 0)
        {
            Model.Retire(finished);
        }

        return finished.Count;
    }

    /// <summary>A lasting copy of the present times and modes.</summary>
    public Schedule ToSchedule() => new(Model, Model.Table.View.Vertices, Current.Pull(), Current.Modes);

    private void Adopt(Schedule schedule)
    {
        (long[] values, int[] modes) = schedule.For(Model);
        _network.Restart(values, modes);
        Baseline = Model
            .Events.Where(vertex => values[vertex] != Ticks.NoMin && modes[vertex] != ActivityRows.Absent)
            .ToDictionary(vertex => Model.Table.View[vertex], vertex => values[vertex]);
    }

    private Variable[] AgreeOnLastMove()
    {
        Variable[] moved = Array.ConvertAll([.. _network.Network.LastMoved], _network.OriginalOf);
        foreach (Variable variable in moved.Where(variable => Model.IsEvent(variable.Vertex)))
        {
            Baseline[variable] = _network.ValueAt(variable.Vertex);
        }

        return moved;
    }
}
