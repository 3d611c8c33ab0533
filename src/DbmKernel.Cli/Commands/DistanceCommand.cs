using System.CommandLine;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Solving;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats.Numbers;

namespace DbmKernel.Cli.Commands;

internal static class DistanceCommand
{
    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        var from = new Argument<string>("A") { Description = "The variable to measure from, or origin." };
        var to = new Argument<string>("B") { Description = "The variable to measure to." };
        return common.Command(
            "distance",
            "Find the range of B - A.",
            "examples/departure.dbm pushback landing",
            terminal,
            [from, to, common.Minimize, common.TimeLimit, common.Json],
            (parsed, request) => Run(request, Named(request, parsed.GetRequiredValue(from)), Named(request, parsed.GetRequiredValue(to))));
    }

    private static Variable Named(Request request, string name) =>
        name == Variable.Origin.Name && request.Problem.FindVariable(name) is null ? Variable.Origin : request.VariableNamed(name);

    private static ExitCode Run(Request request, Variable from, Variable to)
    {
        var solver = new Solver(request);
        Window? found = request.Problem.System is OctagonSystem
            ? solver.TryCloseSums(out Octagon? octagon) ? octagon.RangeOf(to - from) : null
            : solver.TryOrder(out ConstraintSystem? system) && solver.TryNetwork(system, out Network? network) ? network.RangeOf(to - from) : null;
        if (found is not Window range)
        {
            return Report.Write(request, solver.Verdict);
        }

        if (request.Style == OutputStyle.Json)
        {
            JsonLine.Write(request, json => json.Ticks("min", range.Min).Ticks("max", range.Max).Unit());
        }
        else
        {
            Notation notation = request.Problem.Notation;
            Report.Headline(request, "feasible");
            request.Terminal.WriteLine($"{to} - {from} is {Report.InWords(range, from == Variable.Origin ? notation.Instant : ticks => notation.Duration(ticks))}");
        }

        return Report.Finish(request, solver.Verdict);
    }
}
