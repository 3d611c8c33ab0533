using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Reference;

namespace DbmKernel.Comparisons.Groups;

internal static class EliminationGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        var bench = new Bench(run, "elimination");
        Comparison Row(string work, params Contender[] sides) => new(work, work, bench.Time(work, sides));

        Instance dense = Graphs.Dense(run.Pick(128, 1024, 1024), Graphs.Fits16);
        Int128[][] eliminated = [];
        bool EliminateByTheBook()
        {
            eliminated = Textbook.Matrix(dense.Size, dense.Arcs);
            return Textbook.Eliminate(eliminated);
        }

        Contender reference = Contender.Of("reference", EliminateByTheBook, _ => Checksum.Of(eliminated)) with
        {
            IsSlow = true,
        };
        long[] ForwardByTheBook() => Textbook.Forward(eliminated, (_, low, high) => (low!.Value + high!.Value) >> 1);
        Elimination elimination = Elimination.Run(dense.System).Value;
        long[] values = new long[dense.Size - 1];
        yield return Section.Of(
            "Elimination",
            "On the dense 16-bit input. A further solution takes the middle of each interval.",
            [
                Row(
                    $"backward pass against the reference, {dense.Name}",
                    dense.OnMatrix<int>(eliminate: true),
                    reference
                ),
                Row(
                    $"a further solution against the reference, {dense.Name}",
                    new Contender("DbmKernel", () => elimination.Choose(Choice.Middle, values), () => Total(values)),
                    Contender.Of("reference", ForwardByTheBook, Total)
                ),
            ]
        );

        (OctagonSystem sums, Inequality[] rows) = Sums.Dense(dense.Size / 2);
        var octagon = Contender.Of("DbmKernel", () => Octagon.Close(sums).Value, TotalOfSums);
        var byTheBook = Contender.Of("reference", () => TextbookOctagon.Close(dense.Size / 2, rows)!, TotalOfSums);
        yield return Section.Of(
            "Octagons",
            "Every sum and difference has a constraint, which makes as many arcs as in the dense input. Both "
                + "sides start from a system and make a new result.",
            [Row($"tight closure of {dense.Size / 2} against the reference", octagon, byTheBook with { IsSlow = true })]
        );
    }

    private static long? Total(long[] values) => values.Sum();

    private static long? TotalOfSums(Octagon closed) =>
        closed.Variables.Sum(x => closed.Variables.Sum(y => closed.RangeOf(x + y).Max));

    /// <summary>
    /// The bounds on x + y lie in the rows of -x, which are odd, and the columns of +y, which are even.
    /// </summary>
    private static long? TotalOfSums(Int128[][] closed)
    {
        IEnumerable<Int128[]> negatedRows = closed.Where((_, i) => i % 2 == 1);
        IEnumerable<Int128> bounds = negatedRows.SelectMany(row => row.Where((_, j) => j % 2 == 0));
        return bounds.Sum(bound => (long)bound);
    }
}
