using DbmKernel.Reference;
using DbmKernel.Support;

namespace DbmKernel.Benchmarks.Workloads;

internal static class Sums
{
    /// <summary>
    /// A constraint on every sum and difference, round a hidden solution: as a system, and as the reference's rows.
    /// </summary>
    public static (OctagonSystem System, Inequality[] Rows) Dense(int variables)
    {
        var random = new SplitMix(variables);
        long[] hidden = Graphs.Hidden(random, variables + 1, Graphs.Fits16);
        var system = new OctagonSystem();
        Variable[] x = [Variable.Origin, .. Enumerable.Range(0, variables).Select(_ => system.AddVariable("x"))];
        List<Inequality> rows = [];
        for (int i = 1; i <= variables; i++)
        {
            for (int j = 1; j < i; j++)
            {
                Bound(x[i] + x[j], i, j);
                Bound(-x[i] - x[j], -i, -j);
                Bound(-x[i] + x[j], -i, j);
                Bound(-x[j] + x[i], -j, i);
            }
        }

        return (system, [.. rows]);

        long ValueOf(int signedIndex) => Math.Sign(signedIndex) * hidden[Math.Abs(signedIndex)];

        void Bound(Sum sum, int first, int second)
        {
            long bound = ValueOf(first) + ValueOf(second) + random.Between(10, Graphs.Fits16);
            system.Add(sum <= bound);
            rows.Add(new Inequality(-second, first, bound));
        }
    }
}
