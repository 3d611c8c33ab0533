using System.CommandLine;
using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;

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
            (parsed, request) => Run(request, parsed.GetRequiredValue(from), parsed.GetRequiredValue(to))
        );
    }

    private static Variable Named(Request request, string name) =>
        name == Variable.Origin.Name && request.Problem.FindVariable(name) is null
            ? Variable.Origin
            : request.VariableNamed(name);

    private static ExitCode Run(Request request, string fromName, string toName)
    {
        Variable from = Named(request, fromName);
        Variable to = Named(request, toName);
        Answer ordered = new Solver(request).Order();
        if (ordered.Schedule is null)
        {
            return Report.Write(request, ordered);
        }

        Window range = ordered.Result!.RangeOf(to - from);
        if (request.Style == OutputStyle.Json)
        {
            JsonLine.Write(request, json => json.Bounds(range).Unit().Remarks());
        }
        else
        {
            Notation notation = request.Problem.Notation;
            Func<long, string> write = from == Variable.Origin ? notation.Instant : ticks => notation.Duration(ticks);
            Report.Headline(request, "feasible");
            request.Terminal.WriteLine($"{to} - {from} is {Wording.InWords(range, write)}");
        }

        return Report.Finish(request, ordered);
    }
}
