using DbmKernel.Reference;

namespace DbmKernel.Tests;

public sealed class RepairTests
{
    [Fact]
    public void TheLooseningIsTheLeastAndIsEnough()
    {
        var tally = new Tally();
        Dice.Cases(1500, dice =>
        {
            var twin = new Twin(dice.Int(1, 8));
            Dictionary<ConstraintId, long?> prices = [];
            for (int count = dice.Int(1, 14); count > 0; count--)
            {
                Constraint added = twin.RandomConstraint(dice, 20);
                ConstraintId id = twin.Add(added.From.Index + 1, added.To.Index + 1, added.Min, added.Max);
                prices[id] = dice.Chance(25) ? null : dice.Long(1, 4);
            }

            tally.Count(Check(twin, prices));
        });
        tally.Require(100, "protected conflict", "nothing to do", "loosened");
    }

    [Fact]
    public void AHardConstraintNeverGives()
    {
        var system = new ConstraintSystem();
        Variable only = system.AddVariable("only", max: 5);
        system.Add((only >= 8).AsHard());
        Assert.Equal([(only.Bounds, 3)], Optimizer.Repair(system).Value.Loosened);
        Assert.Throws<ArgumentOutOfRangeException>(() => Optimizer.Repair(system, _ => 0));
    }

    private static string Check(Twin twin, Dictionary<ConstraintId, long?> prices)
    {
        (Inequality Arc, long? Price)[] arcs =
        [
            .. prices.SelectMany(entry =>
                Twin.ArcsOf(twin.System.ConstraintOf(entry.Key)).Select(arc => (arc, entry.Value))
            ),
        ];
        Inequality[] hard = [.. arcs.Where(entry => entry.Price is null).Select(entry => entry.Arc)];
        Outcome<Repair> outcome = Optimizer.Repair(twin.System, id => prices[id]);
        if (Textbook.BellmanFord(twin.Size, hard) is null)
        {
            Twin.VerifyConflict(outcome.Conflict, twin.System.ConstraintOf);
            Assert.All(outcome.Conflict.Constraints, id => Assert.Null(prices[id]));
            return "protected conflict";
        }

        Repair repair = outcome.Value;
        (Inequality, long)[] wishes =
        [
            .. arcs.Where(entry => entry.Price is not null).Select(entry => (entry.Arc, entry.Price!.Value)),
        ];
        Assert.Equal(TextbookCosts.Least(hard, new long[twin.Size], wishes), repair.Total);
        Assert.Equal(repair.Total, repair.Loosened.Sum(entry => entry.By * prices[entry.Id]!.Value));
        Assert.Empty(repair.System.Violations(repair.Solution.Values));
        Assert.Equal(twin.System.Violations(repair.Solution.Values), repair.Loosened.Select(entry => entry.Id));
        return repair.Total == 0 ? "nothing to do" : "loosened";
    }
}
