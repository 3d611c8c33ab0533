namespace DbmKernel;

/// <summary>The part of a conflict that is about one resource: the tasks that compete for it.</summary>
public sealed class Overload
{
    private readonly Func<Func<long, string>, Func<long, string>, string> _describe;

    internal Overload(ConstraintId[] constraints, Func<Func<long, string>, Func<long, string>, string> describe)
    {
        Constraints = constraints;
        _describe = describe;
    }

    /// <summary>Those of the conflict's constraints that put the tasks on the resource.</summary>
    public IReadOnlyList<ConstraintId> Constraints { get; }

    /// <summary>
    /// Names the resource, the period and the tasks, with given ways to write a length of time and a moment.
    /// </summary>
    public string Describe(Func<long, string> duration, Func<long, string> instant) => _describe(duration, instant);

    /// <summary>The same, in ticks.</summary>
    public override string ToString() => Describe(InTicks, InTicks);

    private static string InTicks(long ticks) => ticks.ToString(System.Globalization.CultureInfo.InvariantCulture);
}
