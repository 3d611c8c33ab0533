using System.CommandLine;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats.Solving;

namespace DbmKernel.Cli.Commands;

internal static class SampleCommand
{
    private const int DefaultCount = 3;

    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        Option<string> count = CommonOptions.Valued("--count", "N", $"How many solutions; by default {DefaultCount}.");
        Option<string> seed = CommonOptions.Valued("--seed", "S", "Which solutions; by default 0.");
        return common.Command(
            "sample",
            "Draw random solutions. They depend only on the file and the seed, and are not uniform over all solutions.",
            "examples/departure.dbm --count 5 --seed 7",
            terminal,
            [count, seed, common.Minimize, common.TimeLimit, common.Json, common.Csv, common.All],
            (parsed, request) => Run(request, parsed.GetValue(count), parsed.GetValue(seed))
        );
    }

    private static ExitCode Run(Request request, string? countText, string? seedText)
    {
        int count = (int)(WholeNumbers.Read("--count", countText, least: 1, int.MaxValue) ?? DefaultCount);
        long seed = WholeNumbers.Read("--seed", seedText) ?? 0;
        var solver = new Solver(request.NewEngines());
        if (solver.Sample(count, seed) is not { } samples)
        {
            return Report.Write(request, solver.Verdict);
        }

        new SampleReport(request).Write(samples, count);
        return Report.Finish(request, solver.Verdict);
    }
}
