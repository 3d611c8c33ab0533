using System.CommandLine;
using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;

namespace DbmKernel.Cli.Commands;

internal sealed class ReplanCommand
{
    private readonly Option<string> _from = CommonOptions.Needed(
        "--from",
        "PLAN.json",
        "What 'solve --json' or 'replan --json' gave before the file changed."
    );
    private readonly Option<string> _now = CommonOptions.Needed(
        "--now",
        "TIME",
        "What started before this stays, and nothing else starts before it."
    );
    private readonly Option<bool> _best = CommonOptions.Flag(
        "--best",
        "Minimise the file's own objective, in place of the change."
    );
    private readonly Option<bool> _stats = CommonOptions.Flag(
        "--stats",
        "Add the engine and the time from model to result."
    );

    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        var replan = new ReplanCommand();
        return common.Command(
            "replan",
            "Plan again after the file has changed: the past stays, and the rest moves as little as it can.",
            "examples/workshop-late.dbm --from examples/workshop-plan.json --now 08:45",
            terminal,
            [
                replan._from,
                replan._now,
                replan._best,
                common.Minimize,
                .. common.Search,
                replan._stats,
                common.Json,
                common.All,
            ],
            replan.Run
        );
    }

    private ExitCode Run(ParseResult parsed, Request request)
    {
        request.RequireNoSums("replan", "a change is measured by differences");
        long now = CalendarArguments.Read(
            "--now",
            parsed.GetRequiredValue(_now),
            request.Problem.Notation.ParseInstant
        );
        if (Math.Abs(now) > Limits.MaxConstant)
        {
            throw new UsageException("in --now, the time is too large: it must lie within 2^60 steps");
        }

        Schedule before = request.ReadPlan(parsed.GetRequiredValue(_from), allowsChanges: true).Schedule;
        Answer answer = new Solver(request).Replan(before, now, parsed.GetValue(_best));
        return ReplanReport.Write(request, before, parsed.GetValue(_stats) ? answer : answer with { SolveTime = null });
    }
}
