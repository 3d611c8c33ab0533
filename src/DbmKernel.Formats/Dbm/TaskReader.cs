using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Model;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Dbm;

/// <summary>
/// Adds what the <see cref="TaskLine"/>s say, once all are read, so that they may stand in any order.
/// </summary>
internal sealed class TaskReader(ProblemBuilder builder)
{
    public const string StartSuffix = ".start";

    private static readonly Note Hard = new(null, IsHard: true);

    private readonly SourceText _source = builder.Source;
    private readonly PhraseValues _values = new(builder);
    private readonly List<TaskLine> _lines = [];
    private Dictionary<string, ResourceTable> _resources = [];

    /// <summary>Lets <c>dig.start</c> stand for the task <c>dig</c>, even above that task's line.</summary>
    public static void DeclareStarts(ProblemBuilder builder)
    {
        SourceText source = builder.Source;
        for (int start = 0; start < source.Text.Length; start = source.EndOfLine(start) + 1)
        {
            if (TaskLine.Read(source, start, source.EndOfLine(start), DateOrder.Any) is TaskLine.Task task)
            {
                builder.Aliases[task.Subject.Value + StartSuffix] = task.Subject.Value;
            }
        }
    }

    public void Add(TaskLine line)
    {
        _lines.Add(line);
        if (line is TaskLine.Task task)
        {
            builder.Aliases.Remove(task.Subject.Value);
            EndsOf(task);
        }
    }

    public void Finish()
    {
        _resources = builder.Table.Resources.ToDictionary(resource => resource.Name);
        AddResources([.. _lines.OfType<TaskLine.Resource>()]);
        TaskLine.Task[] tasks = [.. _lines.OfType<TaskLine.Task>()];
        ActivityRows[] added = Array.ConvertAll(tasks, AddTask);
        foreach ((TaskLine.Task line, ActivityRows task) in tasks.Zip(added))
        {
            line.Predecessors.ForEach(name => AddPrecedence(name, task.Start, line.Place));
        }

        Array.ForEach([.. _lines.OfType<TaskLine.Setups>()], AddSetups);
        if (tasks is [var first, ..])
        {
            AddMakespan(first.Place.Start);
        }
    }

    private (int Start, int End) EndsOf(TaskLine.Task task) =>
        (
            builder.Vertex(task.Subject.Value, task.Subject.Offset),
            builder.Vertex(task.Subject.Value + PlanModel.EndSuffix, task.Subject.Offset)
        );

    /// <summary>The lines without a period come first. Where periods overlap, the later line counts.</summary>
    private void AddResources(TaskLine.Resource[] lines)
    {
        foreach (TaskLine.Resource line in lines.Where(line => line is { From: null, To: null }))
        {
            if (_resources.ContainsKey(line.Subject.Value))
            {
                throw Error(line.Subject, "is declared twice: to change its capacity for a while, add 'from' or 'to'");
            }

            _resources.Add(line.Subject.Value, builder.Tasks.AddResource(line.Subject.Value, line.Capacity));
        }

        foreach (TaskLine.Resource line in lines.Where(line => line is not { From: null, To: null }))
        {
            if (
                line is { From.Value.Value: var first, To: { } last }
                && (Fraction.Of(last.Value.Value) + -Fraction.Of(first)).Sign <= 0
            )
            {
                throw _source.Error(last.Offset, "expected the period to end after it starts");
            }

            ResourceTable resource = ResourceNamed(line.Subject);
            long from = line.From is { } start ? _values.BoundOf(1, Relation.AtMost, start).Max : Ticks.NoMin;
            long to = line.To is { } end ? _values.BoundOf(1, Relation.AtLeast, end).Min : Ticks.NoMax;

            // On a first reading, the step may be too coarse to tell the two apart.
            resource.Capacity = from < to ? resource.Capacity.With(from, to, line.Capacity) : resource.Capacity;
            builder.Document.FirstClause ??= resource.CanBind ? line.Place.Start : null;
        }
    }

