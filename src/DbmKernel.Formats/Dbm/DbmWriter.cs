using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Dbm;

/// <summary>Writes <c>.dbm</c> text.</summary>
internal static class DbmWriter
{
    public static string Write(Document document)
    {
        SystemView view = document.View;
        List<string> lines = [$"step {document.Notation.Step}"];
        var machines = new MachineWriter(document);
        var tasks = new TaskWriter(document);
        List<int> rows =
        [
            .. Enumerable
                .Range(0, view.Rows.Length)
                .Where(row => SaysSomething(document, row))
                .Except(machines.StartRows)
                .Except(tasks.IsNeeded ? tasks.ImpliedRows() : []),
        ];

        // Variables take their order from their first use, so they are declared only if that would change it.
        IEnumerable<int> inRows = rows.SelectMany(document.Table.AlternativesOf).SelectMany(VerticesNamed);
        IEnumerable<int> byUse = machines.Travellers.Union(inRows).Union(machines.Tasks);
        if (tasks.IsNeeded)
        {
            lines.AddRange(
                view.Variables.Where(variable => !variable.IsGap && !ComesWithTasks(document, variable))
                    .Select(variable => Declaration(document, variable))
            );
            lines.AddRange(tasks.Lines());
        }
        else if (document.Roles.Count > 0 || !byUse.SequenceEqual(Enumerable.Range(1, view.VariableCount)))
        {
            lines.AddRange(
                view.Variables.Where(variable => !variable.IsGap).Select(variable => Declaration(document, variable))
            );
        }

        lines.AddRange(machines.Routes());
        lines.AddRange(rows.Select(row => Statement(document, row) + Comment(document, row)));
        lines.AddRange(tasks.IsNeeded ? [] : machines.Machines());
        foreach (
            (int from, int to, bool isMaximized) in document.Priorities.Where(priority => priority.From != priority.To)
        )
        {
            string subject = to == 0 ? $"-{DbmNames.Write(view[from].Name)}" : Subject(view, Row.Arc(from, to, 0));
            lines.Add($"first {(isMaximized ? "maximize" : "minimize")} {subject}");
        }

        if (document.Objective is int objective)
        {
            lines.Add($"minimize {DbmNames.Write(view[objective].Name)}");
        }

        if (document.Pricing is Pricing pricing)
        {
            lines.AddRange(pricing.Wishes.Select(wish => Preference(document, wish)));
            lines.AddRange(pricing.Weights.Count > 0 ? [Objective(view, pricing)] : []);
        }

        return string.Join('\n', lines) + "\n";
    }

    public static string Statement(Document document, int row)
    {
        if (document.Table.Tasks.TryGetValue(row, out ResourceTable? machine))
        {
            Usage usage = document.Table.UsageAt(row);
            return machine.HoldsInstants
                ? MachineWriter.Statement(document, machine, usage)
                : TaskWriter.Statement(document, machine, usage);
        }

        if (document.Table.Uncertain.Contains(row))
        {
            return $"uncertain {Chain(document, document.View.Rows[row])}";
        }

        return string.Join(
            " or ",
            document.Table.AlternativesOf(row).Select(alternative => Chain(document, alternative))
        );
    }

    public static string Preference(Document document, Wish wish)
    {
        // After the keyword, a minus would make that a name.
        string chain = Chain(document, wish.Row);
        if (chain.StartsWith('-'))
        {
            int end = chain.IndexOf(' ', StringComparison.Ordinal);
            chain = $"({chain[..end]}){chain[end..]}";
        }

        return wish.Price is Price price ? $"prefer {chain} cost {price}" : $"prefer {chain}";
    }

    private static string Objective(SystemView view, Pricing pricing)
    {
        IEnumerable<string> terms = pricing.Weights.Select(term =>
            $"{term.Weight}*{DbmNames.Write(view[term.Vertex].Name)}"
        );
        return $"{(pricing.IsMaximized ? "maximize" : "minimize")} {string.Join(" + ", terms)}";
    }

    private static string Comment(Document document, int row)
    {
        string? label = document.View.NoteOf(row).Label ?? document.Labels.GetValueOrDefault(row);
        return label is null
            ? ""
            : $" # {string.Concat(label.Select(character => Quoting.IsInvisible(character) ? ' ' : character))}";
    }

    private static bool ComesWithTasks(Document document, Variable variable) =>
        document.Table.Activities.ContainsKey(variable.Vertex)
        || document.RoleOf(variable.Vertex) == VariableRole.End
        || (variable.Name == PlanModel.MakespanName && document.Table.Activities.Count > 0);

    private static bool SaysSomething(Document document, int row) =>
        document.Table.AlternativesOf(row) is not [{ HasMin: false, HasMax: false }];

    private static IEnumerable<int> VerticesNamed(Row row)
    {
        int[] ends = row.From == row.To ? [] : [Math.Abs(row.To), Math.Abs(row.From)];
        return ends.Where(vertex => vertex != 0);
    }

    private static string Declaration(Document document, Variable variable)
    {
        string keyword = document.RoleOf(variable.Vertex) == VariableRole.Helper ? "helper" : "variable";
        return $"{keyword} {DbmNames.Write(variable.Name)}";
    }

    private static string Chain(Document document, Row row)
    {
        string Bound(long ticks) => document.Notation.Bound(row, ticks);

        string subject = Subject(document.View, row);
        return (row.HasMin, row.HasMax) switch
        {
            (true, true) when row.Min == row.Max => $"{subject} = {Bound(row.Min)}",
            (true, true) => $"{Bound(row.Min)} <= {subject} <= {Bound(row.Max)}",
            (true, false) => $"{subject} >= {Bound(row.Min)}",
            (false, true) => $"{subject} <= {Bound(row.Max)}",
            _ => $"{subject} = {subject}",
        };
    }

    private static string Subject(SystemView view, Row row)
    {
        string NameOf(int vertex) => DbmNames.Write(view[Math.Abs(vertex)].Name);

        string first = row.To switch
        {
            0 => "0",
            < 0 => $"-{NameOf(row.To)}",
            _ => NameOf(row.To),
        };
        return row.From switch
        {
            _ when row.From == row.To => "0",
            0 => first,
            < 0 => $"{first} + {NameOf(row.From)}",
            _ => $"{first} - {NameOf(row.From)}",
        };
    }
}
