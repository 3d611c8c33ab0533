using DbmKernel.Planning;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// Something that activities share, such as a machine, a runway or a crew. It has a capacity at each time.
/// </summary>
public sealed class Resource
{
    /// <summary>A model's set-up times may be those of the file that it came from, until it changes them.</summary>
    private bool _ownsSetups;

    internal Resource(PlanModel model, ResourceTable table)
    {
        Model = model;
        Table = table;
    }

    /// <summary>The name, which no other resource of the model has.</summary>
    public string Name => Table.Name;

    /// <summary>For a point on routes, the least time between two passes. Otherwise null.</summary>
    public long? Separation => Table.Separation;

    /// <summary>
    /// The capacity as steps in order of time. Each holds until the next, and the first from the beginning.
    /// </summary>
    public IReadOnlyList<(long? From, int Capacity)> Capacities =>
        Array.ConvertAll([.. Table.Capacity.Steps], step => (Ticks.OrNull(step.From), (int)step.Amount));

    internal PlanModel Model { get; }

    internal ResourceTable Table { get; }

    /// <summary>
    /// Sets the capacity from one time up to another, as for a shift or a breakdown. A null end is open.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The capacity is negative, or the period is empty.</exception>
    /// <exception cref="InvalidOperationException">This is a point.</exception>
    public void SetCapacity(int capacity, long? from = null, long? until = null)
    {
        RequireKind(isPoint: false);
        ArgumentOutOfRangeException.ThrowIfNegative(capacity);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(Ticks.MaxOf(until), Ticks.MinOf(from), nameof(until));
        Table.Capacity = Table.Capacity.With(Ticks.MinOf(from), Ticks.MaxOf(until), capacity);
        Model.Changes.Add(new ModelChange(Resource: Table));
    }

    /// <summary>
    /// Sets the time that a machine needs between one activity and the very next. It counts before that of their
    /// families.
    /// </summary>
    /// <exception cref="ArgumentException">The time is negative, or an activity belongs to another model.</exception>
    /// <exception cref="InvalidOperationException">The resource has separations, or is a point.</exception>
    public void SetSetup(Activity first, Activity second, long time) =>
        Set(KeyOf(first), KeyOf(second), time, holdsForAllPairs: false);

    /// <summary>
    /// Sets the time that a machine needs between an activity of one family and the very next, if that is of another
    /// given one.
    /// </summary>
    /// <inheritdoc cref="SetSetup(Activity, Activity, long)"/>
    public void SetSetup(string firstFamily, string secondFamily, long time) =>
        Set(KeyOf(firstFamily), KeyOf(secondFamily), time, holdsForAllPairs: false);

    /// <summary>
    /// Sets the time from one activity's end to the start of another after it, whatever comes between, as on a runway.
    /// </summary>
    /// <exception cref="ArgumentException">The time is negative, or an activity belongs to another model.</exception>
    /// <exception cref="InvalidOperationException">The resource has set-up times, or is a point.</exception>
    public void SetSeparation(Activity first, Activity second, long time) =>
        Set(KeyOf(first), KeyOf(second), time, holdsForAllPairs: true);

    /// <summary>The same for any activities of two families.</summary>
    /// <inheritdoc cref="SetSeparation(Activity, Activity, long)"/>
    public void SetSeparation(string firstFamily, string secondFamily, long time) =>
        Set(KeyOf(firstFamily), KeyOf(secondFamily), time, holdsForAllPairs: true);

    /// <summary>Has something pass this point at a time, as in <c>start + 12</c>.</summary>
    /// <exception cref="ArgumentException">The time is no variable plus 0 or more.</exception>
    /// <exception cref="InvalidOperationException">This is no point.</exception>
    public ConstraintId AddPass(Term time)
    {
        RequireKind(isPoint: true);
        ArgumentOutOfRangeException.ThrowIfNegative(time.Offset, nameof(time));
        Ticks.Constant((Int128)time.Offset + Separation!.Value);
        int vertex = Model.Table.View.FreeVertexOf(time.Variable);
        return Model.AddUsage(Table, new Usage(vertex, time.Offset, Separation.Value, 0));
    }

    /// <summary>Gives the name.</summary>
    public override string ToString() => Name;

    internal void ForgetSetupsOf(HashSet<int> vertices)
    {
        if (Table.Setups is { NamesTasks: true } setups)
        {
            Own(setups.HoldsForAllPairs).Remove(vertices);
        }
    }

    internal void Set(int first, int second, long time, bool holdsForAllPairs)
    {
        RequireKind(isPoint: false);
        ArgumentOutOfRangeException.ThrowIfNegative(Ticks.Constant(time), nameof(time));
        if (Table.Setups?.HoldsForAllPairs == !holdsForAllPairs)
        {
            throw new InvalidOperationException($"'{Name}' can have set-up times or separations, but not both.");
        }

        Own(holdsForAllPairs).Set(first, second, time);
        Model.Changes.Add(new ModelChange(Resource: Table));
    }

    private SetupTimes Own(bool holdsForAllPairs)
    {
        Table.Setups = _ownsSetups ? Table.Setups! : Table.Setups?.Copy() ?? new SetupTimes(holdsForAllPairs);
        _ownsSetups = true;
        return Table.Setups;
    }

    private int KeyOf(Activity activity)
    {
        ArgumentNullException.ThrowIfNull(activity);
        return Model.Table.View.VertexOf(activity.Start);
    }

    private int KeyOf(string family) => Model.Table.FamilyKey(family);

    private void RequireKind(bool isPoint)
    {
        if (Separation is null == isPoint)
        {
            throw new InvalidOperationException(
                isPoint ? $"'{Name}' is no point: activities use it." : $"'{Name}' is a point, which has only passes."
            );
        }
    }
}
