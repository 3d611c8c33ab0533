using DbmKernel.Graph;

namespace DbmKernel.Tests;

public sealed class LargeGraphTests
{
    [Fact]
    public void AScatteredComponentIsSolvedInItsOwnOrder()
    {
        var tally = new Tally();
        Dice.Cases(4, dice =>
        {
            Twin twin = Twin.Random(dice, 40_000, 160_000, scale: 10_000, bounded: true);
            using var search = new ExtremeSolution(twin.System.Table.View.Rows, twin.Size, latest: false);
            Assert.True(search.Order.IsScattered());

            // The earliest solution is the least: each variable is held by a chain of arcs from the origin.
            Network network = Network.Solve(twin.System).Value;
            twin.VerifySolution(network.Values);
            Assert.Equal(
                network.Variables.Select(variable => network.WindowOf(variable).Min!.Value),
                network.Values.ToArray()
            );
            tally.Count("feasible");

            twin.Add(0, 7, null, network.Values[6] - 1);
            Twin.VerifyConflict(Network.Solve(twin.System).Conflict, twin.System.ConstraintOf);
            tally.Count("infeasible");
        });
        tally.RequireBothOutcomes(4);
    }
}
