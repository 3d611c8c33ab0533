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
            : new(ConflictOf(system, network, Refute(network)!, Refute));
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

        conflict = Refute(network) is List<int> rows ? ConflictOf(system, network, rows, Refute) : null;
        return conflict is null;
    }

    /// <summary>The same as <see cref="FixedTimetable"/>, without the work of a conflict.</summary>
    internal static Network? FindTimetable(UncertainSystem system, SolveOptions options)
    {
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

    /// <summary>Leaves out one member at a time. One that is needed stays needed as the others go.</summary>
    private static Conflict ConflictOf(
        UncertainSystem system,
        Stnu network,
        List<int> rows,
        Func<Stnu, List<int>?> refute
    )
    {
        // Without a link it is a simple cycle, in which only a row that fails by itself makes the others spare.
        int alone = rows.FindIndex(row => network.Rows.Span[row].Min > network.Rows.Span[row].Max);
        List<int> core = alone >= 0 ? [rows[alone]] : rows;
        foreach (int row in core.Exists(network.IsLink) ? rows : [])
        {
            List<int> others = core.FindAll(other => other != row);
            if (others.Count < core.Count && refute(network.Part(others)) is List<int> smaller)
            {
                core = smaller.ConvertAll(place => others[place]);
            }
        }

        return new Conflict(core.Select(system.Table.View.IdOf), shortfall: null, system.Describe);
    }
}
