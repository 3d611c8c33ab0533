using System.Diagnostics.CodeAnalysis;
using DbmKernel.Planning;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// Times and modes for a model, from the planner or from anywhere else. It need not be valid or complete:
/// <see cref="Planner.Check"/> tells. It outlasts changes to the model, so that a replan can start from it.
/// </summary>
/// <remarks>An end or a makespan that was not set follows from the starts.</remarks>
public sealed class Schedule
{
    private readonly PlanModel _model;

    // By vertex. An entry counts only for the variable that it was made for, since vertices are used again.
    private Variable[] _variables;
    private long[] _values;
    private int[] _modes;

    /// <summary>Makes a schedule in which nothing has a time yet.</summary>
    public Schedule(PlanModel model)
        : this(model ?? throw new ArgumentNullException(nameof(model)), [], [], []) { }

    /// <summary>With no modes, each is the first.</summary>
    internal Schedule(
        PlanModel model,
        ReadOnlySpan<Variable> variables,
        ReadOnlySpan<long> values,
        ReadOnlySpan<int> modes
    )
    {
        _model = model;
        _variables = [.. variables];
        _values = [.. values[..variables.Length]];
        _modes = modes.IsEmpty ? new int[variables.Length] : [.. modes[..variables.Length]];
    }

    /// <summary>
    /// The starts of activities for which a saved plan gave an end or resources that fit none of their modes.
    /// </summary>
    internal HashSet<Variable> Misfits => field ??= [];

    /// <summary>The time of a variable.</summary>
    /// <exception cref="ArgumentException">It has none, or belongs to another model.</exception>
    [SuppressMessage("Design", "CA1043", Justification = "A schedule is a map from variables.")]
    public long this[Variable variable]
    {
        get =>
            Find(variable, _model)
            ?? throw new ArgumentException($"The schedule has no time for '{variable}'.", nameof(variable));
        set
        {
            long time = Ticks.Result(value);
            int vertex = Claim(variable);
            _values[vertex] = time;
        }
    }

    /// <summary>Sets when an activity starts, and in which mode. Its end follows.</summary>
    public void Place(Mode mode, long start)
    {
        this[mode.Activity.Start] = start;
        SetMode(mode.Activity, mode.Index);
    }

    /// <summary>Leaves an activity out.</summary>
    public void LeaveOut(Activity activity)
    {
        ArgumentNullException.ThrowIfNull(activity);
        this[activity.Start] = 0;
        SetMode(activity, ActivityRows.Absent);
    }

    /// <summary>The mode that an activity runs in, or null if it is left out or has not been placed.</summary>
    public Mode? ModeOf(Activity activity)
    {
        ArgumentNullException.ThrowIfNull(activity);
        return ModeOf(activity.Start, activity.Rows) is >= 0 and int index ? new Mode(activity, index) : null;
    }

    /// <summary>Who holds a resource when, in order of time.</summary>
    public IReadOnlyList<Booking> BookingsOf(Resource resource)
    {
        ArgumentNullException.ThrowIfNull(resource);
        ConstraintTable table = resource.Model.Table;
        int ModeAt(int vertex) =>
            table.Activities.TryGetValue(vertex, out ActivityRows? activity) ? ModeOf(table.View[vertex], activity) : 0;
        return Bookings.Of(
            table,
            resource.Table,
            resource.Table.Tasks,
            vertex => Find(table.View[vertex], resource.Model),
            ModeAt
        );
    }

    /// <summary>Writes the times as <c>dig = 0, dig.end = 5</c>.</summary>
    public override string ToString() =>
        string.Join(
            ", ",
            _variables
                .Where(variable => variable.Vertex != 0)
                .Select(variable => FormattableString.Invariant($"{variable} = {this[variable]}"))
        );

    /// <summary>A mode, or one of the marks of <see cref="ActivityRows"/>.</summary>
    internal int ModeOf(Variable start, ActivityRows activity) =>
        Has(start) switch
        {
            false => ActivityRows.Open,
            true when _modes[start.Vertex] == ActivityRows.Present && activity.Durations.Length == 1 => 0,
            true => _modes[start.Vertex],
        };

    /// <summary>What it says of a model, by vertex, with <see cref="Ticks.NoMin"/> for a time that it lacks.</summary>
    internal (long[] Values, int[] Modes) For(PlanModel model)
    {
        SystemView view = model.Table.View;
        long[] values = new long[view.VertexCount];
        int[] modes = new int[view.VertexCount];
        for (int vertex = 1; vertex < values.Length; vertex++)
        {
            values[vertex] = view[vertex].IsGap ? 0 : Find(view[vertex], model) ?? Ticks.NoMin;
        }

        foreach (ActivityRows activity in model.Table.Activities.Values)
        {
            modes[activity.Start] = ModeOf(view[activity.Start], activity);
        }

        return (values, modes);
    }

    internal long? Find(Variable variable, PlanModel model)
    {
        SystemView view = model.Table.View;
        if (variable == Variable.Origin || Has(variable))
        {
            return variable == Variable.Origin ? 0 : _values[variable.Vertex];
        }

        if (variable.Vertex >= view.VertexCount || view[variable.Vertex] != variable)
        {
            return null;
        }

        if (variable.Vertex == model.Table.Makespan)
        {
            long?[] ends =
            [
                Math.Max(0, view.RowAt(variable.BoundsRow).Min),
                .. model.Table.Activities.Values.Select(EndOf),
            ];
            return ends.Contains(null) ? null : ends.Max();
        }

        return model.ActivityOfVertex.TryGetValue(variable.Vertex, out Activity? owner) ? EndOf(owner.Rows) : null;

        long? EndOf(ActivityRows activity) =>
            ModeOf(view[activity.Start], activity) is >= ActivityRows.Absent and int mode
                ? _values[activity.Start] + activity.DurationIn(mode)
                : null;
    }

    private bool Has(Variable variable) =>
        variable.Vertex < _variables.Length && _variables[variable.Vertex] == variable && !variable.IsGap;

    private void SetMode(Activity activity, int mode)
    {
        _modes[activity.Start.Vertex] = mode;
        foreach (int derived in (ReadOnlySpan<int>)[activity.Rows.End, _model.Table.Makespan])
        {
            if (derived < _variables.Length)
            {
                _variables[derived] = default;
            }
        }
    }

    private int Claim(Variable variable)
    {
        int vertex = _model.Table.View.FreeVertexOf(variable);
        Growth.Ensure(ref _variables, vertex + 1);
        Growth.Ensure(ref _values, vertex + 1);
        Growth.Ensure(ref _modes, vertex + 1);
        if (!Has(variable) || _modes[vertex] == ActivityRows.Absent)
        {
            (_variables[vertex], _modes[vertex]) = (variable, ActivityRows.Present);
        }

        return vertex;
    }
}
