using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using DbmKernel.Formats.Dbm;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats;

/// <summary>
/// A system read from a file, with what the file adds to it: unique names, a step, an objective, and the line of each
/// constraint.
/// </summary>
public sealed partial class Problem
{
    private const int LongestCitedTerm = 200;
    private static readonly ReadOptions Defaults = new();

    private Problem(Reading reading, Document document, ProblemFormat format)
    {
        Reading = reading;
        Document = document;
        Format = format;
        System = document.ToSystem();
        Objective = document.Objective is int vertex ? document.View[vertex] : null;
        Warnings = document.Warnings.AsReadOnly();
        Checks = [this];
    }

    /// <summary>
    /// The constraints alone, for the kernels: an <see cref="OctagonSystem"/> if the text has a sum, a
    /// <see cref="DisjunctiveSystem"/> if it has alternatives or resources, an <see cref="UncertainSystem"/> if it has
    /// uncertain durations, and otherwise a <see cref="ConstraintSystem"/>. It shares its handles with the
    /// <see cref="Model"/>.
    /// </summary>
    public SystemBase System { get; }

    /// <summary>
    /// The text's own numeric variables. <see cref="System"/> also has one for each Bool of an SMT-LIB script, which is
    /// true from one tick up, and the helpers that encode its formulas.
    /// </summary>
    public IReadOnlyList<Variable> Variables =>
        Document.Roles.Count == 0 ? System.Variables : [.. Document.VariablesThatAre(VariableRole.Number)];

    /// <summary>
    /// Converts between ticks and the text's own units, which are seconds where it has times. Date-times count from the
    /// Unix epoch.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The step is not a decimal, as where an SMT-LIB script has thirds.
    /// </exception>
    public TimeScale Scale => field ??= NewScale();

    /// <summary>The variable that the text asks to minimise, if any.</summary>
    public Variable? Objective { get; }

    /// <summary>
    /// The text's weighted objective and its preferences, for the <see cref="Optimizer"/> or the <see
    /// cref="Sequencer"/>, or null if it has at most an <see cref="Objective"/>. Totals are to be divided by <see
    /// cref="CoinsPerUnit"/>. For <c>maximize</c> they are negated.
    /// </summary>
    /// <exception cref="ProblemFormatException">The prices have no common denominator within the range.</exception>
    public CostModel? Costs => Priced?.Model;

    /// <summary>What a total of <see cref="Costs"/> must be divided by to be in the text's own numbers.</summary>
    public BigInteger CoinsPerUnit => Priced?.Denominator ?? 1;

    /// <summary>
    /// The places that were read in one way and may have been meant in another, in the order of the text.
    /// </summary>
    public IReadOnlyList<ProblemWarning> Warnings { get; private init; }

    /// <summary>
    /// What limits every result from this text, such as resources that were ignored or bounds that were rounded.
    /// </summary>
    public IReadOnlyList<string> Notes => Document.Notes.AsReadOnly();

    /// <summary>
    /// One problem for each <c>check-sat</c> of an SMT-LIB script, the last of which is the same as this. For any other
    /// text, this alone.
    /// </summary>
    public IReadOnlyList<Problem> Checks { get; private init; }

    internal (CostModel Model, BigInteger Denominator)? Priced => field ??= Document.Pricing?.ToModel(Document);

    internal Reading Reading { get; }

    internal Document Document { get; }

    internal ProblemFormat Format { get; }

    internal SourceText Source => Document.Source;

    internal SystemView View => Document.View;

