using DbmKernel.Planning;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>A task of a <see cref="PlanModel"/>: it has a start and an end, and runs in one of its modes.</summary>
public sealed class Activity
{
    internal Activity(PlanModel model, Variable start)
    {
        Model = model;
        Start = start;
    }

    /// <summary>The name, which its start has too.</summary>
    public string Name => Start.Name;

    /// <summary>When it starts.</summary>
    public Variable Start { get; }

    /// <summary>When it ends.</summary>
    public Variable End => Rows.End != 0 ? Model.Table.View[Rows.End] : NewEnd();

    /// <summary>The ways in which it can run, in the order added.</summary>
    public IReadOnlyList<Mode> Modes => [.. Rows.Durations.Select((_, index) => new Mode(this, index))];

    /// <summary>How long it takes.</summary>
    /// <exception cref="InvalidOperationException">It has not exactly one mode.</exception>
    public long Duration
    {
        get => OnlyMode.Duration;
        set => OnlyMode.SetDuration(value);
    }

    /// <summary>
    /// What leaving it out adds to the objective, or null if it must run. The constraints that name an activity do not
    /// hold when it is left out.
    /// </summary>
    public long? SkipPrice
    {
        get => Rows.SkipPrice;
        set
        {
            ArgumentOutOfRangeException.ThrowIfNegative(Ticks.Constant(value ?? 0), nameof(value));
            Restate(Rows.Durations, value);
        }
    }

    /// <summary>The kind of work that it is, for set-up times and separations. By default it has none.</summary>
    public string? Family
    {
        get => Rows.Family == 0 ? null : Model.Table.Families[~Rows.Family];
        set
        {
            Rows.Family = value is null ? 0 : Model.Table.FamilyKey(value);
            Demands.ForEach(demand => Model.Changes.Add(new ModelChange(Resource: demand.Resource.Table)));
        }
    }

    internal PlanModel Model { get; }

    internal List<Demand> Demands { get; } = [];

    /// <exception cref="ArgumentException">It was removed.</exception>
    internal ActivityRows Rows => Model.Table.Activities[Model.Table.View.VertexOf(Start)];

    private Mode OnlyMode =>
        Rows.Durations.Length == 1
            ? new Mode(this, 0)
            : throw new InvalidOperationException($"'{Name}' has {Rows.Durations.Length} modes: ask one of those.");

    /// <summary>Adds a way to run, with its own duration and resources.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The duration is negative.</exception>
    public Mode AddMode(long duration)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(Ticks.Constant(duration), nameof(duration));
        Restate([.. Rows.Durations, duration], SkipPrice);
        return new Mode(this, Rows.Durations.Length - 1);
    }

    /// <summary>
    /// Has it hold an amount of a resource from its start to its end, in each mode that it has so far.
    /// </summary>
    /// <exception cref="ArgumentException">The amount is negative, or it uses the resource already.</exception>
    /// <exception cref="InvalidOperationException">It has no mode yet.</exception>
    public Activity Uses(Resource resource, int amount = 1)
    {
        IReadOnlyList<Mode> modes = Modes.Count == 0 ? [OnlyMode] : Modes;
        foreach (Mode mode in modes)
        {
            mode.RequireUsable(resource, amount);
        }

        foreach (Mode mode in modes)
        {
            mode.Uses(resource, amount);
        }

        return this;
    }

    /// <summary>Has it start no sooner than some others end.</summary>
    public Activity After(params IEnumerable<Activity> predecessors)
    {
        ArgumentNullException.ThrowIfNull(predecessors);
        Row[] rows =
        [
            .. predecessors
                .Select(before => Model.Table.View.VertexOf(before.Start))
                .ToArray()
                .Select(start => new Row(Model.Detach(start).End, Rows.Start, 0, Ticks.NoMax)),
        ];
        Array.ForEach(rows, row => Model.AddRow(row));
        return this;
    }

    /// <summary>Gives the name.</summary>
    public override string ToString() => Name;

    internal void Restate(long[] durations, long? skipPrice)
    {
        ActivityRows rows = Model.Detach(Rows.Start);
        rows.Durations = durations;
        Model.Table.Restate(rows, skipPrice);
        Model.Changes.Add(new ModelChange(Row: rows.Row));
    }

    private Variable NewEnd()
    {
        int end = Model.Detach(Start.Vertex).End;
        return Model.Table.View[end];
    }
}
