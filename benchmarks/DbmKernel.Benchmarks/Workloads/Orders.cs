using DbmKernel.Support;

namespace DbmKernel.Benchmarks.Workloads;

/// <summary>Seeded problems in which someone must choose who goes first, as the text of their usual formats.</summary>
internal static class Orders
{
    /// <summary>
    /// Aircraft of three weights, in the OR-Library's format. A hidden order fills the runway to 90%.
    /// </summary>
    public static string Landings(int count)
    {
        int[][] wake =
        [
            [96, 157, 196],
            [60, 69, 131],
            [60, 69, 82],
        ];
        var random = new SplitMix(count);
        int[] weights = [.. Enumerable.Range(0, count).Select(_ => (int)random.Between(0, 2))];
        long[] times = new long[count];
        times[0] = 2000;
        for (int index = 1; index < count; index++)
        {
            times[index] = times[index - 1] + wake[weights[index - 1]][weights[index]] + random.Between(0, 22);
        }

        int[] listed = [.. Enumerable.Range(0, count).OrderBy(_ => random.Between(0, int.MaxValue))];
        return $"{count} 0\n" + string.Concat(listed.Select(Aircraft));

        string Aircraft(int one)
        {
            long earliest = times[one] - random.Between(0, 1400);
            long latest = times[one] + random.Between(0, 1400);
            IEnumerable<int> separations = listed.Select(other => wake[weights[one]][weights[other]]);
            return $"0 {earliest} {times[one]} {latest} 1.00 1.00\n{string.Join(' ', separations)}\n";
        }
    }

    /// <summary>Each job visits every machine once, in a random order, for 1 to 99 ticks.</summary>
    public static string JobShop(int jobs, int machines)
    {
        var random = new SplitMix((jobs * 1000) + machines);
        return $"{jobs} {machines}\n" + string.Concat(Enumerable.Range(0, jobs).Select(_ => Job()));

        string Job()
        {
            int[] route = [.. Enumerable.Range(0, machines).OrderBy(_ => random.Between(0, int.MaxValue))];
            return string.Join(' ', route.Select(machine => $"{machine} {random.Between(1, 99)}")) + "\n";
        }
    }
}
