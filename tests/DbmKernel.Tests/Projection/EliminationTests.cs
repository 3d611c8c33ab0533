using System.CommandLine;
using DbmKernel.Reference;

namespace DbmKernel.Tests;

[Trait("Category", "Kernel")]
public sealed class EliminationTests
{
    [Fact]
    public void IntervalsAndWindowsEqualTheReference()
    {
        var tally = new Tally();
        Dice.Cases(Widths.Sizes, (dice, size) =>
        {
            Twin twin = Twin.Random(
                dice,
                size,
                dice.Pick(2, 5) * size,
                dice.Pick(Widths.Scales),
                spoil: dice.Chance(45)
            );
            Outcome<Elimination> outcome = Elimination.Run(twin.System);
            Int128[][] eliminated = Textbook.Matrix(twin.Size, twin.Arcs);
            Assert.Equal(Textbook.Eliminate(eliminated), tally.Feasible(outcome.IsFeasible));
            if (!outcome.IsFeasible)
            {
                Twin.VerifyConflict(outcome.Conflict, twin.System.ConstraintOf);
                return;
            }

            // A long reach takes values beyond the narrow lanes.
            List<Window> intervals = [];
            long[] picks = [.. outcome.Value.Choose(Choice.Random(size, dice.Pick(50, 1L << 35))).Values];
            outcome.Value.Choose(
                Choice.By(
                    (variable, interval) =>
                    {
                        intervals.Add(interval);
                        return picks[variable.Index];
                    }
                )
            );
            Textbook.Forward(eliminated, (k, low, high) =>
            {
                Assert.Equal(new Window(low, high), intervals[k - 1]);
                return picks[k - 1];
            });
            twin.VerifySolution(picks);
            Int128[][] distances = twin.Distances!;
            Assert.Equal(
                twin.Vertices.Select((_, vertex) => Twin.Range(distances, 0, vertex)),
                twin.Vertices.Select(outcome.Value.WindowOf)
            );
        });
        tally.RequireBothOutcomes(15);
    }

    [Fact]
    public void EveryChoiceGivesASolutionInAnyOrder()
    {
        Dice.Cases(200, dice =>
        {
            bool bounded = dice.Chance(50);
            Twin twin = Twin.Random(dice, dice.Int(0, 20), 25, bounded: bounded);
            Elimination elimination = Elimination.Run(twin.System, dice.Shuffle(twin.System.Variables)).Value;
            long[] wished = [.. twin.System.Variables.Select(_ => dice.Long(-200, 200))];
            Assert.All(
                new[] { Choice.Earliest, Choice.Latest, Choice.Middle, Choice.Random(3), Choice.Nearest(wished) },
                choice => twin.VerifySolution(elimination.Choose(choice).Values)
            );
            Solution middle = elimination.Choose(Choice.Middle);
            Assert.Equal(middle.Values, elimination.Choose(Choice.Nearest(middle.Values)).Values);
            Assert.Equal(
                Textbook.Earliest(twin.Distances!).AsSpan(1),
                (bounded ? elimination.Choose(Choice.Earliest) : elimination.Earliest()).Values
            );
            Assert.Equal(
                Textbook.Latest(twin.Distances!).AsSpan(1),
                (bounded ? elimination.Choose(Choice.Latest) : elimination.Latest()).Values
            );
        });
    }

    [Fact]
    public void UnboundedIntervalsAreTreatedAsDocumented()
    {
        var system = new ConstraintSystem();
        Assert.All(new (long? Min, long? Max)[] { (5, null), (null, -5), (null, null), (-3, 0) }, bounds =>
            system.AddVariable("x", bounds.Min, bounds.Max)
        );
        Elimination elimination = Elimination.Run(system).Value;
        Assert.Equal([5, -5, 0, -3], elimination.Choose(Choice.Earliest).Values);
        Assert.Equal([5, -5, 0, 0], elimination.Choose(Choice.Latest).Values);
        Assert.Equal([5, -5, 0, -2], elimination.Choose(Choice.Middle).Values);
        var random = Choice.Random(1, reach: 2);
        long[][] samples = [.. Enumerable.Range(0, 200).Select(_ => elimination.Choose(random).Values.ToArray())];
        Assert.Equal(
            [(5, 7), (-7, -5), (-2, 2), (-3, 0)],
            Enumerable.Range(0, 4).Select(index => (samples.Min(x => x[index]), samples.Max(x => x[index])))
        );
        Assert.Throws<InvalidOperationException>(elimination.AllSolutions);
    }

    [Fact]
    public void EnumerationRandomChoiceAndProjectionEqualBruteForce()
    {
        var tally = new Tally();
        Dice.Cases(150, dice =>
        {
            Twin twin = Twin.Random(dice, 4, dice.Int(2, 7), scale: 4, spoil: true, bounded: true);
            long[][] expected = [.. BruteForce.Solutions(4, 3, twin.Arcs).Select(point => point[1..])];
            Variable[] kept = dice.Shuffle(twin.System.Variables)[..dice.Int(0, 4)];
            Outcome<ConstraintSystem> projection = Elimination.Project(twin.System, kept);
            Assert.Equal(expected.Length > 0, tally.Feasible(projection.IsFeasible));
            if (projection.IsFeasible)
            {
                Elimination elimination = Elimination.Run(twin.System).Value;
                Assert.Equal(expected, elimination.AllSolutions().Select(solution => solution.Values.ToArray()));
                Assert.Equal(
                    expected
                        .Select(point =>
                            string.Join(
                                ", ",
                                kept.Select(variable => Invariant($"{variable} = {point[variable.Index]}"))
                            )
                        )
                        .ToHashSet(),
                    [.. Elimination.Run(projection.Value).Value.AllSolutions().Select(solution => solution.ToString())]
                );
                var random = Choice.Random(7);
                Assert.Equal(
                    expected.Length,
                    Enumerable
                        .Range(0, 100_000)
                        .Select(_ => elimination.Choose(random).ToString())
                        .Distinct()
                        .Take(expected.Length)
                        .Count()
                );
            }
        });
        tally.RequireBothOutcomes(25);
    }

