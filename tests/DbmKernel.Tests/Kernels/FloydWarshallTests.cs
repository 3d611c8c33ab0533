using System.Globalization;
using System.Numerics;
using System.Runtime.Intrinsics;
using DbmKernel.Reference;

namespace DbmKernel.Tests;

[Trait("Category", "Kernel")]
public sealed class FloydWarshallTests
{
    [Fact]
    public void TheWidestKernelRunsUnlessTheRuntimeIsToldOtherwise()
    {
        int usual = Vector.IsHardwareAccelerated ? 8 * Vector<byte>.Count : 0;
        int widest = Vector512.IsHardwareAccelerated ? 512 : usual;
        int expected = Environment.GetEnvironmentVariable("DBM_EXPECTED_VECTOR_BITS") is string bits
            ? int.Parse(bits, CultureInfo.InvariantCulture)
            : widest;
        Assert.Equal(expected, DistanceMatrix.Close(new Twin(3).System).Value.Kernel.VectorBits);
    }

    [Theory]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void EqualsTheReferenceAtEverySize(int bits)
    {
        var tally = new Tally();
        Dice.Cases(Widths.Sizes, (dice, size) =>
        {
            Twin twin = Twin.Random(dice, size, dice.Pick(size, 3 * size, size * size / 2), dice.Pick(Widths.Scales));
            DistanceMatrix matrix = DistanceMatrix.Close(twin.System, Widths.Forcing(bits)).Value;
            Int128[][] expected = twin.Distances!;
            twin.VerifyMatrix(expected, matrix);
            Assert.Equal(Textbook.Earliest(expected).AsSpan(1), matrix.Earliest().Values);
            Assert.Equal(Textbook.Latest(expected).AsSpan(1), matrix.Latest().Values);
            Assert.Equal(bits, matrix.Kernel.VectorBits);
            tally.Count($"{matrix.Kernel.LaneBits} bits");

            Twin spoiled = Twin.Random(dice, size, dice.Pick(1, 2, 6) * size, spoil: true);
            Outcome<DistanceMatrix> outcome = DistanceMatrix.Close(spoiled.System, Widths.Forcing(bits));
            Assert.Equal(
                Textbook.BellmanFord(spoiled.Size, spoiled.Arcs) is not null,
                tally.Feasible(outcome.IsFeasible)
            );
            if (!outcome.IsFeasible)
            {
                Twin.VerifyConflict(outcome.Conflict, spoiled.System.ConstraintOf);
            }
        });
        tally.Require(15, "feasible", "infeasible", "16 bits", "32 bits", "64 bits");
    }

    [Theory]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void LanesWidenExactlyAtTheirCap(int bits)
    {
        foreach ((long cap, int narrow, int wide) in new[] { (65_535L, 16, 32), (int.MaxValue, 32, 64) })
        {
            for (long longest = cap - 2; longest <= cap + 2; longest++)
            {
                // A ring, so that no entry is truly infinite; its longest path is made of three arcs that each fit.
                var twin = new Twin(3);
                long[] lengths = [longest / 3, longest / 3, longest - (2 * (longest / 3)), 0];
                Assert.All(Enumerable.Range(0, 4), vertex => twin.Add(vertex, (vertex + 1) % 4, null, lengths[vertex]));
                DistanceMatrix ring = DistanceMatrix.Close(twin.System, Widths.Forcing(bits)).Value;
                twin.VerifyMatrix(twin.Distances!, ring);
                Assert.Equal(longest < cap ? narrow : wide, ring.Kernel.LaneBits);

                var open = new Twin(4);
                Assert.All(Enumerable.Range(0, 3), vertex => open.Add(vertex, vertex + 1, null, lengths[vertex]));
                open.VerifyMatrix(open.Distances!, DistanceMatrix.Close(open.System, Widths.Forcing(bits)).Value);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void TheWidestLanesHoldTheWholeRange(int bits)
    {
        var twin = new Twin(70);
        twin.Add(0, 1, -Limits.MaxConstant, Limits.MaxConstant);
        twin.Add(0, 70, -Limits.MaxConstant, Limits.MaxConstant);
        twin.Add(70, 3, -Limits.MaxConstant, Limits.MaxConstant);
        twin.VerifyMatrix(twin.Distances!, DistanceMatrix.Close(twin.System, Widths.Forcing(bits)).Value);
    }

    [Theory]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void ASparseMatrixThatIsSlowToSettleIsFinishedByTheTiledPass(int bits)
    {
        // A two-way path in random order: each sweep carries a distance only a few steps along it.
        const int Size = 150;
        int[] order = new Dice(4).Shuffle(Enumerable.Range(0, Size));
        int[] place = [.. Enumerable.Range(0, Size).Select(vertex => Array.IndexOf(order, vertex))];
        int[] expected = [.. place.SelectMany(from => place.Select(to => Math.Abs(to - from)))];
        int[] matrix = [.. expected.Select(length => length <= 1 ? length : int.MaxValue)];
        List<double> reports = [];
        Assert.True(
            MinPlus.Close<int>(
                matrix,
                Size,
                null,
                Widths.Forcing(bits) with
                {
                    Progress = new Listener<double>(reports.Add),
                }
            )
        );
        Assert.Equal(expected, matrix);
        Assert.True(reports.IndexOf(0) > 0 && reports[^1] == 1, "The pass should have started over.");
    }

    [Fact]
    public void ThreadsChangeNothing()
    {
        Twin twin = Twin.Random(new Dice(1), 450, 30_000, bounded: true);
        var two = new SolveOptions { Threads = 2 };
        twin.VerifyMatrix(twin.Distances!, DistanceMatrix.Close(twin.System, two).Value);
        Assert.Equal(
            Elimination.Run(twin.System).Value.Choose(Choice.Random(1)).Values,
            Elimination.Run(twin.System, null, two).Value.Choose(Choice.Random(1)).Values
        );
    }

    [Fact]
    public void ReusedStorageAllocatesNothingAndSurvivesFailure()
    {
        Twin twin = Twin.Random(new Dice(2), 150, 900);
        Twin other = Twin.Random(new Dice(3), 200, 900);
        DistanceMatrix matrix = DistanceMatrix.Close(other.System).Value;
        Assert.Equal(0, Widths.AllocatedBy(() => DistanceMatrix.CloseInto(twin.System, matrix)));

        using var stop = new CancellationTokenSource();
        var options = new SolveOptions
        {
            CancellationToken = stop.Token,
            Progress = new Listener<double>(done => (done > 0 ? stop : null)?.Cancel()),
        };
        Assert.Throws<OperationCanceledException>(() => DistanceMatrix.CloseInto(other.System, matrix, options));
        other.Add(1, 1, 1, null);
        Assert.False(DistanceMatrix.CloseInto(other.System, matrix).IsFeasible);
        twin.VerifyMatrix(twin.Distances!, matrix);
    }

    [Fact]
    public void TooManyVariablesAreRefused() =>
        Assert.Contains(
            "Network",
            Assert
                .Throws<ArgumentException>(() => DistanceMatrix.Close(new Twin(Limits.MaxMatrixVariables + 1).System))
                .Message,
            StringComparison.Ordinal
        );
}
