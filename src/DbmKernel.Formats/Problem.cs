using DbmKernel.Formats.Airland;
using DbmKernel.Formats.Csv;
using DbmKernel.Formats.Dbm;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Jss;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Sch;
using DbmKernel.Formats.Smt;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats;

/// <summary>A system read from text, with what the text adds to it: unique names, a step, an objective, and the line of each constraint.</summary>
public sealed class Problem
{
    private readonly Dictionary<string, int> _vertexOfName;
    private readonly List<TextRange> _places;

    internal Problem(ProblemBuilder built, ProblemFormat format)
    {
        Source = built.Source;
        Format = format;
        Notation = built.Notation;
        _vertexOfName = built.VertexOfName;
        _places = built.Places;
        FirstSum = built.FirstSum;
        FirstClause = built.FirstClause;
        HasStrictRelation = built.HasStrictRelation;
        Objective = built.Objective is int vertex ? built.Table.View[vertex] : null;
        System = FirstSum is not null ? new OctagonSystem(built.Table) : FirstClause is not null ? new DisjunctiveSystem(built.Table) : new ConstraintSystem(built.Table);
    }

    /// <summary>An <see cref="OctagonSystem"/> if the text has a sum, a <see cref="DisjunctiveSystem"/> if it has alternatives, and otherwise a <see cref="ConstraintSystem"/>.</summary>
    public SystemBase System { get; }

    /// <summary>Converts between ticks and the text's own units, which are seconds where it has times. Date-times count from the Unix epoch.</summary>
    public TimeScale Scale => field ??= new TimeScale(Notation.Grid.Step.ToDecimal());

    /// <summary>The variable that the text asks to minimise, if any.</summary>
    public Variable? Objective { get; }

    internal SourceText Source { get; }

    internal ProblemFormat Format { get; }

    internal Notation Notation { get; }

    internal SystemView View => System.Table.View;

    /// <summary>The offset of the first sum in the text.</summary>
    internal int? FirstSum { get; }

    /// <summary>The offset of the first either/or in the text.</summary>
    internal int? FirstClause { get; }

    internal bool HasStrictRelation { get; }

    /// <summary>Reads a file, in the format that its extension names unless one is given.</summary>
    /// <exception cref="ProblemFormatException">The text is not valid, or the extension is unknown.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static Problem Load(string path, ProblemFormat? format = null)
    {
        using FileStream stream = File.OpenRead(path);
        return Read(
            stream,
            format ?? FormatOf(path) ?? throw new ProblemFormatException(path, 1, 1, "expected the extension .dbm, .csv, .sch, .jss or .smt2, or a name like airland1.txt; for any other, state the format"),
            path);
    }

    /// <summary>Reads a stream to its end, in UTF-8, UTF-16 or Windows-1252.</summary>
    /// <param name="stream">The bytes.</param>
    /// <param name="format">Their format.</param>
    /// <param name="name">What errors call the text.</param>
    /// <exception cref="ProblemFormatException">The text is not valid.</exception>
    public static Problem Read(Stream stream, ProblemFormat format, string name = "input")
    {
        ArgumentNullException.ThrowIfNull(stream);
        return Read(new SourceText(name, TextDecoder.Read(stream, name)), format);
    }

