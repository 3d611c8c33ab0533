using DbmKernel.Formats;
using DbmKernel.Reference;
using DbmKernel.Storage;

namespace DbmKernel.Benchmarks.Workloads;

/// <summary>One input, as plain arcs for the peers and as a system for us.</summary>
internal sealed record Instance(string Name, int Size, Inequality[] Arcs)
{
    public ConstraintSystem System => field ??= Build();

    public static Instance Load(string path)
    {
        SystemView view = Problem.Load(path).View;
        return new(
            Path.GetFileNameWithoutExtension(path),
            view.VertexCount,
            [.. view.Rows.ToArray().SelectMany(ArcsOf)]
        );
    }

    public static IEnumerable<Inequality> ArcsOf(Row row)
    {
        if (row.HasMax)
        {
            yield return new Inequality(row.From, row.To, row.Max);
        }

        if (row.HasMin)
        {
            yield return new Inequality(row.To, row.From, -row.Min);
        }
    }

    public Instance With(Inequality arc) => new(Name, Size, [.. Arcs, arc]);

    private ConstraintSystem Build()
    {
        var system = new ConstraintSystem();
        Variable[] vertices = [Variable.Origin, .. Enumerable.Range(1, Size - 1).Select(_ => system.AddVariable("x"))];
        foreach (Inequality arc in Arcs)
        {
            system.Add(vertices[arc.To] - vertices[arc.From] <= arc.Length);
        }

        return system;
    }
}
