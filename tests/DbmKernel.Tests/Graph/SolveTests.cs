using DbmKernel.Reference;

namespace DbmKernel.Tests;

public sealed class SolveTests
{
    [Fact]
    public void NetworkEqualsTheReferenceAtEverySize()
    {
        var tally = new Tally();
        Dice.Cases([.. Widths.Sizes, .. Enumerable.Range(1000, 1500)], (dice, seed) =>
        {
            int size = seed < 1000 ? seed : dice.Int(1, 12);
            Twin twin = Twin.Random(
                dice,
                size,
                dice.Pick(size, 3 * size, size * size / 2),
                dice.Pick(Widths.Scales),
                spoil: dice.Chance(60)
            );
            Outcome<Network> outcome = Network.Solve(twin.System);
            Int128[][]? expected = twin.Distances;
            Assert.Equal(expected is not null, tally.Feasible(outcome.IsFeasible));
            Assert.Equal(expected is not null, Textbook.BellmanFord(twin.Size, twin.Arcs) is not null);
            if (expected is null)
            {
                Twin.VerifyConflict(outcome.Conflict, twin.System.ConstraintOf);
                return;
            }

            twin.VerifySolution(outcome.Value.Values);
            Assert.Equal(Textbook.Earliest(expected).AsSpan(1), outcome.Value.Values);
            Assert.Equal(Textbook.Latest(expected).AsSpan(1), outcome.Value.Latest().Values);
            Assert.Equal(
                twin.Vertices.Select((_, vertex) => Twin.Range(expected, 0, vertex)),
                twin.Vertices.Select(outcome.Value.WindowOf)
            );
            tally.Count(expected.Any(row => row[0] == Textbook.Infinity) ? "unbounded" : "bounded");
        });
        tally.Require(200, "feasible", "infeasible", "unbounded", "bounded");
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void AChainOfAMillionNeedsNoStack(bool forwards, bool anchored)
    {
        const int Length = 1_000_000;
        var system = new ConstraintSystem();
        Variable[] chain = [.. Enumerable.Range(0, Length).Select(_ => system.AddVariable("x"))];
        if (!forwards)
        {
            Array.Reverse(chain);
        }
        system.Add(chain[0].Between(anchored ? 0 : null, null));
        for (int index = 1; index < Length; index++)
        {
            system.Add(chain[index] - chain[index - 1] >= 2);
        }

        Network network = Network.Solve(system).Value;
        Assert.Equal(2 * (Length - 1), network.ValueOf(chain[^1]));
        Assert.Equal(anchored ? 2 * (Length - 1) : null, network.WindowOf(chain[^1]).Min);
        system.Add(chain[^1] - chain[0] <= (2 * Length) - 5);
        Conflict conflict = Network.Solve(system).Conflict;
        Assert.Equal((3, Length), (conflict.Shortfall, conflict.Cycle.Count));
    }

    [Fact]
    public void ExtremeConstantsAreExactOrRefused()
    {
        var tally = new Tally();
        Dice.Cases(3000, dice =>
        {
            var twin = new Twin(dice.Int(2, 9));
            for (int arc = dice.Int(2, 12); arc > 0; arc--)
            {
                int from = dice.Int(0, twin.Size - 1);
                twin.Add(
                    from,
                    dice.Chance(80) ? (from + 1) % twin.Size : dice.Int(0, twin.Size - 1),
                    null,
                    dice.Pick(-1, -1, 1) * (Limits.MaxConstant - dice.Long(0, 1))
                );
            }

            Int128[][]? expected = twin.Distances;
            if (expected is null)
            {
                Twin.VerifyConflict(Network.Solve(twin.System).Conflict, twin.System.ConstraintOf);
                Twin.VerifyConflict(DistanceMatrix.Close(twin.System).Conflict, twin.System.ConstraintOf);
                tally.Count("infeasible");
            }
            else if (
                expected
                    .SelectMany(row => row)
                    .Any(length => length != Textbook.Infinity && Int128.Abs(length) > Limits.MaxValue)
            )
            {
                Assert.Throws<OverflowException>(() => DistanceMatrix.Close(twin.System));
                tally.Count("refused");
            }
            else if (Textbook.Earliest(expected).All(value => Math.Abs(value) <= Limits.MaxValue))
            {
                twin.VerifyMatrix(expected, DistanceMatrix.Close(twin.System).Value);
                Assert.Equal(Textbook.Earliest(expected).AsSpan(1), Network.Solve(twin.System).Value.Values);
                tally.Count("feasible");
            }
        });
        tally.Require(50, "feasible", "infeasible", "refused");
    }

    [Fact]
    public void AConflictTooLongFor64BitsIsStillAConflict()
    {
        var twin = new Twin(19);
        for (int vertex = 0; vertex < 20; vertex++)
        {
            twin.Add(vertex, (vertex + 1) % 20, null, -Limits.MaxConstant);
        }

        Conflict conflict = Network.Solve(twin.System).Conflict;
        Assert.Equal(20 * (Int128)Limits.MaxConstant, conflict.ExactShortfall);
        Assert.Throws<OverflowException>(() => conflict.Shortfall);
    }
}
