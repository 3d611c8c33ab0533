using System.Diagnostics.CodeAnalysis;
using DbmKernel.Execution;
using DbmKernel.Storage;

namespace DbmKernel;

/// <summary>Tells whether a plan can cope with every outcome of its uncertain durations.</summary>
/// <remarks>
/// A conflict is uncontrollable by itself, and has no spare member. Without a duration, its end counts as chosen.
/// </remarks>
public static class Controllability
{
    /// <summary>
    /// Strong controllability: finds the fixed timetables that work whatever the durations turn out to be.
    /// </summary>
    /// <returns>
    /// A network, under the same handles, whose solutions give the chosen events such a timetable. An observed event's
    /// window is when it may happen under any of them, and must not be narrowed.
    /// </returns>
    /// <exception cref="OverflowException">
    /// A chain of durations is longer than <see cref="Limits.MaxConstant"/>.
    /// </exception>
    public static Outcome<Network> FixedTimetable(UncertainSystem system, SolveOptions options = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        var network = Stnu.Of(system.Table);
        List<int>? Refute(Stnu part) => new StrongForm(part).Refute(options.CancellationToken);

        return FindTimetable(system, options) is Network timetable
            ? new(timetable)
            : new(ConflictOf(system, new Shrinker(network, mayReact: false, Refute).Shrink(Refute(network)!)));
    }

    /// <summary>
    /// Dynamic controllability: tells whether some strategy that reacts only to what it has seen always works. It may
    /// react in the very tick in which it sees a duration end. The <see cref="Dispatcher"/> is such a strategy.
    /// </summary>
    /// <exception cref="OverflowException">
    /// The longest lag, times the number of events and durations, passes 2^57.
    /// </exception>
    public static bool IsDynamic(
        UncertainSystem system,
        [NotNullWhen(false)] out Conflict? conflict,
        SolveOptions options = default
    )
    {
        ArgumentNullException.ThrowIfNull(system);
        var network = Stnu.Of(system.Table);
        long start = network.EarliestStart();
        List<int>? Refute(Stnu part) => DynamicCheck.Refute(part, start, options.CancellationToken);

        conflict = Refute(network) is List<int> rows
            ? ConflictOf(system, new Shrinker(network, mayReact: true, Refute).Shrink(rows))
            : null;
        return conflict is null;
    }

    /// <summary>
    /// The same as <see cref="FixedTimetable"/>, without the work of a conflict: null if there is none.
    /// </summary>
    public static Network? FindTimetable(UncertainSystem system, SolveOptions options = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        SystemView view = system.Table.View;
        Row[] rows = new StrongForm(Stnu.Of(system.Table)).Rows;
        var strong = new SystemView(
            view.VariableArray,
            view.VertexCount,
            rows,
            rows.Length,
            view.NoteArray,
            view.NoteCount
        );
        Outcome<Network> outcome = Network.Solve(new ConstraintSystem(new ConstraintTable(strong)), options);
        return outcome.IsFeasible ? outcome.Value : null;
    }

    private static Conflict ConflictOf(UncertainSystem system, List<int> rows) =>
        new(rows.Select(system.Table.View.IdOf), shortfall: null, system.Describe);
}
