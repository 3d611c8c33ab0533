using DbmKernel.Kernels;
using DbmKernel.Reference;
using DbmKernel.Support;

namespace DbmKernel.Benchmarks;

internal static class EliminationGroup
{
    public static IEnumerable<Section> Measure(Run run)
    {
        var bench = new Bench(run, "elimination");
        Comparison Row(string work, double target, params Contender[] sides) => new(work, work, target, bench.Time(work, sides));

        // Two different passes have no answer in common. Each is checked against its own reference in another row.
        Comparison Unlike(string work, double target, params Contender[] sides) => Row(work, target, [.. sides.Select(side => side with { Answer = () => 0 })]);

        var dense = Instance.Dense(run.Pick(128, 1024, 1024), DenseGroup.Fits16);
        Int128[][] eliminated = [];
        Contender reference = Contender.Of("reference", () => Textbook.Eliminate(eliminated = Textbook.Matrix(dense.Size, dense.Arcs)), _ => Instance.Checksum(eliminated)) with { IsSlow = true };
        Elimination elimination = Elimination.Run(dense.System).Value;
        long[] values = new long[dense.Size - 1];
        yield return Section.Of(
            "Elimination",
            "On the dense 16-bit input. The whole call includes the O(n^2) work of reweighting and packing, which is the same for both passes. A further solution takes the middle of each interval.",
            [
                Unlike($"backward pass against our closure, kernel alone, {dense.Name}", 2, MachineLimit.Kernel("DbmKernel", dense.Size, Pass.Elimination()), MachineLimit.Kernel("our closure", dense.Size, Pass.Closure)),
                Unlike($"backward pass against our closure, whole call, {dense.Name}", 2, dense.OnMatrix<int>(eliminate: true), dense.OnMatrix<int>(name: "our closure")),
                Row($"backward pass against the reference, {dense.Name}", 25, dense.OnMatrix<int>(eliminate: true), reference),
                Row(
                    $"a further solution against the reference, {dense.Name}",
                    5,
                    new Contender("DbmKernel", () => elimination.Choose(Choice.Middle, values), () => values.Sum()),
                    Contender.Of("reference", () => Textbook.Forward(eliminated, (_, low, high) => (low!.Value + high!.Value) >> 1), x => x.Sum())),
            ]);

        (OctagonSystem sums, Inequality[] rows) = DenseOctagon(dense.Size / 2);
        Contender octagon = Contender.Of("DbmKernel", () => Octagon.Close(sums).Value, closed => sums.Variables.Sum(x => sums.Variables.Sum(y => closed.RangeOf(x + y).Max)));
        yield return Section.Of(
            "Octagons",
            "Every sum and difference has a constraint, which makes as many arcs as in the dense input. Both sides start from a system and make a new result.",
            [
                Unlike($"tight closure of {dense.Size / 2} against our closure, {dense.Name}", 1 / 1.5, octagon, Contender.Of("our closure", () => DistanceMatrix.Close(dense.System), Instance.Checksum)),
                Row(
                    $"tight closure of {dense.Size / 2} against the reference",
                    20,
                    octagon,
                    Contender.Of("reference", () => TextbookOctagon.Close(dense.Size / 2, rows)!, m => m.Where((_, i) => i % 2 == 1).Sum(row => row.Where((_, j) => j % 2 == 0).Sum(entry => (long)entry))) with { IsSlow = true }),
            ]);
    }

    private static (OctagonSystem, Inequality[]) DenseOctagon(int variables)
    {
        var random = new SplitMix(variables);
        long[] hidden = Instance.Hidden(random, variables + 1, DenseGroup.Fits16);
        var system = new OctagonSystem();
        Variable[] x = [Variable.Origin, .. Enumerable.Range(0, variables).Select(_ => system.AddVariable("x"))];
        List<Inequality> rows = [];
        for (int i = 1; i <= variables; i++)
        {
            for (int j = 1; j < i; j++)
            {
                foreach ((Sum sum, int first, int second) in new[] { (x[i] + x[j], i, j), (-x[i] - x[j], -i, -j), (-x[i] + x[j], -i, j), (-x[j] + x[i], -j, i) })
                {
                    long bound = (Math.Sign(first) * hidden[Math.Abs(first)]) + (Math.Sign(second) * hidden[Math.Abs(second)]) + random.Between(10, DenseGroup.Fits16);
                    system.Add(sum <= bound);
                    rows.Add(new Inequality(-second, first, bound));
                }
            }
        }

        return (system, [.. rows]);
    }
}
