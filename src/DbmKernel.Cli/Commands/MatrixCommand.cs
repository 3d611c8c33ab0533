using System.CommandLine;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Solving;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats.Csv;
using DbmKernel.Formats.Numbers;

namespace DbmKernel.Cli.Commands;

internal static class MatrixCommand
{
    private const int ShortSize = 12;

    public static Command Create(Terminal terminal)
    {
        var common = new CommonOptions();
        return common.Command(
            "matrix",
            "Find the tightest bound on every difference.",
            "examples/departure.dbm --csv",
            terminal,
            [common.Minimize, common.TimeLimit, common.Json, common.Csv, common.All],
            (_, request) => Run(request));
    }

    private static ExitCode Run(Request request)
    {
        request.RequireNoSums("matrix", "a table of differences cannot show them; use 'solve' or 'distance'");
        request.RequireMatrixFits();
        var solver = new Solver(request);
        if (!solver.TryOrder(out ConstraintSystem? system) || !solver.TryClose(system, out DistanceMatrix? matrix))
        {
            return Report.Write(request, solver.Verdict);
        }

        Variable[] all = [Variable.Origin, .. matrix.Variables];
        Notation notation = request.Problem.Notation;
        string? Cell(Variable from, Variable to) => matrix.RangeOf(to - from).Max is long bound ? notation.Duration(bound) : null;
        if (request.Style == OutputStyle.Json)
        {
            JsonLine.Write(request, json => json
                .Array("names", all, variable => json.Text(null, variable.Name))
                .Array("rows", all, from => json.Array(null, all, to => json.Ticks(null, matrix.RangeOf(to - from).Max)))
                .Unit());
        }
        else if (request.Style == OutputStyle.Csv)
        {
            using var csv = new CsvText(request.Terminal.Output);
            csv.WriteRow(["from", .. all.Select(to => Table.CsvCell(to.Name))]);
            foreach (Variable from in all)
            {
                csv.WriteRow([Table.CsvCell(from.Name), .. all.Select(to => Cell(from, to) ?? "")]);
            }
        }
        else
        {
            Variable[] shown = request.ShowsAll ? all : [.. all.Take(ShortSize)];
            Report.Headline(request, "feasible");
            request.Terminal.WriteLine("Each entry is the most that its column may exceed its row by; a dot is no bound.");
            Table.Write(request, ["", .. shown.Select(to => to.Name)], shown.Length, row => [shown[row].Name, .. shown.Select(to => Cell(shown[row], to) ?? ".")]);
            Table.NoteLeftOut(request, all.Length - shown.Length, "rows and columns");
        }

        return Report.Finish(request, solver.Verdict);
    }
}
