using DbmKernel.Formats.Documents;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Dbm;

/// <summary>Writes the statements of <see cref="MachineLine"/>.</summary>
internal sealed class MachineWriter
{
    private const int TasksPerLine = 6;

    private readonly Document _document;
    private readonly ILookup<int, (ResourceTable Point, Usage Pass)> _routes;
    private readonly Dictionary<int, int> _startRowOf = [];

    public MachineWriter(Document document)
    {
        _document = document;
        _routes = document
            .Table.Resources.Where(machine => machine.Separation is not null)
            .SelectMany(point => point.Tasks.ToArray().Select(pass => (Point: point, Pass: pass)))
            .OrderBy(entry => entry.Pass.Row)
            .ToLookup(entry => entry.Pass.Vertex);
        for (int index = 0; index < document.View.Rows.Length && _routes.Count > 0; index++)
        {
            Row row = document.View.Rows[index];
            if (
                row.From == 0
                && (row.HasMin || row.HasMax)
                && _routes.Contains(row.To)
                && document.View.NoteOf(index).IsEmpty
            )
            {
                _startRowOf.TryAdd(row.To, index);
            }
        }
    }

    /// <summary>The rows that the routes state as their start windows.</summary>
    public IEnumerable<int> StartRows => _startRowOf.Values;

    /// <summary>The vertices that <see cref="Routes"/> names, in order.</summary>
    public IEnumerable<int> Travellers => _routes.Select(route => route.Key);

    /// <summary>The vertices that <see cref="Machines"/> names, in order.</summary>
    public IEnumerable<int> Tasks =>
        Unmoving.SelectMany(machine => machine.Tasks.ToArray()).Select(task => task.Vertex);

    private IEnumerable<ResourceTable> Unmoving =>
        _document.Table.Resources.Where(machine => machine.Separation is null);

    /// <summary>One task as a statement of its own.</summary>
    public static string Statement(Document document, ResourceTable machine, Usage task) =>
        machine.Separation is null
            ? MachineLineOf(document, machine, [task])
            : $"route {NameOf(document, task)}: {Pass(document, machine, task)}";

    public IEnumerable<string> Routes()
    {
        IEnumerable<ResourceTable> points = _document.Table.Resources.Where(machine => machine.Separation is not null);
        return
        [
            .. points.Select(point =>
                $"point {LabelOf(point)}: {_document.Notation.Duration(point.Separation!.Value)} apart"
            ),
            .. _routes.Select(RouteLineOf),
        ];
    }

    public IEnumerable<string> Machines()
    {
        foreach (ResourceTable machine in Unmoving)
        {
            Usage[] tasks = [.. machine.Tasks];
            if (tasks.Any(task => task.Vertex == 0) || tasks.DistinctBy(task => task.Vertex).Count() < tasks.Length)
            {
                throw _document.ErrorAt(0, $"the machine {LabelOf(machine)} needs a variable of its own for each task");
            }

            foreach (Usage[] some in tasks.Chunk(TasksPerLine))
            {
                yield return MachineLineOf(_document, machine, some);
            }
        }
    }

    private static string LabelOf(ResourceTable machine) =>
        machine.Name.Length > 0 && machine.Name.All(char.IsAsciiLetterOrDigit)
            ? machine.Name
            : DbmNames.Write(machine.Name);

    private static string NameOf(Document document, Usage task) => DbmNames.Write(document.View[task.Vertex].Name);

    private static string MachineLineOf(Document document, ResourceTable machine, Usage[] tasks)
    {
        IEnumerable<string> items = tasks.Select(task =>
            $"{NameOf(document, task)} for {document.Notation.Duration(task.Duration)}"
        );
        return $"machine {LabelOf(machine)}: {string.Join(", ", items)}";
    }

    private static string Pass(Document document, ResourceTable point, Usage pass) =>
        $"passes {LabelOf(point)} after {document.Notation.Duration(pass.Offset)}";

    private string RouteLineOf(IGrouping<int, (ResourceTable Point, Usage Pass)> route)
    {
        string[] start = _startRowOf.TryGetValue(route.Key, out int row) ? [Start(_document.View.Rows[row])] : [];
        IEnumerable<string> passes = route.Select(entry => Pass(_document, entry.Point, entry.Pass));
        return $"route {NameOf(_document, route.First().Pass)}: {string.Join(", ", [.. start, .. passes])}";
    }

    private string Start(Row window)
    {
        Func<long, string> write = _document.Notation.Instant;
        return window switch
        {
            { HasMin: false } => $"starts by {write(window.Max)}",
            { HasMax: false } => $"starts from {write(window.Min)}",
            _ when window.Min == window.Max => $"starts at {write(window.Min)}",
            _ => $"starts {write(window.Min)} to {write(window.Max)}",
        };
    }
}
