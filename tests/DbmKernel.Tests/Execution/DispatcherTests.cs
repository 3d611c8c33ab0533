using DbmKernel.Reference;

namespace DbmKernel.Tests;

public sealed class DispatcherTests
{
    [Fact]
    public void AnyRunThatTheDispatcherAllowsKeepsEveryConstraint()
    {
        var tally = new Tally();
        Dice.Cases(5000, dice =>
        {
            var twin = UncertainTwin.Random(dice, dice.Int(2, 12), links: dice.Pick(0, 2, 6), window: null);
            Outcome<Dispatcher> compiled = Dispatcher.Compile(twin.System);
            for (int run = 0; tally.Feasible(compiled.IsFeasible) && run < 8; run++)
            {
                long[] durations =
                [
                    .. twin.Links.Select(link => dice.Pick(link.Min, link.Max, dice.Long(link.Min, link.Max))),
                ];
                long[] times = Run(twin, compiled.Value, durations, new Dice(dice.Int(0, 1000)));
                Assert.All(twin.Arcs, arc => Assert.True(arc.HoldsAt(times)));
                Assert.Equal(durations, twin.Links.Select(link => times[link.End] - times[link.Start]));
                tally.Count(compiled.Value.Form.WaitsOf.Any(waits => waits.Length > 0) ? "waits" : "no waits");
            }
        });
        tally.Require(500, "feasible", "infeasible", "waits", "no waits");
    }

    [Fact]
    public void AnEventThatWaitsForManyDurationsFollowsTheLast()
    {
        var system = new UncertainSystem();
        Variable done = system.AddVariable("done", 0);
        Variable[] ends = [.. Enumerable.Range(0, 20).Select(index => system.AddVariable(Invariant($"end{index}")))];
        foreach ((int index, Variable end) in ends.Index())
        {
            system.AddUncertain((end - Variable.Origin).Between(1, 100 - index));
            system.Add(done - end >= 0);
        }

        Dispatcher dispatcher = Dispatcher.Compile(system).Value;
        foreach ((int index, Variable end) in ends.Index())
        {
            Assert.True(dispatcher.TryGetSoonest(out Variable soonest, out long time));
            Assert.Equal((done, 100 - index), (soonest, time));
            Assert.Equal(ReportStatus.Accepted, dispatcher.Report(end, 10 + index));
        }

        Assert.Equal(29, dispatcher.WindowOf(done).Min);
    }

    [Fact]
    public void RunsAgreeUntilTheirDurationsDiffer()
    {
        var tally = new Tally();
        Dice.Cases(1500, dice =>
        {
            var twin = UncertainTwin.Random(dice, dice.Int(3, 10), links: 4, window: null);
            if (Dispatcher.Compile(twin.System) is not { IsFeasible: true, Value: Dispatcher dispatcher })
            {
                return;
            }

            long[] Draw() => [.. twin.Links.Select(link => dice.Long(link.Min, link.Max))];
            long[] first = Draw();
            long[] second = Draw();
            long[] one = Run(twin, dispatcher, first, new Dice(1));
            long[] other = Run(twin, dispatcher, second, new Dice(1));
            long parting = twin
                .Links.Where((_, index) => first[index] != second[index])
                .Select(link => Math.Min(one[link.End], other[link.End]))
                .DefaultIfEmpty(long.MaxValue)
                .Min();
            Assert.Equal(one.Select(time => Math.Min(time, parting)), other.Select(time => Math.Min(time, parting)));
            tally.Count(parting == long.MaxValue ? "same" : "parted");
        });
        tally.Require(100, "same", "parted");
    }

    /// <summary>
    /// So the dispatcher gives up no freedom, and its form has exactly the arcs that the definition leaves.
    /// </summary>
    [Fact]
    public void EverySolutionCanBeDispatchedOnTheFewestArcs()
    {
        var tally = new Tally();
        Dice.Cases(1500, dice =>
        {
            UncertainTwin twin = UncertainTwin.Random(dice, dice.Int(2, 12), links: 0, (0, 12));
            ConstraintSystem system = twin.System.AsChoices();
            Outcome<Dispatcher> compiled = Dispatcher.Compile(system);
            if (!tally.Feasible(compiled.IsFeasible))
            {
                Twin.VerifyConflict(compiled.Conflict, system.ConstraintOf);
                return;
            }

            Solution wanted = Elimination.Run(system).Value.Choose(Choice.Random(dice.Int(0, 99), 10));
            Assert.All(system.Variables.OrderBy(variable => wanted[variable]), variable =>
                Assert.Equal(ReportStatus.Accepted, compiled.Value.Report(variable, wanted[variable]))
            );
            Assert.Equal(
                FewestArcs(Textbook.Distances(twin.Vertices.Length, twin.Arcs)!),
                compiled.Value.Form.Leaving.Count
            );
        });
        tally.RequireBothOutcomes(50);
    }

