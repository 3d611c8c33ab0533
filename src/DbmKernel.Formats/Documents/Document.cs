using System.Globalization;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Documents;

/// <summary>What a variable is to the text's author.</summary>
internal enum VariableRole
{
    Number,

    /// <summary>True from one tick up, and false from 0 down.</summary>
    Boolean,

    /// <summary>Made up to encode the text, and left out of results.</summary>
    Helper,

    /// <summary>A task's end. It can be named, but results show it with its task.</summary>
    End,
}

/// <summary>An objective that is one vertex less another, either of which may be the origin.</summary>
internal readonly record struct Priority(int From, int To, bool IsMaximized);

/// <summary>A system with all that its text adds to it. Every reader fills one, and every writer takes one.</summary>
internal sealed class Document(SourceText source)
{
    public SourceText Source => source;

    public ConstraintTable Table { get; private set; } = new();

    public SystemView View => Table.View;

    public Notation Notation { get; set; } = new(Grid.Whole, LiteralKind.Plain, default);

    public DateOrder Dates { get; set; } = DateOrder.Unsettled;

    public Dictionary<string, int> VertexOfName { get; } = [];

    /// <summary>The vertices that are not plain numbers.</summary>
    public Dictionary<int, VariableRole> Roles { get; } = [];

    /// <summary>Where each row was written.</summary>
    public List<TextRange> Places { get; } = [];

    /// <summary>The names that the text gives to rows.</summary>
    public Dictionary<int, string> Labels { get; } = [];

    /// <summary>
    /// The rows that only say what a helper stands for. They can always hold, so no conflict needs to cite them.
    /// </summary>
    public HashSet<int> Definitions { get; } = [];

    /// <summary>The vertex to minimise.</summary>
    public int? Objective { get; set; }

    /// <summary>Set, in place of <see cref="Objective"/>, where the text has weights or preferences.</summary>
    public Pricing? Pricing { get; set; }

    /// <summary>The objectives that come before that one, in order.</summary>
    public List<Priority> Priorities { get; private set; } = [];

    /// <summary>The vertex that is a project's end.</summary>
    public int? End { get; set; }

    /// <summary>The rows of a table of tasks.</summary>
    public TaskOutline Tasks => field ??= new(this);

    /// <summary>The offset of the first sum in the text.</summary>
    public int? FirstSum { get; set; }

    /// <summary>The offset of the first either/or, or second task of a machine, in the text.</summary>
    public int? FirstClause { get; set; }

    /// <summary>The offset of the first uncertain duration.</summary>
    public int? FirstUncertain => Table.Uncertain.Indexes is [int first, ..] ? OffsetOf(first) : null;

    public bool HasStrictRelation { get; set; }

    /// <summary>Whether some bound was rounded inwards to the step.</summary>
    public bool WasRounded { get; set; }

    /// <summary>
    /// Over the reals a strict bound holds by one tick, and this many ticks make the finest place written. So a least
    /// value that is no multiple of it rests on a strict bound, and is not attained.
    /// </summary>
    public long TicksPerWrittenPlace { get; set; } = 1;

    public List<ProblemWarning> Warnings { get; } = [];

    /// <summary>What limits every result from this text.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The text's Bool variables. It must have been read to its end.</summary>
    public Variable[] Booleans => field ??= Roles.Count == 0 ? [] : [.. VariablesThatAre(VariableRole.Boolean)];

    /// <summary>A document with no text, for a system that was built in code.</summary>
    /// <exception cref="ArgumentException">A name is empty or used twice.</exception>
    public static Document Of(ConstraintTable system, decimal step)
    {
        Number worth = Literals.ReadAll(step.ToString(CultureInfo.InvariantCulture)).Value;
        var document = new Document(new SourceText("system", ""))
        {
            Table = system.Copy(),
            Notation = new Notation(new Grid(worth.Scale, worth.Units), LiteralKind.Plain, default),
            FirstClause = system.HasChoices ? 0 : null,
            FirstSum = system.View.Rows.ToArray().Any(row => row.IsSum) ? 0 : null,
        };

        foreach (Variable variable in system.View.Variables.Where(variable => !variable.IsGap))
        {
            if (variable.Name.Length == 0 || !document.VertexOfName.TryAdd(variable.Name, variable.Vertex))
            {
                throw new ArgumentException(
                    $"A file tells variables apart by name, but {Quoting.Quote(variable.Name)} is empty or used twice.",
                    nameof(system)
                );
            }
        }

        foreach (ActivityRows activity in system.Activities.Values.Where(activity => activity.End != 0))
        {
            document.Roles[activity.End] = VariableRole.End;
        }

        document.Table.Resources.ForEach(resource => resource.Setups = resource.Setups?.Copy());
        return document;
    }

    public SystemBase ToSystem()
    {
        if (FirstSum is not null)
        {
            return new OctagonSystem(Table);
        }

        if (FirstUncertain is not null)
        {
            return new UncertainSystem(Table);
        }

        return FirstClause is null ? new ConstraintSystem(Table) : new DisjunctiveSystem(Table);
    }

    /// <summary>The same document in hours of work, for a format that has no calendar.</summary>
    public Document WithoutCalendar()
    {
        var copy = (Document)MemberwiseClone();
        copy.Notation = Notation.WorkingTime is null
            ? Notation
            : new Notation(Notation.Grid, Notation.Kind, Notation.Zone) { Day = 0 };
        return copy;
    }

    /// <summary>
    /// The same document with a variable to minimise in place of its objectives. Its preferences stay.
    /// </summary>
    public Document Minimizing(int vertex)
    {
        var copy = (Document)MemberwiseClone();
        copy.Table = Table.Copy();
        copy.Priorities = [];
        copy.Pricing = Pricing is { Wishes: [], SkipPrices: [] } ? null : Pricing?.Minimizing(vertex);
        copy.Objective = copy.Pricing is null ? vertex : null;
        return copy;
    }

    /// <summary>A variable's value in the text's notation.</summary>
    public string Show(Variable variable, long ticks) =>
        Notation.Instant(ticks, isEnd: variable.Vertex == End || Tasks.IsMilestone(variable.Vertex));

    public VariableRole RoleOf(int vertex) => Roles.GetValueOrDefault(vertex);

    public IEnumerable<Variable> VariablesThatAre(VariableRole role) =>
        View.Variables.Where(variable => RoleOf(variable.Vertex) == role && !variable.IsGap);

    public int OffsetOf(int row) => row < Places.Count ? Places[row].Start : 0;

    public ProblemFormatException ErrorAt(int row, string reason) => source.Error(OffsetOf(row), reason);

    public void Warn(int offset, string reason)
    {
        if (Warnings.Count < ReadLimits.Warnings)
        {
            Warnings.Add(source.Warning(offset, reason));
        }
        else if (Warnings.Count == ReadLimits.Warnings)
        {
            Warnings.Add(
                source.Warning(offset, $"there are more than {ReadLimits.Warnings} warnings, and the rest are left out")
            );
        }
    }
}
