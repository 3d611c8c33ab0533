using DbmKernel.Graph;
using DbmKernel.Reference;
using DbmKernel.Storage;

namespace DbmKernel.Tests;

public sealed class QuickSolutionTests
{
    [Fact]
    public void EachSearchAgreesWithTheReferenceOrGivesUp()
    {
        var tally = new Tally();
        Dice.Cases(1500, dice =>
        {
            int size = dice.Pick(3, 10, 40);
            long scale = dice.Pick(4, 100, 1L << 60);
            Twin twin = Twin.Random(dice, size, dice.Pick(1, 3) * size, scale, dice.Chance(40), dice.Chance(30));
            bool latest = dice.Chance(50);
            ReadOnlySpan<Row> rows = twin.System.Table.View.Rows;
            long[] quick = new long[twin.Size];
            long[] searched = new long[twin.Size];
            bool isFound = QuickSolution.TryFind(rows, quick, latest);
            Int128[][]? distances = twin.Distances;
            if (!tally.Feasible(distances is not null))
            {
                Assert.False(isFound);
                return;
            }

            long[] expected = latest ? Textbook.Latest(distances!) : Textbook.Earliest(distances!);
            Assert.Null(ExtremeSolution.Search(rows, searched, latest, CancellationToken.None));
            Assert.Equal(expected, searched);
            Assert.True(!isFound || expected.SequenceEqual(quick));

            long[] heights = [0, .. Enumerable.Repeat(Heights.Unreached, size)];
            bool isSwept = RowSweep.TrySettle(rows, heights, latest);
            tally.Count(isFound ? (isSwept ? "swept" : "ordered") : "given up");
        });
        tally.Require(10, "feasible", "infeasible", "swept", "ordered", "given up");
    }

    [Fact]
    public void ACycleOfEqualitiesDoesNotStallTheOrder()
    {
        var twin = new Twin(60);
        for (int vertex = 60; vertex > 1; vertex--)
        {
            twin.Add(vertex - 1, vertex, vertex % 3, vertex % 3);
        }

        twin.Add(0, 1, 5, null);
        long[] heights = [0, .. Enumerable.Repeat(Heights.Unreached, 60)];
        Assert.True(TopologicalSweep.TrySettle(twin.System.Table.View.Rows, heights, latest: false));
        Assert.Equal(Textbook.Earliest(twin.Distances!), heights);
    }
}
