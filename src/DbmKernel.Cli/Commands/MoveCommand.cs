using System.CommandLine;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats.Solving;
using DbmKernel.Formats.Text;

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

    private static Mover? Start(Request request, Engines engines, string from)
    {
        if (from is "earliest" or "latest")
        {
            return Mover.FromExtreme(engines, isLatest: from == "latest");
        }

        return Mover.FromSaved(request.Problem, request.Open(from, stream => TextDecoder.Read(stream, from)));
    }

    private ExitCode Run(ParseResult parsed, Request request)
    {
        request.RequireNoSums(
            "move",
            "its strategies rest on differences; add the new value as a line and use 'solve'"
        );
        var target = MoveTarget.Parse(request.Problem, parsed.GetRequiredValue(_assignment));
        if (target.Doubt is not null)
        {
            request.Doubt(target.Doubt);
        }

        Engines engines = request.NewEngines();
        if (Start(request, engines, parsed.GetValue(_from) ?? "earliest") is not Mover mover)
        {
            return Report.Write(request, engines.Verdict);
        }

        MoveStrategy strategy = Enum.Parse<MoveStrategy>(parsed.GetValue(_strategy) ?? "least", ignoreCase: true);
        bool widen = parsed.GetValue(_widen);
        Moved moved = mover.Move(target, strategy, widen);
        var report = new MoveReport(request, moved, widen);
        if (moved.After is null)
        {
            report.WriteRefusal(target.Variable, strategy);
            Report.Finish(request, new Answer());
            return ExitCode.InfeasibleOrRefused;
        }

        report.Write(moved.After);
        return Report.Finish(request, engines.Verdict);
    }
}
