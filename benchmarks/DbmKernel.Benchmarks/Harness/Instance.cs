using System.Numerics;
using DbmKernel.Formats;
using DbmKernel.Reference;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Benchmarks;

/// <summary>One input, as plain arcs for the peers and as a system for us.</summary>
internal sealed record Instance(string Name, int Size, Inequality[] Arcs)
{
    public ConstraintSystem System => field ??= Build();

    public static Instance Load(string path)
    {
        SystemView view = Problem.Load(path).View;
        IEnumerable<(int Tail, int Head, long Length)> sides = view.Rows.ToArray().SelectMany(row => new[] { row.ArcOf(0), row.ArcOf(1) });
        return new(Path.GetFileNameWithoutExtension(path), view.VertexCount, [.. sides.Where(arc => arc.Length != Ticks.NoMax).Select(arc => new Inequality(arc.Tail, arc.Head, arc.Length))]);
    }

    /// <summary>Every arc, with a random slack up to the scale round a hidden solution as wide, so that about a sixth are negative.</summary>
    public static Instance Dense(int size, long scale)
    {
        var random = new SplitMix(size);
        long[] hidden = Hidden(random, size, scale);
        return new($"n = {size}", size, [.. Enumerable.Range(0, size * size).Where(cell => cell / size != cell % size)
            .Select(cell => new Inequality(cell / size, cell % size, hidden[cell % size] - hidden[cell / size] + random.Between(scale / 100, scale)))]);
    }

    public static long[] Hidden(SplitMix random, int size, long scale) => [0, .. Enumerable.Range(1, size - 1).Select(_ => random.Between(0, scale))];

    /// <summary>The sum of the finite entries, plus one for each that is infinite, as the native peers make it.</summary>
    public static long Checksum(IEnumerable<long?> entries) => entries.Aggregate(0L, (sum, entry) => unchecked(sum + (entry ?? 1)));

    public static long? Checksum(Int128[][]? matrix) => matrix is null ? null : Checksum(matrix.SelectMany(row => row).Select(Textbook.Finite));

    public static long? Checksum(Outcome<DistanceMatrix> outcome)
    {
        Variable[] all = [Variable.Origin, .. outcome.Value.Variables];
        return Checksum(all.SelectMany(from => all.Select(to => outcome.Value.RangeOf(to - from).Max)));
    }

    /// <summary>The sum of the earliest values, or -1 for a conflict.</summary>
    public static long? Checksum(Outcome<Network> outcome) => outcome.IsFeasible ? outcome.Value.Values.ToArray().Sum() : -1;

    public Instance With(string name, Inequality arc) => new(name, Size, [.. Arcs, arc]);

    public Contender Closure(string name = "DbmKernel")
    {
        DistanceMatrix reused = DistanceMatrix.Close(System).Value;
        return Contender.Of(name, () => DistanceMatrix.CloseInto(System, reused), Checksum);
    }

    public Contender FirstSolution() => Contender.Of("DbmKernel", () => Network.Solve(System), Checksum);

    /// <summary>A pass over a filled matrix. The time includes copying it, as the native peers' does.</summary>
    public Contender OnMatrix<T>(bool eliminate = false, int threads = 1, string name = "DbmKernel")
        where T : unmanaged, INumber<T>
    {
        T[] start = [.. Textbook.Matrix(Size, Arcs).SelectMany(row => row).Select(T.CreateSaturating)];
        T[] work = new T[start.Length];
        var options = new SolveOptions { Threads = threads };
        return new(
            name,
            () =>
            {
                start.AsSpan().CopyTo(work);
                _ = eliminate ? MinPlus.Eliminate<T>(work, Size, null, options) : MinPlus.Close<T>(work, Size, null, options);
            },
            () => Checksum(work.Select(entry => entry == MinPlus.Infinity<T>() ? null : (long?)long.CreateChecked(entry))));
    }

    public Contender ReferenceClosure() => Contender.Of("reference", () => Textbook.Distances(Size, Arcs), Checksum) with { IsSlow = Size > 200 };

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
