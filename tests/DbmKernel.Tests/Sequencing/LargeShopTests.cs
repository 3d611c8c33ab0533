using System.Globalization;
using DbmKernel.Formats;

namespace DbmKernel.Tests;

/// <summary>Limits are on work, so these give the same on any machine.</summary>
public sealed class LargeShopTests
{
    [SharedDataFact]
    public void LargeShopsComeNearTheBestKnownAndNoBoundPassesIt()
    {
        foreach (string[] row in Folders.Expected("job-shop-large"))
        {
            string path = Folders.Data($"job-shop-large/{row[0]}");
            long best = long.Parse(row[1], CultureInfo.InvariantCulture);
            SequencerOutcome outcome = Solve(Problem.Load(path), work: 100_000_000);
            Assert.InRange(outcome.Objective!.Value, outcome.Bound!.Value, best * 11 / 10);
            Assert.InRange(outcome.Bound.Value, best * 8 / 10, best);
            Assert.Equal(outcome.Objective, MakespanOf(File.ReadAllText(path), [.. outcome.Value.Values]));
        }
    }

    [SharedDataFact]
    public void LandingsGetTheirPublishedCosts()
    {
        var withCosts = new ReadOptions { WithLandingCosts = true };
        foreach ((int index, int optimum) in ((int[])[700, 1480, 820, 2520, 3100, 24442, 1550, 1950]).Index())
        {
            Problem problem = Problem.Load(Folders.Data($"airland/airland{index + 1}.txt"), null, withCosts);
            SequencerOutcome outcome = Solve(problem, work: 100_000_000);
            Assert.Equal(
                (SequencerStatus.Optimal, optimum * problem.CoinsPerUnit),
                (outcome.Status, outcome.Total!.Value)
            );
        }

        SequencerOutcome large = Solve(
            Problem.Load(Folders.Data("airland-large/airland9.txt"), null, withCosts),
            100_000_000
        );
        Assert.InRange(large.Total!.Value, 561_170, 561_170 * 103 / 100);
        Assert.InRange(large.Bound!.Value, 1, 561_170);
    }

    [SharedDataFact]
    public void TenTasksWrittenAsPairsAreSettledAtOnce()
    {
        (SequencerStatus, long?) Settle(string name)
        {
            SequencerOutcome outcome = Solve(
                Problem.Load(Path.Join(Folders.Shared, "reports", "slow", name)),
                1_000_000
            );
            return (outcome.Status, outcome.Objective);
        }

        Assert.Equal((SequencerStatus.Optimal, (9 * 60) + 18), Settle("runway-10.dbm"));
        Assert.Equal((SequencerStatus.Optimal, 170), Settle("one-machine-10.dbm"));
        Assert.Equal((SequencerStatus.Infeasible, null), Settle("nine-in-eight.dbm"));
    }

