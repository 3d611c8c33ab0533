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
        Assert.Equal(expected, DistanceMatrix.Close(new Twin(200).System).Value.Kernel.VectorBits);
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
                // A ring, so that no entry is truly infinite. Its longest path is made of three arcs that each fit.
                var twin = new Twin(3);
                long[] lengths = [longest / 3, longest / 3, longest - (2 * (longest / 3)), 0];
                Assert.All(Enumerable.Range(0, 4), vertex => twin.Add(vertex, (vertex + 1) % 4, null, lengths[vertex]));

                // One more arc, so that the slacks have no common divisor.
                twin.Add(3, 0, null, 1);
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
    public void ACommonDivisorKeepsTheLanesNarrow(int bits)
    {
        var tally = new Tally();
        Dice.Cases(60, dice =>
        {
            long unit = dice.Pick(60, TimeSpan.TicksPerMinute, 3_486_784_401, 1L << 45);
            Twin plain = Twin.Random(dice, dice.Int(2, 70), dice.Int(5, 150), spoil: true, bounded: dice.Chance(50));
            var twin = new Twin(plain.Size - 1);
            plain.Arcs.ForEach(arc => twin.Add(arc.From, arc.To, null, arc.Length * unit));
            Outcome<DistanceMatrix> outcome = DistanceMatrix.Close(twin.System, Widths.Forcing(bits));
            Assert.Equal(twin.Distances is not null, tally.Feasible(outcome.IsFeasible));
            if (outcome.IsFeasible)
            {
                twin.VerifyMatrix(twin.Distances!, outcome.Value);
                Elimination elimination = Elimination.Run(twin.System, null, Widths.Forcing(bits)).Value;
                Assert.Equal((16, 16), (outcome.Value.Kernel.LaneBits, elimination.Kernel.LaneBits));
                Assert.All(twin.Vertices, variable =>
                    Assert.Equal(outcome.Value.WindowOf(variable), elimination.WindowOf(variable))
                );
            }
        });
        tally.RequireBothOutcomes(8);
    }

    [Theory]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void ASystemOnMostPairsIsClosedFromItsMatrix(int bits)
    {
        var tally = new Tally();
        Dice.Cases(24, dice =>
        {
            Twin twin = Twin.Random(
                dice,
                dice.Int(63, 80),
                2500,
                dice.Pick(100, 1 << 20, 1L << 31, 1L << 33),
                spoil: dice.Chance(50)
            );
            Outcome<DistanceMatrix> outcome = DistanceMatrix.Close(twin.System, Widths.Forcing(bits));
            if (tally.Feasible(twin.Distances is not null))
            {
                twin.VerifyMatrix(twin.Distances!, outcome.Value);
            }
            else
            {
                Twin.VerifyConflict(outcome.Conflict, twin.System.ConstraintOf);
            }
        });
        tally.RequireBothOutcomes(4);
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
    public void ReusedStorageSurvivesFailure()
    {
        Twin twin = Twin.Random(new Dice(2), 150, 900);
        Twin other = Twin.Random(new Dice(3), 200, 900);
        DistanceMatrix matrix = DistanceMatrix.Close(other.System).Value;
        DistanceMatrix.CloseInto(twin.System, matrix);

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
