using System.Globalization;

namespace DbmKernel;

/// <summary>The proof that a system is infeasible: some of its constraints, which cannot hold together.</summary>
public sealed class Conflict
{
    /// <summary>Boxed, since no method that touches a class with a 128-bit field can be precompiled.</summary>
    private readonly object? _shortfall;

    private readonly Func<ConstraintId, string>? _describe;

    internal Conflict(
        IEnumerable<ConstraintId> constraints,
        Int128? shortfall,
        Func<ConstraintId, string>? describe,
        bool isDueToIntegrality = false
    )
    {
        Constraints = [.. constraints.Distinct()];
        _shortfall = shortfall;
        IsDueToIntegrality = isDueToIntegrality;
        _describe = describe;
    }

    /// <summary>
    /// The constraints, each once: in the order of <see cref="Cycle"/> where there is one, else in the order added.
    /// </summary>
    public IReadOnlyList<ConstraintId> Constraints { get; }

    /// <summary>
    /// One simple cycle whose lengths add up to minus the shortfall. Empty where sums, alternatives or uncertain
    /// durations cause the conflict.
    /// </summary>
    public IReadOnlyList<Link> Cycle { get; private init; } = [];

    /// <summary>
    /// The ticks by which the constraints miss. Null where alternatives cause the conflict, since each choice misses by
    /// its own amount.
    /// </summary>
    /// <exception cref="OverflowException">The amount does not fit a <see cref="long"/>.</exception>
    public long? Shortfall => checked((long?)ExactShortfall);

    /// <summary>True when an <see cref="OctagonSystem"/> has solutions on half ticks, and none on whole ones.</summary>
    public bool IsDueToIntegrality { get; }

    /// <summary>The <see cref="Shortfall"/>, however large.</summary>
    public Int128? ExactShortfall => (Int128?)_shortfall;

    /// <summary>Those of the <see cref="Constraints"/> that are about resources, a resource at a time.</summary>
    public IReadOnlyList<Overload> Overloads { get; internal init; } = [];

    /// <summary>
    /// In a replan: what has happened, and what can no longer, as far as that has a part in the conflict.
    /// </summary>
    public IReadOnlyList<Constraint> Facts { get; private init; } = [];

    /// <summary>
    /// Each step of the <see cref="Cycle"/> or, without one, each constraint, written out with its label. Those
    /// of one machine or crossing are told together.
    /// </summary>
    public IReadOnlyList<string> Statements =>
        field ??= _describe is null ? [.. Cycle.Select(link => link.ToString())] : Tell(_describe);

    /// <summary>Explains the conflict in a sentence.</summary>
    public override string ToString()
    {
        string subject = string.Join(_describe is null ? ", " : "; ", Statements);
        return ExactShortfall is Int128 shortfall
            ? string.Create(CultureInfo.InvariantCulture, $"{subject} cannot hold together: they miss by {shortfall}.")
            : $"{subject} cannot hold together.";
    }

    /// <summary>
    /// Starts the cycle at its oldest constraint, so that it reads the same wherever the search entered it.
    /// </summary>
    internal static Conflict FromCycle(List<Link> links)
    {
        int first = links.IndexOf(links.MinBy(link => link.Id.IsNone ? -1 : link.Id.Row));
        IReadOnlyList<Link> cycle = [.. links[first..], .. links[..first]];
        Int128 shortfall = cycle.Aggregate(Int128.Zero, (sum, link) => sum - link.Length);
        return new Conflict(cycle.Select(link => link.Id), shortfall, describe: null) { Cycle = cycle };
    }

    /// <summary>The same conflict, with the constraints that have no id in the model told as facts.</summary>
    internal Conflict WithFacts(Func<ConstraintId, Constraint?> factOf, IEnumerable<Constraint> others) =>
        new(Constraints.Where(id => factOf(id) is null), ExactShortfall, _describe, IsDueToIntegrality)
        {
            Cycle = Cycle,
            Overloads = Overloads,
            Facts = [.. Constraints.Select(factOf).OfType<Constraint>().Union(others)],
        };

    private string[] Tell(Func<ConstraintId, string> describe)
    {
        IEnumerable<ConstraintId> others = Constraints.Except(Overloads.SelectMany(overload => overload.Constraints));
        return
        [
            .. others.Select(describe),
            .. Facts.Select(fact => $"{fact}"),
            .. Overloads.Select(overload => $"{overload}"),
        ];
    }
}
