using DbmKernel.Formats.Dbm;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Storage;

namespace DbmKernel.Formats;

// The problem as a model for the planner, and what it takes to tell a result in the text's own terms.
public sealed partial class Problem
{
    /// <summary>
    /// All that the text states, for the <see cref="Planner"/>. Changing it changes nothing else here.
    /// </summary>
    /// <inheritdoc cref="Costs" path="/exception"/>
    public PlanModel Model => field ??= NewModel();

    /// <summary>How the text writes time.</summary>
    public Notation Notation => Document.Notation;

    /// <summary>An SMT-LIB script's Bool variables. Each is true from one tick up.</summary>
    public IReadOnlyList<Variable> Booleans => Document.Booleans.AsReadOnly();

    /// <summary>The variable for a project's end, where the text has one.</summary>
    public Variable? End => Document.End is int vertex ? View[vertex] : null;

    /// <summary>Whether the text maximises. The <see cref="Model"/>'s objective is then its negation.</summary>
    public bool IsMaximized => Document.Pricing?.IsMaximized == true;

    /// <summary>The objectives that count before the last, in order, each as the ends of its difference.</summary>
    public IReadOnlyList<(Variable From, Variable To)> Priorities =>
        Document.Priorities.ConvertAll(priority => (View[priority.From], View[priority.To]));

    /// <summary>Whether some bound was rounded inwards to the step.</summary>
    public bool WasRounded => Document.WasRounded;

    /// <summary>The format that a file's name implies, or null.</summary>
    public static ProblemFormat? FormatOf(string path) => FormatTable.FormatOf(path);

    /// <summary>
    /// Takes a model as it is now, so that <see cref="ToText"/> can write it, with its costs. In <c>.dbm</c> its labels
    /// become comments; no text format says which constraints are hard.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="scale">What a tick is worth; by default 1.</param>
    public static Problem FromModel(PlanModel model, TimeScale? scale = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        var document = Document.Of(model.Snapshot(), scale?.Step ?? 1);
        document.Objective = model.Goal.Objective;
        document.Pricing = model.Goal.Costs is null ? null : Pricing.Of(model, document.Notation.Grid.Step);
        document.Priorities.AddRange(
            model.Priorities.Select(row => new Priority(row.From, row.To, IsMaximized: false))
        );
        Array.ForEach([.. model.Helpers], vertex => document.Roles[vertex] = VariableRole.Helper);
        return new Problem(new Reading(document.Source, static _ => { }), document, ProblemFormat.Dbm);
    }

    /// <summary>The same problem with a variable to minimise in place of its objective. Its preferences stay.</summary>
    public Problem Minimizing(Variable variable) =>
        new(Reading, Document.Minimizing(View.FreeVertexOf(variable)), Format) { Warnings = Warnings };

    /// <summary>
    /// The same text on a step so fine that its strict relations lose no real solution. Null if it has none, or if its
    /// numbers would be out of range there.
    /// </summary>
    public Problem? OnFinestStep()
    {
        try
        {
            return Document.HasStrictRelation ? new Problem(Reading, Reading.Build(isFinest: true), Format) : null;
        }
        catch (ProblemFormatException)
        {
            return null;
        }
    }

    /// <summary>Whether a variable was made up to encode the text, and so belongs in no report.</summary>
    public bool IsHelper(Variable variable) => Document.RoleOf(variable.Vertex) == VariableRole.Helper;

    /// <summary>Writes a variable's value as the text would.</summary>
    public string Show(Variable variable, long ticks) =>
        Document.RoleOf(variable.Vertex) == VariableRole.Boolean
            ? (ticks > 0 ? "true" : "false")
            : Document.Show(variable, ticks);

    /// <summary>Writes an amount of <see cref="Costs"/> in the text's own numbers, exactly.</summary>
    public string ShowCost(Int128 total) => new Fraction(total, CoinsPerUnit).ToString();

    /// <summary>
    /// Over the reals a strict bound holds by one tick. If a least objective rests on one, this gives the value that is
    /// approached and not attained. Otherwise it gives null.
    /// </summary>
    public Int128? InfimumOf(Int128 objective)
    {
        long place = Document.TicksPerWrittenPlace;
        Int128 strictSteps = ((objective % place) + place) % place;
        return strictSteps == 0 ? null : objective - strictSteps;
    }

    /// <summary>The tasks that run in a schedule, and a table's summaries, in the order of the text.</summary>
    public IReadOnlyList<TaskTimes> TasksIn(Schedule schedule)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        return Document.Tasks.TimesIn(Model, schedule);
    }

    /// <summary>
    /// Where some constraints came from, each line once. Those that only define a helper are left out.
    /// </summary>
    /// <inheritdoc cref="SourceOf(ConstraintId)" path="/exception"/>
    public IReadOnlyList<SourceLine> SourcesOf(IEnumerable<ConstraintId> ids) =>
        [.. ids.Where(id => !Document.Definitions.Contains(id.Row)).Select(SourceOf).Distinct()];

    /// <summary>Where a missed preference came from.</summary>
    /// <exception cref="ArgumentException">It did not come from the text.</exception>
    public SourceLine SourceOf(Miss miss)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(
            miss.Index,
            Document.Pricing?.Wishes.Count ?? 0,
            nameof(miss)
        );
        Wish wish = Document.Pricing!.Wishes[miss.Index];
        return new(
            Source.LineOf(wish.Place.Start),
            wish.Place.Length > 0 ? AsWritten(wish.Place) : DbmWriter.Preference(Document, wish)
        );
    }

    internal PlanModel NewModel()
    {
        CostModel costs = Costs?.Without(_ => false) ?? new CostModel();
        if (Objective is Variable objective)
        {
            costs.Minimize(objective);
        }

        HashSet<int> helpers = [.. Document.Roles.Keys.Where(vertex => Document.RoleOf(vertex) == VariableRole.Helper)];
        bool[] isSwitch = helpers.Count == 0 ? [] : Switches.Find(Document.Table);
        var model = new PlanModel(Document.Table.Copy(), costs)
        {
            HasSums = Document.FirstSum is not null,
            Helpers = helpers,
            Truths = [.. Booleans.Select(boolean => boolean.Vertex), .. helpers.Where(vertex => isSwitch[vertex])],
            Definitions = [.. Document.Definitions],
        };
        model.Priorities.AddRange(
            Document.Priorities.Select(priority =>
                priority.IsMaximized ? Row.Arc(priority.To, priority.From, 0) : Row.Arc(priority.From, priority.To, 0)
            )
        );
        return model;
    }
}
