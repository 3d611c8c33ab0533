using System.CommandLine;
using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;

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
        var solver = new Solver(request);
        Answer? ordered = request.Problem.System is UncertainSystem ? null : solver.Order();
        if (ordered is { Schedule: null })
        {
            return Report.Write(request, ordered);
        }

        Outcome<Dispatcher> compiled = solver.Compile(ordered);
        if (!compiled.IsFeasible)
        {
            return ControlReport.Write(request, isDynamic: false, new Answer { Conflict = compiled.Conflict });
        }

        IEnumerable<Solution> runs = compiled.Value.Simulate(draws.Seed).Take(draws.Count);
        new SampleReport(request).Write(
            runs.Select(run => (Func<Variable, long>)(variable => run[variable])),
            draws.Count,
            ordered is null ? "dynamically controllable" : "feasible"
        );
        return Report.Finish(request, ordered ?? new Answer());
    }
}
