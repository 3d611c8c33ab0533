using DbmKernel.Reference;

namespace DbmKernel.Tests;

public sealed class ReuseTests
{
    /// <summary>The largest systems have their rows copied by pages, their lists in chunks, and implied arcs.</summary>
    [Fact]
    public void ANetworkSolvedIntoIsLikeANewOne()
    {
        var tally = new Tally();
        Network network = Network.Solve(new ConstraintSystem()).Value;
        Dice.Cases(60, dice =>
        {
            int size = dice.Int(2, 24);
            Twin twin = Twin.Random(dice, size, dice.Pick(2 * size, 300, 2500, 9000), spoil: dice.Chance(35));
            long[] before = [.. network.Values];
            using Snapshot snapshot = network.Snapshot();
            Checkpoint checkpoint = network.Checkpoint();
            if (!tally.Feasible(Network.SolveInto(twin.System, network).IsFeasible))
            {
                Assert.Null(twin.Distances);
                network.Rollback(checkpoint);
                Assert.Equal(before, network.Values);
                return;
            }

            Assert.Equal(Textbook.Earliest(twin.Distances!).AsSpan(1), network.Values);
            Assert.Equal((null, null, 0), (network.Now, network.LastConflict, network.LastMoved.Length));
            Assert.Throws<ArgumentException>(() => network.Rollback(checkpoint));
            Assert.Throws<ArgumentException>(() => network.Restore(snapshot));
            EditAtRandom(dice, twin, network, tally);

            // This is what the next system must not inherit.
            network.Drop(network.AddVariable("gone"));
            network.TryAdvance(-1000);
        });
        tally.Require(10, "feasible", "infeasible", "accepted", "rejected");
    }

    private static void EditAtRandom(Dice dice, Twin twin, Network network, Tally tally)
    {
        Dictionary<ConstraintId, Constraint> present = network
            .Constraints()
            .ToDictionary(id => id, twin.System.ConstraintOf);
        for (int edit = 0; edit < 25; edit++)
        {
            ConstraintId removed = dice.Pick([.. present.Keys]);
            if (dice.Chance(30) && present.Count > 1 && present.Remove(removed))
            {
                network.Remove(removed);
            }

            Constraint constraint = twin.RandomConstraint(dice, 60);
            bool fits =
                Textbook.Distances(twin.Size, present.Values.Append(constraint).SelectMany(Twin.ArcsOf)) is not null;
            Assert.Equal(fits, network.TryAdd(constraint, out ConstraintId id));
            tally.Count(fits ? "accepted" : "rejected");
            present[id] = constraint;
            if (!fits)
            {
                Twin.VerifyConflict(network.LastConflict!, named => present[named]);
                present.Remove(id);
            }
        }

        Int128[][] distances = Textbook.Distances(twin.Size, present.Values.SelectMany(Twin.ArcsOf))!;
        IEnumerable<Window> windows = twin.Vertices.Select((_, vertex) => Twin.Range(distances, 0, vertex));
        Assert.Equal(windows, twin.Vertices.Select(network.WindowOf));
        Assert.Equal(windows, twin.Vertices.Select(network.Copy().WindowOf));
        Assert.Empty(network.Violations(network.Values));
        twin.VerifyMatrix(distances, DistanceMatrix.Close(network.ToSystem()).Value);
        twin.VerifyMatrix(twin.Distances!, DistanceMatrix.Close(twin.System).Value);
    }
}
