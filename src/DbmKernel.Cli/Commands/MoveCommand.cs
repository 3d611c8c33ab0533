using System.CommandLine;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Solving;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats.Saved;
using DbmKernel.Formats.Text;

namespace DbmKernel.Cli.Commands;

internal static class MoveCommand
{
    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        var assignment = new Argument<string>("NAME=VALUE") { Description = "The variable to force, and its new value." };
        var from = new Option<string>("--from") { Description = "The solution to start from; by default earliest.", HelpName = "earliest|latest|SOLUTION.json" };
        Option<string> strategy = CommonOptions.OneOf("--strategy", "Who else moves; by default least.", "least", "shift", "ancestors", "clamp", "alone");
        var widen = new Option<bool>("--widen") { Description = "Widen the bounds that are in the way, by just enough." };
        return common.Command(
            "move",
            "Force one variable to a new value, and show what has to follow.",
            "examples/departure.dbm pushback=09:40",
            terminal,
            [assignment, from, strategy, widen, common.Minimize, common.TimeLimit, common.Json, common.All],
            (parsed, request) => Run(
                request,
                parsed.GetRequiredValue(assignment),
                parsed.GetValue(from) ?? "earliest",
                Enum.Parse<MoveStrategy>(parsed.GetValue(strategy) ?? "least", ignoreCase: true),
                parsed.GetValue(widen)));
    }

    private static ExitCode Run(Request request, string assignment, string from, MoveStrategy strategy, bool widen)
    {
        request.RequireNoSums("move", "its strategies rest on differences; add the new value as a line and use 'solve'");
        (Variable variable, long value) = ReadAssignment(request, assignment);
        var solver = new Solver(request);
        List<WidenedBounds> inherited = [];
        Network? network = null;
        if (from is not ("earliest" or "latest"))
        {
            network = Resume(request, from, out inherited);
        }
        else if (!solver.TryOrder(out ConstraintSystem? system) || !solver.TryNetwork(system, out network))
        {
            return Report.Write(request, solver.Verdict);
        }
        else if (from == "latest")
        {
            network = Network.FromSolution(system, network.Latest().Values);
        }

        long[] before = [.. network.Values];
        MoveResult result = network.Move(variable, value, strategy, widen);
        if (!result.IsAccepted)
        {
            MoveReport.WriteRefusal(request, variable, value, strategy, result.Allowed, couldWiden: !widen);
            return ExitCode.InfeasibleOrRefused;
        }

        // Earlier widenings are passed on, so that the saved result can be moved from in its turn.
        WidenedBounds[] widened = [.. network.LastWidened.ToArray().Concat(inherited).DistinctBy(entry => entry.Variable).OrderBy(entry => entry.Variable.Index)];
        MoveReport.Write(request, Answer.Of("network", network, request.Problem.View), before, widen || widened.Length > 0 ? widened : null);
        return Report.Finish(request, solver.Verdict);
    }

    private static (Variable, long) ReadAssignment(Request request, string assignment)
    {
        int equals = assignment.LastIndexOf('=');
        if (equals <= 0)
        {
            throw new UsageException($"expected NAME=VALUE, but found '{assignment}'");
        }

        Variable variable = request.VariableNamed(assignment[..equals].Trim());
        try
        {
            return (variable, request.Problem.Notation.ReadTicks(assignment[(equals + 1)..]));
        }
        catch (FormatException error)
        {
            throw new UsageException($"in '{assignment}', {error.Message}");
        }
    }

    private static Network Resume(Request request, string path, out List<WidenedBounds> widened)
    {
        SavedSolution saved = SavedSolution.Read(new SourceText(path, request.Open(path, stream => TextDecoder.Read(stream, path))), request.Problem);
        ConstraintSystem system = saved.SystemFor(request.Problem);
        widened = saved.Widened;
        if (system.Violations(saved.Values) is [ConstraintId violated, ..] && request.Problem.SourceOf(violated) is var line)
        {
            throw new UsageException($"the values in {path} are not a solution: they violate line {line.Number}, {line.Text}");
        }

        return Network.FromSolution(system, saved.Values);
    }
}
