using System.Numerics;
using DbmKernel.Matrices;
using DbmKernel.Reference;
using DbmKernel.Support;

namespace DbmKernel.Tests;

[Trait("Category", "Kernel")]
public sealed class SmallPassTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WhatItAcceptsEqualsTheReference(bool eliminates)
    {
        var tally = new Tally();
        Dice.Cases([.. Enumerable.Range(0, 112), .. Enumerable.Range(1000, 1500)], (dice, seed) =>
        {
            int size = seed < 1000 ? seed : dice.Int(1, 18);
            long scale = dice.Pick(8, 100, 6000, 12_000, 1 << 22, 1 << 27, 1L << 40, 1L << 59);
            Twin twin = Twin.Random(dice, size, dice.Pick(1, 2, 5) * size, scale, spoil: dice.Chance(40));
            tally.Count(Check(twin, eliminates));
        });
        tally.Require(100, Vector.IsHardwareAccelerated ? ["2", "4", "8", "infeasible"] : ["declined", "infeasible"]);
    }

    /// <summary>
    /// Chains whose arcs each fit, and whose sums pass for a missing arc or wrap, were nothing proved.
    /// </summary>
    [Theory]
    [InlineData(8191)]
    [InlineData(1 << 24)]
    [InlineData(1L << 56)]
    public void LongPathsOfShortArcsAreNeverTakenForMissing(long longest)
    {
        var tally = new Tally();
        Dice.Cases(600, dice =>
        {
            var twin = new Twin(dice.Int(2, 30));
            int sign = dice.Pick(-1, 1);
            foreach (int vertex in Enumerable.Range(0, twin.Size).Where(_ => dice.Chance(95)))
            {
                long length = dice.Pick(longest, longest, longest / 2, 1) * (dice.Chance(85) ? sign : -sign);
                twin.Add(vertex, (vertex + 1) % twin.Size, null, length);
            }

            tally.Feasible(Check(twin, dice.Chance(50)) != "infeasible");
        });
        tally.RequireBothOutcomes(50);
    }

    [Fact]
    public void ACancelledCallLeavesItsTarget()
    {
        Twin twin = Twin.Random(new Dice(1), 5, 12);
        DistanceMatrix target = DistanceMatrix.Close(twin.System).Value;
        Network network = Network.Solve(twin.System).Value;
        var options = new SolveOptions { CancellationToken = new CancellationToken(canceled: true) };
        Assert.Throws<OperationCanceledException>(() => DistanceMatrix.CloseInto(new Twin(3).System, target, options));
        Assert.Throws<OperationCanceledException>(() => Network.SolveInto(new Twin(3).System, network, options));
        twin.VerifyMatrix(twin.Distances!, target);
        twin.VerifySolution(network.Values);
    }

    /// <summary>Gives the lanes' bytes, or why there is no result.</summary>
    private static string Check(Twin twin, bool eliminates)
    {
        Int128[][] expected = Textbook.Matrix(twin.Size, twin.Arcs);
        bool isFeasible = eliminates ? Textbook.Eliminate(expected) : Textbook.Close(expected);
        SquareMatrix matrix = default;
        if (!new SmallSystem(twin.System.Table.View.Rows, twin.Size, eliminates, 2).TryRun(ref matrix, default, out _))
        {
            Assert.Equal(0, matrix.Size);
            return isFeasible ? "declined" : "infeasible";
        }

        Assert.True(isFeasible);
        for (int row = 0; row < twin.Size; row++)
        {
            Assert.Equal(
                expected[row].Select(Textbook.Finite),
                Enumerable.Range(0, twin.Size).Select(column => Ticks.OrNull(matrix[row, column]))
            );
        }

        return $"{matrix.LaneBytes}";
    }
}
