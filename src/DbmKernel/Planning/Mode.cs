using DbmKernel.Planning;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// One way in which an <see cref="DbmKernel.Activity"/> can run: a duration, and the resources that it holds meanwhile.
/// </summary>
public readonly record struct Mode
{
    internal Mode(Activity activity, int index)
    {
        Activity = activity;
        Index = index;
    }

    /// <summary>The activity that it belongs to.</summary>
    public Activity Activity { get; }

    /// <summary>Its place among the activity's modes, from 0.</summary>
    public int Index { get; }

    /// <summary>How long it takes.</summary>
    public long Duration => Activity.Rows.Durations[Index];

    /// <summary>The resources that it holds, each with its amount.</summary>
    public IReadOnlyList<(Resource Resource, int Amount)> Resources =>
        [.. Demands.Select(demand => (demand.Resource, demand.Amount))];

    internal IEnumerable<Demand> Demands
    {
        get
        {
            int index = Index;
            return Activity.Demands.Where(demand => demand.Mode == index);
        }
    }

    /// <summary>Has it hold an amount of a resource from its start to its end.</summary>
    /// <exception cref="ArgumentException">The amount is negative, or it uses the resource already.</exception>
    public Mode Uses(Resource resource, int amount = 1)
    {
        RequireUsable(resource, amount);
        if (amount > 0)
        {
            Hold(resource, amount, Duration);
        }

        return this;
    }

    /// <summary>Makes it take another time.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The duration is negative.</exception>
    public void SetDuration(long duration)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(Ticks.Constant(duration), nameof(duration));
        long old = Duration;
        long[] durations = [.. Activity.Rows.Durations];
        durations[Index] = duration;
        Activity.Restate(durations, Activity.SkipPrice);
        foreach (Demand demand in Demands)
        {
            ref Usage usage = ref demand.Resource.Table.UsageAt(demand.Row);

            // A live plan hands a resource over at the activity's end, wherever that is. Only these change more.
            if (
                usage.Duration != old
                || old == 0
                || duration == 0
                || demand.Resource.Table.Setups is { HoldsForAllPairs: true }
            )
            {
                Activity.Model.Changes.Add(new ModelChange(Resource: demand.Resource.Table));
            }

            usage = usage with { Duration = duration };
        }
    }

    /// <summary>Writes it as <c>5 using 2 crew and mixer</c>.</summary>
    public override string ToString()
    {
        string uses = string.Join(
            " and ",
            Resources.Select(use =>
                use.Amount == 1 ? use.Resource.Name : FormattableString.Invariant($"{use.Amount} {use.Resource}")
            )
        );
        return FormattableString.Invariant($"{Duration}{(uses.Length == 0 ? "" : " using ")}{uses}");
    }

    internal ConstraintId Hold(Resource resource, int amount, long duration)
    {
        ConstraintId id = Activity.Model.AddUsage(
            resource.Table,
            new Usage(Activity.Rows.Start, 0, duration, 0, amount, Index)
        );
        Activity.Demands.Add(new Demand(resource, Index, amount, id.Row));
        return id;
    }

    internal void RequireUsable(Resource resource, int amount)
    {
        ArgumentNullException.ThrowIfNull(resource);
        ArgumentOutOfRangeException.ThrowIfNegative(amount);
        if (
            resource.Model != Activity.Model
            || resource.Separation is not null
            || Demands.Any(demand => demand.Resource == resource)
        )
        {
            throw new ArgumentException(
                $"'{resource}' belongs to another model, is a point, or is used by '{Activity}' already.",
                nameof(resource)
            );
        }
    }
}