    /// <summary>Reads a file, in the format that its extension names unless one is given.</summary>
    /// <exception cref="ProblemFormatException">The text is not valid, or the extension is unknown.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    [SuppressMessage(
        "ApiDesign",
        "RS0027",
        Justification = "The longer overload has no optional parameter, so no call is ambiguous."
    )]
    public static Problem Load(string path, ProblemFormat? format = null) => Load(path, format, Defaults);

    /// <inheritdoc cref="Load(string, ProblemFormat?)"/>
    /// <exception cref="OperationCanceledException">The reading was cancelled.</exception>
    public static Problem Load(string path, ProblemFormat? format, ReadOptions options)
    {
        // A spreadsheet may still have the file open.
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        if ((format ?? FormatTable.FormatOf(path)) is not ProblemFormat known)
        {
            throw new ProblemFormatException(
                path,
                1,
                1,
                "expected the extension .dbm, .csv, .xlsx, .sch, .sm, .rcp, .jss, .fjs, .smt2, .stnu or .json, "
                    + "or a name like "
                    + "airland1.txt; "
                    + "for any other, state the format"
            );
        }

        return Read(stream, known, path, options);
    }

    /// <summary>Reads a stream to its end: a workbook, or text in UTF-8, UTF-16 or Windows-1252.</summary>
    /// <param name="stream">The bytes.</param>
    /// <param name="format">Their format.</param>
    /// <param name="name">What errors call the text.</param>
    /// <exception cref="ProblemFormatException">The text is not valid.</exception>
    [SuppressMessage(
        "ApiDesign",
        "RS0027",
        Justification = "The longer overload has no optional parameter, so no call is ambiguous."
    )]
    public static Problem Read(Stream stream, ProblemFormat format, string name = "input") =>
        Read(stream, format, name, Defaults);

    /// <inheritdoc cref="Read(Stream, ProblemFormat, string)"/>
    /// <exception cref="OperationCanceledException">The reading was cancelled.</exception>
    public static Problem Read(Stream stream, ProblemFormat format, string name, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(options);
        if (options.Sheet is not null && format != ProblemFormat.Xlsx)
        {
            throw new ArgumentException("Only a workbook has sheets.", nameof(options));
        }

        return Of(FormatTable.Open(stream, format, name, options), format, options);
    }

    /// <summary>Reads a string.</summary>
    /// <exception cref="ProblemFormatException">The text is not valid.</exception>
    [SuppressMessage(
        "ApiDesign",
        "RS0027",
        Justification = "The longer overload has no optional parameter, so no call is ambiguous."
    )]
    public static Problem Parse(string text, ProblemFormat format = ProblemFormat.Dbm) => Parse(text, format, Defaults);

    /// <inheritdoc cref="Parse(string, ProblemFormat)"/>
    /// <exception cref="OperationCanceledException">The reading was cancelled.</exception>
    public static Problem Parse(string text, ProblemFormat format, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(options);
        var source = new SourceText("input", text, options.CancellationToken);
        return Of(FormatTable.Open(source, format, options), format, options);
    }

    /// <summary>
    /// Takes a system that was built in code, as it is now, so that <see cref="ToText"/> can write it. In <c>.dbm</c>
    /// its labels become comments; no text format says which constraints are hard.
    /// </summary>
    /// <param name="system">The system.</param>
    /// <param name="scale">What a tick is worth; by default 1.</param>
    /// <param name="minimize">The objective, if any.</param>
    /// <exception cref="ArgumentException">
    /// A name is empty or used twice, or the objective belongs to another system.
    /// </exception>
    public static Problem Of(SystemBase system, TimeScale? scale = null, Variable? minimize = null)
    {
        ArgumentNullException.ThrowIfNull(system);
        var document = Document.Of(system.Table, scale?.Step ?? 1);
        document.Objective = minimize is Variable objective ? document.View.FreeVertexOf(objective) : null;
        return new Problem(new Reading(document.Source, static _ => { }), document, ProblemFormat.Dbm);
    }

    /// <summary>Finds a variable by its name, which is case-sensitive.</summary>
    public Variable? FindVariable(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        Dictionary<string, int> vertices = Document.VertexOfName;
        return vertices.TryGetValue(name, out int vertex) || vertices.TryGetValue(PlainText.Of(name), out vertex)
            ? View[vertex]
            : null;
    }

    /// <summary>
    /// The date of a value under <see cref="ReadOptions.Calendar"/>. One that falls on a break is the start of the next
    /// working period.
    /// </summary>
    /// <exception cref="InvalidOperationException">The problem was read with no calendar.</exception>
    /// <exception cref="OverflowException">No <see cref="DateTime"/> holds the date exactly.</exception>
    public DateTime StartsAt(long ticks) => DateAt(ticks, isEnd: false);

    /// <summary>The same, but a value that falls on a break is the end of the working period before it.</summary>
    /// <inheritdoc cref="StartsAt"/>
    public DateTime EndsAt(long ticks) => DateAt(ticks, isEnd: true);

    /// <summary>The value of a date under <see cref="ReadOptions.Calendar"/>.</summary>
    /// <exception cref="InvalidOperationException">The problem was read with no calendar.</exception>
    /// <exception cref="FormatException">The date falls between two ticks.</exception>
    public long TicksAt(DateTime date)
    {
        var seconds = new Number(date.Ticks - DateTime.UnixEpoch.Ticks, Scale: 7);
        return Notation.Grid.ToTicks(RequireCalendar().WorkUntil(seconds).WithoutTrailingZeros());
    }

    /// <summary>Where a constraint came from.</summary>
    /// <exception cref="ArgumentException">The constraint did not come from the text.</exception>
    public SourceLine SourceOf(ConstraintId id)
    {
        int row = View.RowOf(Document.Table.SourceOf(id));
        if (row >= Document.Places.Count)
        {
            throw new ArgumentException("The constraint was added after reading.", nameof(id));
        }

        TextRange place = Document.Places[row];
        string text = place.Length > 0 ? AsWritten(place) : DbmWriter.Statement(Document, row);
        string labelled = Document.Labels.TryGetValue(row, out string? label) ? $"{label}: {text}" : text;
        return new(Source.LineOf(place.Start), labelled);
    }

    /// <summary>Writes the problem as text that reads back to the same system.</summary>
    /// <exception cref="ProblemFormatException">The format cannot hold the problem.</exception>
    /// <exception cref="ArgumentException">The format cannot be written.</exception>
    public string ToText(ProblemFormat format)
    {
        if (Checks.Count > 1)
        {
            throw Source.Error(
                Checks[1].Reading.Offset,
                $"the script has {Checks.Count} checks, but a converted file holds one problem"
            );
        }

        return FormatTable.Write(Document, format);
    }

    private static Problem Of(Reading[] readings, ProblemFormat format, ReadOptions options)
    {
        if (options.Start is DateTime start && (options.Calendar is null || start.Ticks % TimeSpan.TicksPerSecond != 0))
        {
            throw new ArgumentException("A start needs a calendar, and must be a whole second.", nameof(options));
        }

        Problem[] checks = Array.ConvertAll(readings, reading => new Problem(reading, reading.Build(), format));
        if (options.Calendar is not null && checks[0].Notation.WorkingTime is null)
        {
            throw checks[0].Source.Error(0, "a calendar applies only to a table of tasks");
        }

        if (options.Runways is not null && format != ProblemFormat.Airland)
        {
            throw checks[0].Source.Error(0, "runways apply only to an aircraft landing file");
        }

        if (checks is [Problem only])
        {
            return only;
        }

        Problem last = checks[^1];
        ProblemWarning warning = last.Source.Warning(
            last.Reading.Offset,
            $"this is the last of {checks.Length} checks: Checks has them all"
        );
        return new Problem(last.Reading, last.Document, format)
        {
            Checks = checks.AsReadOnly(),
            Warnings = [warning, .. last.Warnings],
        };
    }

    private WorkingTime RequireCalendar() =>
        Notation.WorkingTime ?? throw new InvalidOperationException("The problem was read with no calendar.");

    private DateTime DateAt(long ticks, bool isEnd)
    {
        RequireCalendar();
        return Notation.DateTimeAt(ticks, isEnd) ?? throw new OverflowException("No DateTime holds this date exactly.");
    }

    private TimeScale NewScale()
    {
        if (!Notation.Grid.IsDecimal)
        {
            throw new InvalidOperationException($"A tick is {Notation.Step}, which no decimal can hold.");
        }

        return new TimeScale(Notation.Grid.Step.ToDecimal());
    }

    /// <summary>A term of SMT-LIB may run over any number of lines.</summary>
    private string AsWritten(TextRange place)
    {
        if (Format != ProblemFormat.Smt2)
        {
            return Source.Text.Substring(place.Start, place.Length);
        }

        string start = Source.Text.Substring(place.Start, Math.Min(place.Length, 20 * LongestCitedTerm));
        string[] words = start.Split([' ', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries);
        return Quoting.Shortened(string.Join(' ', words), LongestCitedTerm);
    }
}
