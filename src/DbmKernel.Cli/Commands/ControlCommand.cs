using System.CommandLine;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats.Solving;

namespace DbmKernel.Cli.Commands;

internal static class ControlCommand
{
    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        var files = new FileList(terminal, common, "The files to check, or - for standard input.");
        Option<bool> stats = CommonOptions.Flag("--stats", "Add the time from model to result.");
        Command command = common.Describe(
            "control",
            "Tell whether the plan can cope with every outcome of its uncertain durations: "
                + "on a fixed timetable, or by reacting.",
            "examples/turnaround.dbm",
            [files.Argument, common.TimeLimit, stats, common.Json, common.All]
        );
        command.SetAction(parsed =>
            (int)files.AnswerEach(parsed, request => Run(request, files, parsed.GetValue(stats)))
        );
        return command;
    }

    private static ExitCode Run(Request request, FileList files, bool showsTime)
    {
        request.FacesUncertainty = true;
        request.RequireNoSums("control", "a plan is carried out by bounds and differences");
        Verdicts verdicts = new Control(request.NewEngines()).Judge();
        files.StartAnswer(request);
        return ControlReport.Write(
            request,
            showsTime ? verdicts : verdicts with { Answer = verdicts.Answer with { SolveTime = null } }
        );
    }
}