    [Fact]
    public void AWrongReportIsRefusedWithItsReasonAndARightOneAllocatesNothing()
    {
        var system = new UncertainSystem();
        Variable leave = system.AddVariable("leave", 5, 10);
        Variable arrive = system.AddVariable("arrive");
        Variable greet = system.AddVariable("greet");
        Variable other = system.AddVariable("other", 0, 100);
        system.AddUncertain((arrive - leave).Between(20, 40));
        system.Add((greet - arrive).Between(-5, 3));
        Dispatcher dispatcher = Dispatcher.Compile(system).Value;
        (Variable Event, long Time, ReportStatus Status)[] script =
        [
            (arrive, 30, ReportStatus.OutOfOrder),
            (greet, 5, ReportStatus.OutOfOrder),
            (leave, -1, ReportStatus.TooEarly),
            (leave, 11, ReportStatus.TooLate),
            (other, 11, ReportStatus.TooLate),
            (leave, 10, ReportStatus.Accepted),
            (leave, 10, ReportStatus.AlreadyHappened),
            (other, 9, ReportStatus.OutOfOrder),
            (other, 51, ReportStatus.OutOfOrder),
            (greet, 44, ReportStatus.TooEarly),
            (arrive, 29, ReportStatus.TooEarly),
            (arrive, 51, ReportStatus.TooLate),
            (arrive, 33, ReportStatus.Accepted),
            (greet, 37, ReportStatus.TooLate),
            (greet, 33, ReportStatus.Accepted),
        ];
        Assert.All(script, step => Assert.Equal(step.Status, dispatcher.Report(step.Event, step.Time)));
        Assert.Throws<InvalidOperationException>(dispatcher.ToSolution);

        long before = GC.GetAllocatedBytesForCurrentThread();
        dispatcher.Reset();
        foreach ((Variable variable, long time, _) in script)
        {
            dispatcher.Report(variable, time);
        }

        int ready = dispatcher.ReadyAt(40).Length;
        Assert.Equal((before, 1), (GC.GetAllocatedBytesForCurrentThread(), ready));
        Assert.Equal((100, new Window(33, 100)), (dispatcher.Deadline, dispatcher.WindowOf(other)));
    }

    /// <summary>
    /// Tick by tick, it starts ready events at random, and otherwise only when the deadline forces one.
    /// </summary>
    private static long[] Run(UncertainTwin twin, Dispatcher dispatcher, long[] durations, Dice dice)
    {
        dispatcher.Reset();
        long?[] times = [0, .. new long?[twin.Vertices.Length - 1]];
        int eagerness = dice.Pick(3, 30, 100);
        long now = dispatcher.Now;
        while (!dispatcher.IsFinished)
        {
            Contingency[] ending =
            [
                .. twin.Links.Where(
                    (link, index) => times[link.End] is null && times[link.Start] + durations[index] == now
                ),
            ];
            Variable[] ready = [.. dispatcher.ReadyAt(now)];
            bool isForced = dispatcher.Deadline <= now;
            Assert.Equal(
                dispatcher.Enabled.ToArray().Min(variable => dispatcher.WindowOf(variable).Min),
                dispatcher.TryGetSoonest(out _, out long soonest) ? soonest : null
            );
            Assert.True(now < 10_000 && (ending.Length > 0 || ready.Length > 0 || !isForced));
            if (ending.Length == 0 && !isForced && (ready.Length == 0 || !dice.Chance(eagerness)))
            {
                now++;
                continue;
            }

            Variable next = ending.Length > 0 ? twin.Vertices[ending[0].End] : dice.Pick(ready);
            Assert.Equal(ReportStatus.Accepted, dispatcher.Report(next, now));
            times[next.Index + 1] = now;
        }

        return [0, .. dispatcher.ToSolution().Values];
    }

    private static int FewestArcs(Int128[][] d)
    {
        int[] all = [.. Enumerable.Range(0, d.Length)];
        int LeaderOf(int vertex) =>
            all.Where(other => d[vertex][other] + d[other][vertex] == 0).MinBy(other => (d[vertex][other], other));
        int[] leaders = [.. all.Select(LeaderOf).Distinct()];
        bool IsCovered(int a, int c) =>
            leaders.Any(b =>
                b != a && b != c && d[a][b] + d[b][c] == d[a][c] && (d[a][c] >= 0 ? d[b][c] >= 0 : d[a][b] < 0)
            );

        int ties = 2 * all.Count(vertex => d[LeaderOf(vertex)][vertex] > 0);
        return ties + leaders.Sum(a => leaders.Count(c => a != c && !IsCovered(a, c)));
    }
}
