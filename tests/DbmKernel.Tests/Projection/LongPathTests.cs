using DbmKernel.Reference;

namespace DbmKernel.Tests;

public sealed class LongPathTests
{
    private const long Big = Limits.MaxConstant;

    [Fact]
    public void AProjectionIsRefusedOnlyForATightBoundThatDoesNotFit()
    {
        var twin = new Twin(4);
        twin.Add(1, 4, null, Big);
        twin.Add(4, 2, null, Big);
        Assert.Throws<OverflowException>(() => Elimination.Project(twin.System, twin.Vertices[1..4]));

        twin.Add(1, 3, null, 2);
        twin.Add(3, 2, null, 3);
        ConstraintSystem kept = Elimination.Project(twin.System, twin.Vertices[1..4]).Value;
        Assert.Equal(new Window(null, 5), Network.Solve(kept).Value.RangeOf(kept.Variables[1] - kept.Variables[0]));
    }

    [Fact]
    public void AMatrixIsEliminatedWheneverItsResultFits()
    {
        var tally = new Tally();
        Dice.Cases(600, dice =>
        {
            int size = dice.Int(3, 6);
            long Entry(int index) =>
                index % (size + 1) == 0 || dice.Chance(65) ? long.MaxValue : dice.Pick(-4, -3, -3, 3) * (Big - 1);
            long[] matrix = [.. Enumerable.Range(0, size * size).Select(Entry)];
            Inequality[] arcs =
            [
                .. matrix
                    .Select((length, index) => new Inequality(index / size, index % size, length))
                    .Where(arc => arc.Length != long.MaxValue),
            ];
            if (Textbook.Distances(size, arcs) is not { } distances)
            {
                Assert.False(tally.Feasible(MinPlus.Eliminate<long>(matrix, size)));
                return;
            }

            static bool Fits(Int128 entry) => entry == Textbook.Infinity || Int128.Abs(entry) <= Limits.MaxValue;
            Int128[][] eliminated = Textbook.Matrix(size, arcs);
            Textbook.Eliminate(eliminated);
            Int128[] expected = [.. eliminated.SelectMany(row => row)];
            if (!expected.All(Fits))
            {
                Assert.Throws<OverflowException>(() => MinPlus.Eliminate<long>(matrix, size));
                tally.Count("refused");
                return;
            }

            Assert.True(tally.Feasible(MinPlus.Eliminate<long>(matrix, size)));
            Assert.Equal(expected.Select(long.CreateSaturating), matrix);
            tally.Count(distances.SelectMany(row => row).All(Fits) ? "short" : "long paths");
        });
        tally.Require(15, "feasible", "infeasible", "refused", "long paths");
    }

    [Fact]
    public void AConflictAmongAlternativesNamesThem()
    {
        var system = new DisjunctiveSystem();
        Variable slot = system.AddVariable("slot", 1, 4);
        system.Add((slot <= 0).WithLabel("curfew") | slot >= 5);
        Assert.Equal(
            "1 <= slot <= 4; slot <= 0 or slot >= 5 (curfew) cannot hold together.",
            $"{Sequencer.Solve(system)}"
        );
    }
}