    /// <summary>Reads a string.</summary>
    /// <exception cref="ProblemFormatException">The text is not valid.</exception>
    public static Problem Parse(string text, ProblemFormat format = ProblemFormat.Dbm)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Read(new SourceText("input", text), format);
    }

    /// <summary>Finds a variable by its name, which is case-sensitive.</summary>
    public Variable? FindVariable(string name) => _vertexOfName.TryGetValue(name, out int vertex) ? View[vertex] : null;

    /// <summary>Where a constraint came from.</summary>
    /// <exception cref="ArgumentException">The constraint did not come from the text.</exception>
    public SourceLine SourceOf(ConstraintId id)
    {
        int row = View.RowOf(id);
        if (row >= _places.Count)
        {
            throw new ArgumentException("The constraint was added after reading.", nameof(id));
        }

        TextRange place = _places[row];
        return new(Source.LineOf(place.Start), place.Length > 0 ? Source.Text.Substring(place.Start, place.Length) : DbmWriter.Statement(this, row));
    }

    /// <summary>Writes the problem as text that reads back to the same system.</summary>
    /// <exception cref="ProblemFormatException">The format cannot hold the problem.</exception>
    /// <exception cref="ArgumentException">The format cannot be written.</exception>
    public string ToText(ProblemFormat format)
    {
        if (format != ProblemFormat.Smt2 && System.Table.HasNoConstraints)
        {
            throw ErrorAt(0, "only SMT-LIB can hold a system with no constraints: in the other formats it would look like a cut-off file");
        }

        string text = format switch
        {
            ProblemFormat.Dbm => DbmWriter.Write(this),
            ProblemFormat.Csv => CsvWriter.Write(this),
            ProblemFormat.Smt2 => SmtWriter.Write(this),
            _ => throw new ArgumentException("Only Dbm, Csv and Smt2 can be written.", nameof(format)),
        };

        // Reading trims and normalises names, so whether each survives is settled by trying.
        IReadOnlyList<Variable> again = Parse(text, format).System.Variables;
        foreach (Variable variable in System.Variables)
        {
            if (variable.Index >= again.Count || again[variable.Index].Name != variable.Name)
            {
                throw ErrorAt(variable.BoundsRow, $"the name {DbmWriter.Quote(variable.Name)} would not read back the same from this format");
            }
        }

        return text;
    }

    internal static ProblemFormat? FormatOf(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".DBM" => ProblemFormat.Dbm,
        ".CSV" or ".TSV" => ProblemFormat.Csv,
        ".SCH" => ProblemFormat.Sch,
        ".JSS" => ProblemFormat.Jss,
        ".SMT2" => ProblemFormat.Smt2,
        ".AIRLAND" => ProblemFormat.Airland,
        _ => Path.GetFileName(path).StartsWith("airland", StringComparison.OrdinalIgnoreCase) ? ProblemFormat.Airland : null,
    };

    /// <summary>The same text on a step so fine that strict relations lose no real solution, or null if its numbers are then out of range.</summary>
    internal Problem? OnFinestStep()
    {
        try
        {
            return Read(Source, Format, Notation.Grid.Refined(4L * View.VertexCount));
        }
        catch (ProblemFormatException)
        {
            return null;
        }
    }

    /// <summary>Two names that a spreadsheet, which ignores case, or its user would take for one.</summary>
    internal (Variable One, Variable Other)? FindLookAlikes()
    {
        Dictionary<string, Variable> seen = new(StringComparer.OrdinalIgnoreCase);
        foreach (Variable variable in View.Variables)
        {
            string key = string.Concat(variable.Name.TrimEnd('.').Select(letter => letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - 0xFEE0) : letter));
            if (!seen.TryAdd(key, variable))
            {
                return (seen[key], variable);
            }
        }

        return null;
    }

    internal ProblemFormatException ErrorAt(int row, string reason) => Source.Error(row < _places.Count ? _places[row].Start : 0, reason);

    private static Problem Read(SourceText source, ProblemFormat format, Grid? forced = null)
    {
        Action<ProblemBuilder> read = format switch
        {
            ProblemFormat.Dbm => DbmReader.Read,
            ProblemFormat.Csv => CsvReader.Read,
            ProblemFormat.Sch => SchReader.Read,
            ProblemFormat.Jss => JssReader.Read,
            ProblemFormat.Airland => AirlandReader.Read,
            ProblemFormat.Smt2 => SmtReader.Read,
            _ => throw new ArgumentOutOfRangeException(nameof(format), format, "There is no such format."),
        };

        // The step is known only at the end. Whole numbers are assumed, and the text is read again if that was wrong.
        var builder = new ProblemBuilder(source, forced ?? Grid.Whole);
        read(builder);
        if (forced is null && builder.NeededGrid != builder.Grid)
        {
            read(builder = new ProblemBuilder(source, builder.NeededGrid));
        }

        builder.Finish();
        return new Problem(builder, format);
    }
}
