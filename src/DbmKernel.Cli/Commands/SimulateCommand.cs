using System.CommandLine;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats.Solving;

namespace DbmKernel.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        var draws = new DrawOptions("runs");
        return common.Command(
            "simulate",
            "Carry the plan out against random durations, starting each event as early as is safe.",
            "examples/turnaround.dbm --count 5 --seed 7",
            terminal,
            [draws.Count, draws.Seed, common.TimeLimit, common.Json, common.Csv, common.All],
            (parsed, request) => Run(request, draws.Read(parsed))
        );
    }

    private static ExitCode Run(Request request, (int Count, long Seed) draws)
    {
        request.FacesUncertainty = true;
        request.RequireNoSums("simulate", "a plan is carried out by bounds and differences");
        var control = new Control(request.NewEngines());
        bool isUncertain = request.Problem.System is UncertainSystem;
        if (control.Simulate(draws.Count, draws.Seed) is not { } runs)
        {
            return isUncertain
                ? ControlReport.Write(request, new Verdicts(false, control.Verdict))
                : Report.Write(request, control.Verdict);
        }

        new SampleReport(request).Write(runs, draws.Count, isUncertain ? "dynamically controllable" : "feasible");
        return Report.Finish(request, control.Verdict);
    }
}
