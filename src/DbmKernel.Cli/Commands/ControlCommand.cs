using System.CommandLine;
using System.Diagnostics;
using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;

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
        long started = Stopwatch.GetTimestamp();
        var solver = new Solver(request);
        (bool isDynamic, Answer answer) = request.Problem.System is UncertainSystem system
            ? Judge(request, system)
            : JudgeCertain(solver);
        answer = answer with { SolveTime = showsTime ? Stopwatch.GetElapsedTime(started) : null };
        files.StartAnswer(request);
        return ControlReport.Write(request, isDynamic, answer);
    }

    /// <summary>A file without uncertain durations needs only to be feasible.</summary>
    private static (bool IsDynamic, Answer Answer) JudgeCertain(Solver solver)
    {
        Answer answer = solver.Order();
        return (answer.Schedule is not null, answer with { WasStopped = answer.Status == "unknown" });
    }

    private static (bool IsDynamic, Answer Answer) Judge(Request request, UncertainSystem system)
    {
        if (!Controllability.IsDynamic(system, out Conflict? conflict))
        {
            return (false, new Answer { Conflict = conflict });
        }

        return (
            true,
            Controllability.FindTimetable(system) is Network timetable
                ? Answer.Of(timetable, new Schedule(request.Problem.Model))
                : new Answer()
        );
    }
}
