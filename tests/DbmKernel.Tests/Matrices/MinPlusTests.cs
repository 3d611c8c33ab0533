using System.Numerics;
using DbmKernel.Reference;

namespace DbmKernel.Tests;

[Trait("Category", "Kernel")]
public sealed class MinPlusTests
{
    [Theory]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void BothPassesEqualTheReferenceEntryForEntry(int bits)
    {
        var tally = new Tally();
        Dice.Cases(Widths.Sizes, (dice, size) =>
        {
            Compare<long>(dice, size, dice.Pick(Widths.Scales), eliminate: true, Widths.Forcing(bits), tally);
            Compare<int>(
                dice,
                size,
                dice.Pick(100, 60_000, 1 << 24),
                eliminate: size % 2 == 0,
                Widths.Forcing(bits),
                tally
            );
        });
        tally.RequireBothOutcomes(30);
    }

    [Fact]
    public void EveryEntryTypeEqualsTheReference()
    {
        var tally = new Tally();
        Dice.Cases(400, dice =>
        {
            int size = dice.Int(0, dice.Pick(10, 70));
            bool eliminate = dice.Chance(30);
            Compare<short>(dice, size, 400, eliminate, default, tally);
            Compare<int>(dice, size, dice.Pick(100, 1 << 22, 1 << 23, int.MaxValue), eliminate, default, tally);
            Compare<long>(dice, size, dice.Pick(100, 1L << 40, 1L << 60), eliminate, default, tally);
            Compare<float>(dice, size, 10_000, eliminate, default, tally);
            Compare<double>(dice, size, 1L << 40, eliminate, default, tally);
        });
        tally.RequireBothOutcomes(200);
        tally.Require(10, "refused");
    }

    [Fact]
    public void AllNegativeArcsCannotWrapIntoFeasibility()
    {
        // Hougardy 2010: left to run, the entries grow as 6^n.
        foreach (int size in new[] { 8, 30, 40, 64, 200 })
        {
            int[] matrix = [.. Enumerable.Range(0, size * size).Select(index => index % (size + 1) == 0 ? 0 : -1)];
            Assert.False(MinPlus.Close<int>(matrix, size));
            Assert.False(MinPlus.Eliminate<int>(matrix, size));
            Assert.Equal((size * size) - size, matrix.Count(entry => entry == -1));
        }
    }

    [Fact]
    public void AZigzagThatSweepsCannotSettleGoesToTheSparseSearch()
    {
        int[] order = new Dice(5).Shuffle(Enumerable.Range(0, 200));
        int[] matrix = [.. Enumerable.Repeat(int.MaxValue, 200 * 200)];
        Assert.All(Enumerable.Range(1, 199), step => matrix[(order[step - 1] * 200) + order[step]] = -3);
        Assert.True(MinPlus.Close<int>(matrix, 200));
        Assert.Equal(
            (-597, int.MaxValue),
            (matrix[(order[0] * 200) + order[199]], matrix[(order[199] * 200) + order[0]])
        );
    }

    [Fact]
    public void FloatingPointIsExactOrRefused()
    {
        const double None = double.PositiveInfinity;
        double[] quarters = [0, 0.25, None, None, 0, 1.5, None, None, 0];
        double[] tenths = [0, 0.1, None, None, 0, 0.7, None, None, 0];
        Assert.True(MinPlus.Close<double>(quarters, 3));
        Assert.Equal(1.75, quarters[2]);
        Assert.Throws<OverflowException>(() => MinPlus.Close<double>(tenths, 3));
        Assert.Equal(None, tenths[2]);
        Assert.All(new[] { double.NaN, double.NegativeInfinity, 1e300 }, bad =>
            Assert.Throws<ArgumentException>(() => MinPlus.Close<double>([0, 1, bad, 0], 2))
        );
    }

    [Fact]
    public void BadArgumentsAreRefused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => MinPlus.Close<int>([0, 1, 2], 2));
        Assert.Throws<ArgumentException>(() => MinPlus.Close<int>([0, int.MinValue, 1, 0], 2));
        Assert.Throws<ArgumentException>(() => MinPlus.Close<long>([0, long.MaxValue - 1, 1, 0], 2));
        Assert.Throws<OverflowException>(() =>
            MinPlus.Close<short>([0, 32_766, short.MaxValue, short.MaxValue, 0, 1, 0, 0, 0], 3)
        );
        Assert.Throws<NotSupportedException>(() => MinPlus.Close<byte>([0], 1));
    }

    private static void Compare<T>(Dice dice, int size, long scale, bool eliminate, SolveOptions options, Tally tally)
        where T : unmanaged, INumber<T>
    {
        Twin twin = Twin.Random(
            dice,
            Math.Max(0, size - 1),
            size * dice.Pick(1, 3, size / 2),
            scale,
            spoil: dice.Chance(35)
        );
        Int128[][] start = Textbook.Matrix(size, twin.Arcs);
        Int128[][] expected = Textbook.Matrix(size, twin.Arcs);
        T[] Flat(Int128[][] rows) =>
            [
                .. rows.SelectMany(row => row)
                    .Select(entry => entry == Textbook.Infinity ? MinPlus.Infinity<T>() : T.CreateChecked(entry)),
            ];
        T[] matrix = Flat(start);
        List<int> cycle = [];
        bool Run() =>
            eliminate
                ? MinPlus.Eliminate<T>(matrix, size, cycle, options)
                : MinPlus.Close<T>(matrix, size, cycle, options);

        bool feasible = eliminate ? Textbook.Eliminate(expected) : Textbook.Close(expected);
        Int128 limit = Int128.Min(Int128.CreateSaturating(MinPlus.Infinity<T>()) - 1, Limits.MaxValue);
        if (
            feasible
            && expected.SelectMany(row => row).Any(entry => entry != Textbook.Infinity && Int128.Abs(entry) > limit)
        )
        {
            Assert.Throws<OverflowException>(() => Run());
            Assert.Equal(Flat(start), matrix);
            tally.Count("refused");
            return;
        }

        Assert.Equal(feasible, tally.Feasible(Run()));
        Assert.Equal(Flat(feasible ? expected : start), matrix);
        Assert.Equal(cycle.Distinct(), cycle);
        Assert.Equal(
            !feasible,
            cycle
                .Select((from, step) => start[from][cycle[(step + 1) % cycle.Count]])
                .Aggregate(Int128.Zero, (sum, length) => checked(sum + length)) < 0
        );
    }
}
