using DbmKernel.Reference;
using DbmKernel.Storage;

namespace DbmKernel.Tests;

public sealed class ShortcutTests
{
    [Fact]
    public void SearchesStayExactAsWitnessesGoAndComeBack()
    {
        var tally = new Tally();
        Dice.Cases(12, dice =>
        {
            Twin twin = Twin.Random(dice, 20, 400, dice.Pick(20, 100_000, 1L << 45), bounded: dice.Chance(50));
            Network network = Network.Solve(twin.System).Value;
            SystemView view = twin.System.Table.View;
            List<ConstraintId> ids = [.. dice.Shuffle(Enumerable.Range(20, 400).Select(view.IdOf))];
            void Verify(IEnumerable<ConstraintId> present)
            {
                IEnumerable<ConstraintId> bounds = Enumerable.Range(420, view.Rows.Length - 420).Select(view.IdOf);
                Int128[][] distances = Textbook.Distances(
                    twin.Size,
                    present.Concat(bounds).Select(network.ConstraintOf).SelectMany(Twin.ArcsOf)
                )!;
                for (int pair = 0; pair < twin.Size * twin.Size; pair++)
                {
                    (int from, int to) = Math.DivRem(pair, twin.Size);
                    Assert.Equal(
                        Twin.Range(distances, from, to),
                        network.RangeOf(twin.Vertices[to] - twin.Vertices[from])
                    );
                }
            }

            for (int round = 0; round < 8; round++)
            {
                Verify(ids);
                int skipped = network.ArcsSkipped;
                int count = dice.Pick(1, 10, 40);
                Checkpoint before = network.Checkpoint();
                ids[..count].ForEach(network.Remove);
                tally.Count(network.ArcsSkipped < skipped - (2 * count) ? "witness removed" : "proof kept");
                if (dice.Chance(50))
                {
                    Verify(ids[count..]);
                }

                if (dice.Chance(50))
                {
                    network.Rollback(before);
                    tally.Count(skipped > 0 && network.ArcsSkipped > 0 ? "proof restored" : "proof lost");
                }
                else
                {
                    network.Commit(before);
                    ids.RemoveRange(0, count);
                }
            }
        });
        tally.Require(10, "witness removed", "proof kept", "proof restored");
    }

    [Fact]
    public void ALongProjectIsJudgedAWindowAtATime()
    {
        var dice = new Dice(3);
        var twin = new Twin(3000);
        for (int later = 2; later <= 3000; later++)
        {
            for (int link = 0; link < 12; link++)
            {
                twin.Add(dice.Int(Math.Max(1, later - 40), later - 1), later, dice.Long(1, 9), null);
            }
        }

        twin.Add(0, 1, 0, null);
        Network network = Network.Solve(twin.System).Value;
        for (int edit = 0; edit < 120; edit++)
        {
            int vertex = dice.Int(1, 3000);
            long later = network.Values[vertex - 1] + dice.Long(1, 200);
            twin.Add(0, vertex, later, null);
            Assert.True(network.TryAdd(twin.Vertices[vertex] >= later, out _));
        }

        Assert.InRange(network.ArcsSkipped, 20_000, 36_000);
        twin.VerifySolution(network.Values);
        Assert.Equal(Network.Solve(twin.System).Value.Values, network.Values);
    }
}
