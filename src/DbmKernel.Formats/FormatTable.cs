using DbmKernel.Formats.Airland;
using DbmKernel.Formats.Csv;
using DbmKernel.Formats.Dbm;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Heatlab;
using DbmKernel.Formats.Jss;
using DbmKernel.Formats.Psplib;
using DbmKernel.Formats.Sch;
using DbmKernel.Formats.Smt;
using DbmKernel.Formats.Stnu;
using DbmKernel.Formats.Text;
using DbmKernel.Formats.Xlsx;

namespace DbmKernel.Formats;

/// <summary>The one place that knows every format: its extensions, its reader and its writer.</summary>
internal static class FormatTable
{
    public static ProblemFormat? FormatOf(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".DBM" => ProblemFormat.Dbm,
            ".CSV" or ".TSV" => ProblemFormat.Csv,
            ".XLSX" or ".XLSM" => ProblemFormat.Xlsx,
            ".SCH" => ProblemFormat.Sch,
            ".JSS" => ProblemFormat.Jss,
            ".FJS" => ProblemFormat.Fjs,
            ".SM" => ProblemFormat.Sm,
            ".RCP" => ProblemFormat.Rcp,
            ".SMT2" => ProblemFormat.Smt2,
            ".STNU" or ".STN" or ".PLAINSTNU" or ".GRAPHML" => ProblemFormat.Stnu,
            ".AIRLAND" => ProblemFormat.Airland,
            _ when Path.GetFileName(path).StartsWith("airland", StringComparison.OrdinalIgnoreCase) =>
                ProblemFormat.Airland,
            ".JSON" => ProblemFormat.Heatlab,
            _ => null,
        };

    public static Reading[] Open(Stream stream, ProblemFormat format, string name, ReadOptions options)
    {
        if (format != ProblemFormat.Xlsx)
        {
            return Open(TextDecoder.Read(stream, name, options.CancellationToken), format, options);
        }

        var workbook = XlsxReader.Open(stream, name, options.Sheet, options.CancellationToken);
        return [new Reading(workbook.Sheet, builder => workbook.Read(builder, options))];
    }

    /// <summary>One reading for each problem in a text. Only an SMT-LIB script has several.</summary>
    public static Reading[] Open(SourceText source, ProblemFormat format, ReadOptions options) =>
        format switch
        {
            ProblemFormat.Dbm => [new(source, DbmReader.Read)],
            ProblemFormat.Csv => [new(source, builder => CsvReader.Read(builder, options))],
            ProblemFormat.Sch => [new(source, builder => SchReader.Read(builder, options.WithResources))],
            ProblemFormat.Jss => [new(source, JssReader.Read)],
            ProblemFormat.Airland =>
            [
                new(source, builder => AirlandReader.Read(builder, options.WithLandingCosts, options.Runways)),
            ],
            ProblemFormat.Fjs => [new(source, FjsReader.Read)],
            ProblemFormat.Sm => [new(source, SmReader.Read)],
            ProblemFormat.Rcp => [new(source, RcpReader.Read)],
            ProblemFormat.Stnu => [new(source, StnuReader.Read)],
            ProblemFormat.Heatlab => [new(source, HeatlabReader.Read)],
            ProblemFormat.Smt2 => SmtReader.Open(source),
            ProblemFormat.Xlsx => throw new ArgumentException(
                "A workbook is not text: read it from a file or a stream.",
                nameof(format)
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(format), format, "There is no such format."),
        };

    /// <summary>Text that reads back to the same system.</summary>
    public static string Write(Document document, ProblemFormat format)
    {
        Func<Document, string> write = format switch
        {
            ProblemFormat.Dbm => DbmWriter.Write,
            ProblemFormat.Csv => CsvWriter.Write,
            ProblemFormat.Smt2 => SmtWriter.Write,
            _ => throw new ArgumentException("Only Dbm, Csv and Smt2 can be written.", nameof(format)),
        };

        RequireWritable(document, format);
        string text = write(document.WithoutCalendar());
        RequireSameNames(document, Open(new SourceText("output", text), format, new ReadOptions())[0].Build());
        return text;
    }

    private static void RequireWritable(Document document, ProblemFormat format)
    {
        bool saysNothing =
            document.Pricing is not { Wishes.Count: > 0 }
            && !document.Table.HasChoices
            && !document.View.Rows.ToArray().Any(row => row.HasMin || row.HasMax);
        if (saysNothing && format != ProblemFormat.Smt2)
        {
            throw document.ErrorAt(
                0,
                "only SMT-LIB can hold a system with no constraints: in the other formats it would look like "
                    + "a cut-off file"
            );
        }

        if (format != ProblemFormat.Dbm && document.FirstUncertain is int uncertain)
        {
            throw document.Source.Error(uncertain, "only .dbm can hold an uncertain duration");
        }

        if (
            format != ProblemFormat.Dbm
            && (
                !document.Table.IsDisjunctive
                || document.Priorities.Count > 0
                || document.View.Variables.Any(variable => variable.IsGap)
            )
        )
        {
            throw document.Source.Error(
                document.FirstClause ?? 0,
                "only .dbm can hold capacities, modes, set-ups, objectives in order, or a model that has lost variables"
            );
        }

        if (!document.Notation.Grid.IsDecimal)
        {
            throw document.ErrorAt(0, $"the step, {document.Notation.Step}, is not a decimal, and cannot be written");
        }
    }

    /// <summary>Reading trims and normalises names, so whether each survives is settled by trying.</summary>
    private static void RequireSameNames(Document document, Document again)
    {
        // Tasks and removals may change the order of the variables, but nothing else may.
        bool keepsOrder = again.Table.Makespan == 0 && !document.View.Variables.Any(variable => variable.IsGap);
        foreach (Variable variable in document.View.Variables.Where(variable => !variable.IsGap))
        {
            if (
                !again.VertexOfName.TryGetValue(variable.Name, out int vertex)
                || (keepsOrder && vertex != variable.Vertex)
            )
            {
                throw document.ErrorAt(
                    variable.BoundsRow,
                    $"the name {Quoting.Quote(variable.Name)} would not read back the same from this format"
                );
            }
        }
    }
}
