using DbmKernel.Storage;

namespace DbmKernel.Shops;

/// <summary>The tasks of one machine that some rows keep apart.</summary>
/// <param name="Machine">The machine.</param>
/// <param name="Tasks">The tasks.</param>
/// <param name="RowsOfTask">For each, the rows that it has a part in.</param>
internal sealed record ResourceConflict(ShopResource Machine, List<Usage> Tasks, List<List<int>> RowsOfTask)
{
    public List<int> Rows => field ??= [.. RowsOfTask.SelectMany(rows => rows).Distinct().Order()];

    /// <summary>One for each machine that the rows have a part of.</summary>
    public static List<ResourceConflict> Among(Shop shop, IEnumerable<int> rows)
    {
        HashSet<int> wanted = [.. rows];
        List<ResourceConflict> conflicts = [];
        foreach (ShopResource machine in shop.Resources)
        {
            var conflict = new ResourceConflict(machine, [], []);
            foreach ((int index, Usage task) in machine.Tasks.Index())
            {
                List<int> own = [.. RowsOf(shop, machine, index).Where(wanted.Contains)];
                if (own.Count > 0)
                {
                    conflict.Tasks.Add(task);
                    conflict.RowsOfTask.Add(own);
                }
            }

            if (conflict.Tasks.Count > 0)
            {
                conflicts.Add(conflict);
            }
        }

        return conflicts;
    }

    /// <param name="view">The system.</param>
    /// <param name="windows">By variable, under the conflict's own rows.</param>
    public Overload ToOverload(SystemView view, Window[] windows) =>
        new([.. Rows.Select(view.IdOf)], (duration, instant) => Describe(view, duration, instant, Period(windows)));

    private string Describe(
        SystemView view,
        Func<long, string> write,
        Func<long, string> instant,
        (long From, long To)? period
    )
    {
        string Start(Usage task) =>
            task.Offset == 0 ? $"{view[task.Vertex]}" : $"{view[task.Vertex]} + {write(task.Offset)}";
        string List(Func<Usage, string> item) => string.Join(", ", Tasks.OrderBy(task => task.Vertex).Select(item));

        return Machine switch
        {
            { Stated: { Separation: long apart } point } => $"at {point.Name}, {write(apart)} apart: {List(Start)}",
            { Stated: { HoldsInstants: false } resource } => Describe(resource, view, write, instant, period),
            { HasSetups: true } => $"kept apart in pairs: {List(Start)}",
            _ => $"one at a time{OnStated()}: {List(task => $"{Start(task)} for {write(task.Duration)}")}",
        };
    }

    /// <summary>
    /// The period that the tasks' windows span, where the rows of the conflict give it a start and an end.
    /// </summary>
    private (long From, long To)? Period(Window[] windows) =>
        Tasks.TrueForAll(task => windows[task.Vertex - 1] is { Min: not null, Max: not null })
            ? (
                Tasks.Min(task => windows[task.Vertex - 1].Min!.Value + task.Offset),
                Tasks.Max(task => windows[task.Vertex - 1].Max!.Value + task.Offset + task.Duration)
            )
            : null;

    private string Describe(
        ResourceTable resource,
        SystemView view,
        Func<long, string> write,
        Func<long, string> instant,
        (long From, long To)? period
    )
    {
        Capacity capacity = resource.Capacity;
        string Need(Usage task) =>
            capacity.Greatest == 1 && task.Amount == 1
                ? $"{view[task.Vertex]} for {write(task.Duration)}"
                : FormattableString.Invariant($"{view[task.Vertex]} needs {task.Amount} for {write(task.Duration)}");

        string has =
            capacity.Greatest == 1
                ? "one at a time on"
                : FormattableString.Invariant($"at most {capacity.Greatest} of");
        string changes = capacity.IsConstant ? "" : ", less at times";
        string setups = resource.Setups is null ? "" : ", with times between";
        string when = period is (long from, long to) ? $", from {instant(from)} to {instant(to)}" : "";
        string needs = string.Join(", ", Tasks.OrderBy(task => task.Vertex).Select(Need));
        return $"{has} {resource.Name}{changes}{setups}{when}: {needs}";
    }

    private static IEnumerable<int> RowsOf(Shop shop, ShopResource machine, int task)
    {
        if (machine.Stated is not null)
        {
            return [machine.Tasks[task].Row];
        }

        IEnumerable<int> others = Enumerable.Range(0, machine.Tasks.Length).Where(other => other != task);
        return others.Select(other =>
            shop.Table.Clauses[shop.Separations[machine.SeparationOf(task, other)].Clause].Row
        );
    }

    private string OnStated() => Machine.Stated is ResourceTable stated ? $" on {stated.Name}" : "";
}
