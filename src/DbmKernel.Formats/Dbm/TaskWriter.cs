using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Graph;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Dbm;

/// <summary>Writes the statements of <see cref="TaskLine"/>.</summary>
internal sealed class TaskWriter(Document document)
{
    private const int SetupsPerLine = 4;

    private static readonly string[] Words = ["and", "or", "using", "after", "family", "optional", "to", "takes"];

    private readonly ConstraintTable _table = document.Table;

    /// <summary>False where machine lines, and durations within the constraints, say it all.</summary>
    public bool IsNeeded { get; } =
        document.Table.Activities.Values.Any(task => task.End != 0)
        || !document.Table.IsDisjunctive
        || document.Table.Resources.Exists(resource => !resource.HoldsInstants);

    private ILookup<int, (ResourceTable Resource, Usage Usage)> Usages =>
        field ??= Resources
            .SelectMany(resource => resource.Tasks.ToArray(), (resource, usage) => (resource, usage))
            .ToLookup(entry => entry.usage.Vertex);

    private IEnumerable<ResourceTable> Resources => _table.Resources.Where(resource => resource.Separation is null);

    public static string Label(string name) => Words.Contains(name) ? Quoting.Quote(name) : DbmNames.Write(name);

    /// <summary>One usage as a statement of its own.</summary>
    public static string Statement(Document document, ResourceTable resource, Usage usage) =>
        $"task {Label(document.View[usage.Vertex].Name)}: {document.Notation.Duration(usage.Duration)} using "
        + $"{Use(resource, usage)}";

    /// <summary>The rows that the task lines imply.</summary>
    public IEnumerable<int> ImpliedRows()
    {
        bool hasMakespan = _table.View[_table.Makespan].Name == PlanModel.MakespanName;
        IEnumerable<int> own = _table.Activities.Values.SelectMany(task =>
            (int[])[task.End == 0 ? -1 : task.Row, hasMakespan ? task.MakespanRow : -1]
        );
        IEnumerable<int> starts = _table
            .Activities.Keys.Append(hasMakespan ? _table.Makespan : 0)
            .Where(vertex => vertex != 0)
            .Select(vertex => _table.View[vertex].BoundsRow);
        return own.Concat(starts.Where(row => _table.View.RowAt(row) is { Min: 0, HasMax: false }));
    }

    public IEnumerable<string> Lines()
    {
        RequireWritable();
        return
        [
            .. Resources.SelectMany(CapacityLines),
            .. _table.Activities.Keys.Order().Select(start => LineOf(_table.Activities[start])),
            .. Resources.SelectMany(SetupLines),
        ];
    }

    private string LineOf(ActivityRows task)
    {
        string ModeOf(long duration, int mode)
        {
            string uses = string.Join(
                " and ",
                Usages[task.Start]
                    .Where(entry => entry.Usage.Mode == mode)
                    .Select(entry => Use(entry.Resource, entry.Usage))
            );
            return $"{document.Notation.Duration(duration)}{(uses.Length == 0 ? "" : " using ")}{uses}";
        }

        string family = task.Family == 0 ? "" : $", family {Label(_table.Families[~task.Family])}";
        string price = task.SkipPrice is null ? "" : $", optional cost {SkipPrices[task.Start]}";
        string modes = string.Join(" or ", task.Durations.Select(ModeOf));
        return $"task {Label(_table.View[task.Start].Name)}: {modes}{family}{price}";
    }

    private Dictionary<int, Number> SkipPrices => field ??= document.Pricing!.SkipPrices.ToDictionary();

    private static string Use(ResourceTable resource, Usage usage) =>
        usage.Amount == 1
            ? Label(resource.Name)
            : FormattableString.Invariant($"{usage.Amount} {Label(resource.Name)}");

    /// <summary>
    /// A task line says less than a machine line can: one duration, a start from 0, and nothing held for no time.
    /// </summary>
    private void RequireWritable()
    {
        long[] earliest = new long[_table.VertexCount];
        bool isFeasible =
            document.FirstSum is null
            && ExtremeSolution.Find(_table.View.Rows, earliest, latest: false, CancellationToken.None) is null;
        Window[]? windows = isFeasible ? AllWindows.Of(_table.View.Rows, earliest.AsSpan(1)) : null;
        IEnumerable<Row> rows =
        [
            .. _table.View.Rows,
            .. _table.Clauses.SelectMany(clause => clause.Alternatives),
            .. document.Pricing?.Wishes.Select(wish => wish.Row) ?? [],
        ];
        foreach (Row row in rows.Where(row => row.From == row.To && _table.Optional.ContainsKey(row.To)))
        {
            throw document.ErrorAt(
                0,
                $"the optional {Quoting.Quote(_table.View[row.To].Name)} is compared with itself, which would "
                    + "read back as a constraint on no task"
            );
        }

        foreach (ActivityRows task in _table.Activities.Values)
        {
            string name = _table.View[task.Start].Name;
            bool fitsLine =
                task.Durations.Length > 0
                && (windows is null || windows[task.Start - 1].Min >= 0)
                && (
                    task.End == 0
                        ? !document.VertexOfName.ContainsKey(name + PlanModel.EndSuffix)
                        : _table.View[task.End].Name == name + PlanModel.EndSuffix
                )
                && Usages[task.Start]
                    .All(entry =>
                        entry.Usage.Duration == task.Durations[entry.Usage.Mode]
                        && !(entry.Resource.HoldsInstants && entry.Usage.Duration == 0)
                    );
            if (!fitsLine)
            {
                throw document.ErrorAt(
                    task.Row,
                    $"{Quoting.Quote(name)} cannot be written as a task: it needs a mode, one duration on all its "
                        + "machines, a start from 0, and the name of its end free"
                );
            }
        }
    }

    private IEnumerable<string> CapacityLines(ResourceTable resource)
    {
        CapacityStep[] steps = [.. resource.Capacity.Steps];
        string Line(long amount) => FormattableString.Invariant($"resource {Label(resource.Name)}: {amount}");
        yield return Line(steps[0].Amount);
        for (int step = 1; step < steps.Length; step++)
        {
            if (steps[step].Amount != steps[0].Amount)
            {
                string to = step + 1 < steps.Length ? $" to {document.Notation.Instant(steps[step + 1].From)}" : "";
                yield return $"{Line(steps[step].Amount)} from {document.Notation.Instant(steps[step].From)}{to}";
            }
        }
    }

    private IEnumerable<string> SetupLines(ResourceTable resource)
    {
        string Party(int key) => key < 0 ? $"family {Label(_table.Families[~key])}" : Label(_table.View[key].Name);
        string head =
            $"{(resource.Setups?.HoldsForAllPairs == true ? "separation" : "setup")} {Label(resource.Name)}: ";
        IEnumerable<string> changes = (resource.Setups?.Entries ?? []).Select(entry =>
            $"{Party(entry.From)} to {Party(entry.To)} takes {document.Notation.Duration(entry.Time)}"
        );
        return changes.Chunk(SetupsPerLine).Select(some => head + string.Join(", ", some));
    }
}