    [Theory]
    [InlineData("1 <= x# <= 11")]
    [InlineData("start >= 0 / 0 <= x# - start <= 10")]
    [InlineData("start <= x# <= end / end - start <= 10")]
    public void ADozenDoNotFitIntoEleven(string window)
    {
        ArgumentNullException.ThrowIfNull(window);
        IEnumerable<string> lines = Enumerable
            .Range(0, 12)
            .SelectMany(one =>
                (string[])
                    [
                        .. window.Replace("#", $"{one}", StringComparison.Ordinal).Split(" / "),
                        .. Enumerable.Range(0, one).Select(other => $"x{one} != x{other}"),
                    ]
            );
        SequencerOutcome outcome = Solve(Problem.Parse(string.Join('\n', lines)), 10_000_000);
        Assert.StartsWith(
            "one at a time: x0 for 1, x1 for 1,",
            outcome.Conflict.Statements[^1],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void TenThousandTasksGetAnOrderWithoutMemoryForPairs()
    {
        string text = ShopText(500, 20);
        long before = GC.GetAllocatedBytesForCurrentThread();
        SequencerOutcome outcome = Solve(Problem.Parse(text, ProblemFormat.Jss), 20_000_000);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200 << 20);
        Assert.Equal(outcome.Objective, MakespanOf(text, [.. outcome.Value.Values]));
    }

    [Fact]
    public void AWorkLimitRepeatsAndThreadsStayValid()
    {
        string text = ShopText(20, 20);
        Problem shop = Problem.Parse(text, ProblemFormat.Jss);
        SequencerOutcome first = Solve(shop, 10_000_000);
        Assert.Equal(SequencerStatus.Feasible, first.Status);
        Assert.Equal(first.Value.Values, Solve(shop, 10_000_000).Value.Values);

        int caller = Environment.CurrentManagedThreadId;
        var options = new SequencerOptions
        {
            Minimize = shop.Objective,
            WorkLimit = 10_000_000,
            Threads = 3,
            Progress = new Listener<long>(_ => Assert.Equal(caller, Environment.CurrentManagedThreadId)),
        };
        SequencerOutcome together = Sequencer.Solve((DisjunctiveSystem)shop.System, options);
        Assert.Equal(together.Objective, MakespanOf(text, [.. together.Value.Values]));
    }

    [Theory]
    [InlineData("j#_1 <= j#_0 + 110")]
    [InlineData("j#_5 - j#_0 <= 520")]
    [InlineData("j#_2 <= 300 or j#_2 >= 500")]
    [InlineData("j#_9 <= 900 + #00")]
    public void LocalSearchCopesWithMoreThanAJobShop(string extra)
    {
        ArgumentNullException.ThrowIfNull(extra);
        string shop = Problem.Parse(ShopText(40, 10), ProblemFormat.Jss).ToText(ProblemFormat.Dbm);
        IEnumerable<string> lines = Enumerable
            .Range(0, 40)
            .Select(job => extra.Replace("#", $"{job}", StringComparison.Ordinal));
        Problem problem = Problem.Parse(shop + string.Join('\n', lines));
        SequencerOutcome outcome = Solve(problem, 50_000_000);
        Assert.Empty(problem.System.Violations(outcome.Value.Values));
        Assert.InRange(outcome.Objective!.Value, outcome.Bound!.Value, outcome.Bound.Value * 13 / 10);
    }

    private static SequencerOutcome Solve(Problem problem, long work) =>
        Sequencer.Solve(
            (DisjunctiveSystem)problem.System,
            new SequencerOptions
            {
                Minimize = problem.Objective,
                Costs = problem.Costs,
                WorkLimit = work,
            }
        );

    private static string ShopText(int jobs, int machines)
    {
        var dice = new Dice(jobs);
        string Job(int _) =>
            string.Join(
                ' ',
                dice.Shuffle(Enumerable.Range(0, machines)).Select(machine => $"{machine} {dice.Int(1, 99)}")
            );
        return $"{jobs} {machines}\n{string.Join('\n', Enumerable.Range(0, jobs).Select(Job))}";
    }

    /// <summary>Checks start times against a shop's own text, with no part of the product.</summary>
    private static long MakespanOf(string text, long[] starts)
    {
        IEnumerable<string> lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Where(line => line[0] != '#');
        List<(long Machine, long Start, long End)> tasks = [];
        foreach (string job in lines.Skip(1))
        {
            long free = 0;
            IEnumerable<long> numbers = job.Split([' ', '\t', '\r'], StringSplitOptions.RemoveEmptyEntries)
                .Select(long.Parse);
            foreach (long[] step in numbers.Chunk(2))
            {
                long start = starts[tasks.Count];
                Assert.True(start >= free);
                free = start + step[1];
                tasks.Add((step[0], start, free));
            }
        }

        tasks.Sort();
        Assert.All(tasks.Zip(tasks.Skip(1)), pair =>
            Assert.True(pair.First.Machine != pair.Second.Machine || pair.First.End <= pair.Second.Start)
        );
        return tasks.Max(task => task.End);
    }
}
