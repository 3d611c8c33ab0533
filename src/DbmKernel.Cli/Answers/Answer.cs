using DbmKernel.Formats;

namespace DbmKernel.Cli.Answers;

/// <summary>A line that is missed or loosened, and by how many ticks.</summary>
internal readonly record struct Shortfall(SourceLine Line, Int128 By)
{
    public static Shortfall[] ByLine(IEnumerable<Shortfall> shortfalls) =>
        [.. shortfalls.GroupBy(shortfall => shortfall.Line, (line, same) => new Shortfall(line, Sum(same)))];

    public static Int128 Sum(IEnumerable<Shortfall> shortfalls) =>
        shortfalls.Aggregate(Int128.Zero, (sum, shortfall) => sum + shortfall.By);
}

/// <summary>
/// A solved file, in the shape that every report takes. With neither a schedule nor a conflict, the search was stopped
/// first.
/// </summary>
internal sealed record Answer
{
    /// <summary>The engine for files with choices. Several methods take turns in it.</summary>
    public const string Search = "sequencer";

    public PlanResult? Result { get; init; }

    public Schedule? Schedule { get; init; }

    public Func<Variable, Window> WindowOf { get; init; } = _ => default;

    /// <summary>The engine, as <c>--json</c> names it.</summary>
    public string Engine { get; init; } = "network";

    public Conflict? Conflict { get; init; }

    /// <summary>Whether the file would be feasible on a finer step.</summary>
    public bool NeedsFinerStep { get; init; }

    public Score? Objective { get; init; }

    /// <summary>
    /// Set by a replan that minimises the change. The proof is then about this, and not the objective.
    /// </summary>
    public Score? Change { get; init; }

    /// <summary>Set by a repair.</summary>
    public Shortfall[]? Loosened { get; init; }

    /// <summary>Whether the windows keep the objective at its value, and so are each variable's float.</summary>
    public bool IsHeld { get; init; }

    /// <summary>Whether the time limit or Ctrl-C ended the search.</summary>
    public bool WasStopped { get; init; }

    public TimeSpan? SolveTime { get; init; }

    public string Status =>
        this switch
        {
            { Conflict: not null } => "infeasible",
            { Schedule: null } => "unknown",
            _ => "feasible",
        };

    public static Answer Of(Network network, Schedule schedule)
    {
        foreach (Variable variable in network.Variables)
        {
            schedule[variable] = network.ValueOf(variable);
        }

        return new Answer { Schedule = schedule, WindowOf = network.WindowOf };
    }
}
