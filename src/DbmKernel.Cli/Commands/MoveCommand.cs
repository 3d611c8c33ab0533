using System.CommandLine;
using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Commands;

internal sealed class MoveCommand
{
    private readonly Argument<string> _assignment = new("NAME=VALUE")
    {
        Description =
            "The variable to force, and its new value. NAME+=DURATION and NAME-=DURATION count from the old one.",
    };
    private readonly Option<string> _from = CommonOptions.Valued(
        "--from",
        "earliest|latest|SOLUTION.json",
        "The solution to start from; by default earliest."
    );
    private readonly Option<string> _strategy = CommonOptions.OneOf(
        "--strategy",
        "Who else moves; by default least.",
        ["least", "shift", "ancestors", "clamp", "alone"]
    );
    private readonly Option<bool> _widen = CommonOptions.Flag(
        "--widen",
        "Widen the bounds that are in the way, by just enough."
    );

    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        var move = new MoveCommand();
        return common.Command(
            "move",
            "Force one variable to a new value, and show what has to follow.",
            "examples/departure.dbm pushback=09:40",
            terminal,
            [
                move._assignment,
                move._from,
                move._strategy,
                move._widen,
                common.Minimize,
                common.TimeLimit,
                common.Json,
                common.All,
            ],
            move.Run
        );
    }

    private static PlanResult Restore(Request request, SavedPlan saved, string from)
    {
        PlanResult restored = Planner.Check(saved.ToWidenedModel(), saved.Schedule);
        string reason = request.Problem.SourcesOf(restored.Violated) is [SourceLine line, ..]
            ? $": they violate line {line.Number}, {line.Text}"
            : "";
        return restored.HasPlan
            ? restored
            : throw new UsageException($"the values in {from} are not a solution{reason}");
    }

    /// <summary>Earlier widenings are passed on, so that the saved result can be moved from in its turn.</summary>
    private static WidenedBounds[] AllWidened(Problem problem, Network network, SavedPlan? saved)
    {
        IEnumerable<WidenedBounds> newestFirst = [.. network.LastWidened, .. saved?.Widened ?? []];
        return newestFirst.Any(entry => problem.IsHelper(entry.Variable))
            ? throw new UsageException(
                "this move would have to widen a bound on the value of an 'ite', and only a variable's bounds "
                    + "can be widened"
            )
            : [.. newestFirst.DistinctBy(entry => entry.Variable).OrderBy(entry => entry.Variable.Index)];
    }

    private ExitCode Run(ParseResult parsed, Request request)
    {
        request.RequireNoSums(
            "move",
            "its strategies rest on differences; add the new value as a line and use 'solve'"
        );
        var target = MoveTarget.Parse(request, parsed.GetRequiredValue(_assignment));
        if (target.Doubt is not null)
        {
            request.Doubt(target.Doubt);
        }

        var solver = new Solver(request);
        string from = parsed.GetValue(_from) ?? "earliest";
        SavedPlan? saved = from is "earliest" or "latest" ? null : request.ReadPlan(from);
        Answer ordered = saved is null ? solver.Order() : new Answer();
        PlanResult start = saved is null ? ordered.Result! : Restore(request, saved, from);
        if (!start.HasPlan)
        {
            return Report.Write(request, ordered);
        }

        Network network = start.ToNetwork();
        network = from == "latest" ? Network.FromSolution(network.ToSystem(), network.Latest().Values) : network;
        Solution before = network.ToSolution();
        MoveStrategy strategy = Enum.Parse<MoveStrategy>(parsed.GetValue(_strategy) ?? "least", ignoreCase: true);
        long to = target.IsRelative ? checked(before[target.Variable] + target.Ticks) : target.Ticks;
        MoveResult result = network.Move(target.Variable, to, strategy, parsed.GetValue(_widen));
        var report = new MoveReport(request, before, parsed.GetValue(_widen));
        if (!result.IsAccepted)
        {
            report.WriteRefusal(target.Variable, to, strategy, result.Allowed);
            Report.Finish(request, new Answer());
            return ExitCode.InfeasibleOrRefused;
        }

        // Bool variables are no times, and keep their values whatever the strategy does.
        Schedule after = start.Schedule;
        foreach (
            Variable variable in network
                .Variables.Except(request.Problem.Booleans)
                .Where(variable => after[variable] != network.ValueOf(variable))
        )
        {
            after[variable] = network.ValueOf(variable);
        }

        report.Write(
            new Answer { Schedule = after, WindowOf = network.WindowOf },
            AllWidened(request.Problem, network, saved)
        );
        return Report.Finish(request, ordered);
    }
}