    private ActivityRows AddTask(TaskLine.Task line)
    {
        (int start, int end) = EndsOf(line);
        bool IsTaken(int vertex) =>
            builder.Table.Activities.ContainsKey(vertex) || builder.Document.RoleOf(vertex) == VariableRole.End;
        if (IsTaken(start) || IsTaken(end) || line.Subject.Value == PlanModel.MakespanName)
        {
            throw Error(line.Subject, "is a task already, on this line or a machine's, or names an end");
        }

        int bounds = builder.Table.View[start].BoundsRow;
        builder.Table.Rewrite(bounds, new Row(0, start, 0, Ticks.NoMax));
        builder.Table.SetNote(bounds, Hard);
        builder.Document.Places[bounds] = line.Place;
        long[] durations = [.. line.Modes.Select(mode => _values.LengthOf(mode.Duration))];
        ActivityRows task = builder.Tasks.Add(
            start,
            end,
            durations,
            isOptional: line.SkipPrice is not null,
            line.Place
        );
        task.Family = line.Family is null ? 0 : builder.Table.FamilyKey(line.Family);
        foreach ((int mode, var (_, uses)) in line.Modes.Index())
        {
            HashSet<string> used = [];
            foreach ((Placed<string> name, int amount) in uses)
            {
                builder.Tasks.Use(
                    used.Add(name.Value) ? ResourceNamed(name) : throw Error(name, "is listed twice"),
                    task,
                    mode,
                    amount,
                    line.Place
                );
            }
        }

        if (line.SkipPrice is (Literal price, int offset))
        {
            if (price.Kind > LiteralKind.Duration || price.Value.Units < 0 || price.Noise == Noise.Clipped)
            {
                throw _source.Error(offset, "expected a cost of 0 or more");
            }

            (builder.Document.Pricing ??= new Pricing { Offset = offset }).SkipPrices.Add((start, price.Value));
        }

        return task;
    }

    /// <summary>What a task comes after is another's end, or an event.</summary>
    private void AddPrecedence(Placed<string> name, int start, TextRange place)
    {
        int vertex = builder.HasVariable(name.Value)
            ? builder.Vertex(name.Value, name.Offset)
            : throw Error(name, "is no task or event of this file");
        if (
            builder.Table.Activities.TryGetValue(vertex, out ActivityRows? before)
            && !builder.Aliases.ContainsKey(name.Value)
        )
        {
            builder.Tasks.Precede(before, start, place);
        }
        else
        {
            builder.Add(new Row(vertex, start, 0, Ticks.NoMax), place);
        }
    }

    private void AddSetups(TaskLine.Setups line)
    {
        ResourceTable resource = ResourceNamed(line.Subject);
        resource.Setups ??= new SetupTimes(line.HoldForAllPairs);
        if (resource.Setups.HoldsForAllPairs != line.HoldForAllPairs)
        {
            throw Error(line.Subject, "can have 'setup' lines or 'separation' lines, but not both");
        }

        foreach ((TaskLine.Party first, TaskLine.Party second, Placed<Literal> time) in line.Changes)
        {
            if (!resource.Setups.Set(KeyOf(first), KeyOf(second), _values.LengthOf(time)))
            {
                throw Error(first.Name, $"to {Quoting.Excerpt(second.Name.Value)} is stated twice");
            }
        }
    }

    private int KeyOf(TaskLine.Party party)
    {
        int vertex = builder.Document.VertexOfName.GetValueOrDefault(party.Name.Value);
        if (!party.IsFamily && builder.Table.Activities.ContainsKey(vertex))
        {
            return vertex;
        }

        return party.IsFamily || builder.Table.Families.Contains(party.Name.Value)
            ? builder.Table.FamilyKey(party.Name.Value)
            : throw Error(
                party.Name,
                "is no task, and no task's family: for a family that has no task yet, write 'family' before it"
            );
    }

    private void AddMakespan(int offset)
    {
        int makespan = builder.Vertex(PlanModel.MakespanName, offset);
        builder.Table.Makespan = makespan;
        builder.Document.End = makespan;
        foreach (ActivityRows task in builder.Table.Activities.Values)
        {
            builder.Tasks.Precede(task, makespan, new TextRange(builder.Document.OffsetOf(task.Row), 0));
            builder.Table.SetNote(task.MakespanRow, Hard);
        }

        // With every task left out, it is 0.
        builder.Table.Rewrite(builder.Table.View[makespan].BoundsRow, new Row(0, makespan, 0, Ticks.NoMax));
    }

    private ResourceTable ResourceNamed(Placed<string> name) =>
        _resources.GetValueOrDefault(name.Value) is { Separation: null } resource
            ? resource
            : throw Error(name, $"is no resource: add a line such as 'resource {TaskWriter.Label(name.Value)}: 1'");

    private ProblemFormatException Error(Placed<string> name, string reason) =>
        _source.Error(name.Offset, $"{Quoting.Excerpt(name.Value)} {reason}");
}