    [Fact]
    public void ProjectionKeepsDistancesAcrossTiles()
    {
        Dice.Cases([1, 63, 64, 65, 140], (dice, count) =>
        {
            Twin twin = Twin.Random(dice, 150, 400);
            Variable[] kept = dice.Shuffle(twin.System.Variables)[..count];
            DistanceMatrix whole = DistanceMatrix.Close(twin.System).Value;
            DistanceMatrix part = DistanceMatrix.Close(Elimination.Project(twin.System, kept).Value).Value;
            IEnumerable<Window> expected = kept.SelectMany(_ => kept, (from, to) => whole.RangeOf(to - from));
            Assert.Equal(
                expected,
                part.Variables.SelectMany(_ => part.Variables, (from, to) => part.RangeOf(to - from))
            );
            Assert.Equal(kept.Select(whole.WindowOf), part.Variables.Select(part.WindowOf));
        });
    }

    [Fact]
    public void RevisingKeepsEachValueAsNearAsTheEarlierOnesAllow()
    {
        var tally = new Tally();
        Dice.Cases(600, dice =>
        {
            Twin twin = Twin.Random(dice, dice.Int(2, 8), 10, scale: 30, bounded: dice.Chance(60));
            Variable[] order = dice.Shuffle(twin.System.Variables);
            Elimination elimination = Elimination.Run(twin.System, order).Value;
            long[] before = [.. elimination.Choose(Choice.Random(1, 10)).Values];
            long[] after = [.. before];
            Variable forced = dice.Pick(order);
            long value = before[forced.Index] + dice.Long(-8, 8);
            Window window = Twin.Range(twin.Distances!, 0, forced.Index + 1);
            MoveResult result = elimination.Revise(after, forced, value);
            Assert.Equal(window.Contains(value), result.IsAccepted);
            if (!result.IsAccepted)
            {
                Assert.Equal(window, result.Allowed);
                Assert.Equal(before, after);
                tally.Count("refused");
                return;
            }

            twin.Add(0, forced.Index + 1, value, value);
            foreach (Variable variable in order)
            {
                Assert.Equal(
                    Twin.Range(twin.Distances!, 0, variable.Index + 1).Clamp(before[variable.Index]),
                    after[variable.Index]
                );
                twin.Add(0, variable.Index + 1, after[variable.Index], after[variable.Index]);
            }

            tally.Count(
                order
                    .TakeWhile(variable => variable != forced)
                    .All(variable => before[variable.Index] == after[variable.Index])
                    ? "earlier stayed"
                    : "earlier moved"
            );
        });
        tally.Require(30, "refused", "earlier stayed", "earlier moved");
    }

    [Fact]
    public void ABuilderStepsBothWays()
    {
        var system = new ConstraintSystem();
        Variable a = system.AddVariable("a", 0, 10);
        Variable b = system.AddVariable("b", 0, 12);
        system.Add(b - a >= 5);
        SolutionBuilder builder = Elimination.Run(system).Value.StartSolution();
        Assert.Throws<InvalidOperationException>(() => builder.StepBack());
        Assert.Equal(
            (a, new Window(0, 7), false, true),
            (builder.Next, builder.Interval, builder.TryPick(8), builder.TryPick(6))
        );
        Assert.Equal((b, new Window(11, 12)), (builder.Next, builder.Interval));
        Assert.Throws<InvalidOperationException>(builder.ToSolution);
        Assert.Equal((6, true, true), (builder.StepBack(), builder.TryPick(1), builder.TryPick(6)));
        Assert.Equal("a = 1, b = 6", builder.ToSolution().ToString());
    }

    [Fact]
    public void ABadRuleWritesNothing()
    {
        Twin twin = Twin.Random(new Dice(1), 100, 400, bounded: true);
        Elimination elimination = Elimination.Run(twin.System).Value;
        long[] values = new long[100];
        elimination.Choose(Choice.Random(1), values);
        long[] before = [.. values];
        Assert.Throws<InvalidOperationException>(() =>
            elimination.Choose(Choice.By((variable, interval) => interval.Max!.Value + (variable.Index / 99)), values)
        );
        Assert.Equal(before, values);
        Assert.Throws<ArgumentException>(() => Elimination.Run(twin.System, twin.Vertices[2..]));
        Assert.Throws<ArgumentException>(() => Elimination.Run(twin.System, [.. twin.Vertices[2..], twin.Vertices[2]]));
        Assert.Throws<ArgumentException>(() =>
            elimination.Revise([.. Enumerable.Repeat(1000L, 100)], twin.Vertices[1], 0)
        );
    }
}
