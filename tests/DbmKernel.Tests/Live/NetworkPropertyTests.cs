using DbmKernel.Reference;

namespace DbmKernel.Tests;

/// <summary>The eleven properties of Rubanov, Barketau and Kovalyov (2016).</summary>
public sealed class NetworkPropertyTests
{
    [Fact]
    public void Properties1To3WindowsComeFromBoundsAndPaths()
    {
        ForBoundedNetworks(
            (network, bounds, _) =>
            {
                foreach (Variable i in network.Variables)
                {
                    Window window = network.WindowOf(i);
                    Assert.Equal(
                        network.Variables.Min(j => bounds[j.Index].Max + network.RangeOf(i - j).Max),
                        window.Max
                    );
                    Assert.Equal(
                        network.Variables.Max(j => bounds[j.Index].Min + network.RangeOf(i - j).Min),
                        window.Min
                    );
                    Assert.True(window.Max <= bounds[i.Index].Max && window.Min >= bounds[i.Index].Min);
                }
            }
        );
    }

    [Fact]
    public void Property4AnExtremeValueForcesItsPath()
    {
        ForBoundedNetworks(
            (network, _, dice) =>
            {
                Variable u = dice.Pick(network.Variables);
                network.Move(u, network.WindowOf(u).Max!.Value);
                Assert.All(network.WhyNotLater(u), link =>
                    Assert.Equal(network.WindowOf(link.To).Max, network.ValueOf(link.To))
                );
                network.Move(u, network.WindowOf(u).Min!.Value);
                Assert.All(network.WhyNotEarlier(u), link =>
                    Assert.Equal(network.WindowOf(link.From).Min, network.ValueOf(link.From))
                );
            }
        );
    }

    [Fact]
    public void Property5OpenWindowsAreNecessaryAndNotSufficient()
    {
        ForBoundedNetworks(
            (network, _, _) =>
                Assert.All(network.Variables.Select(network.WindowOf), window => Assert.True(window.Min <= window.Max))
        );
        var twin = new Twin(2);
        twin.Add(1, 2, 1, null);
        twin.Add(2, 1, 1, null);
        Assert.Equal(2, Network.Solve(twin.System).Conflict.Shortfall);
    }

    [Fact]
    public void Property6OnlyAncestorsFollow()
    {
        ForBoundedNetworks(
            (network, _, dice) =>
            {
                Variable u = dice.Pick(network.Variables);
                Int128[][] paths = Textbook.Distances(network.Variables.Count + 1, Differences(network))!;
                network.Move(u, network.WindowOf(u).Max!.Value);
                Assert.All(network.LastMoved.ToArray(), j =>
                    Assert.NotEqual(Textbook.Infinity, paths[j.Index + 1][u.Index + 1])
                );
                network.Move(u, network.WindowOf(u).Min!.Value);
                Assert.All(network.LastMoved.ToArray(), j =>
                    Assert.NotEqual(Textbook.Infinity, paths[u.Index + 1][j.Index + 1])
                );
            }
        );
    }

    [Fact]
    public void Property7AVariableOfOneSignMovesFreely()
    {
        var tally = new Tally();
        ForBoundedNetworks(
            (network, bounds, _) =>
            {
                foreach (
                    Variable u in network.Variables.Where(u => Differences(network).All(arc => arc.To != u.Index + 1))
                )
                {
                    Assert.Equal(bounds[u.Index].Max, network.AllowedMoves(u, MoveStrategy.Alone).Max);
                    tally.Count("one sign");
                }
            }
        );
        tally.Require(100, "one sign");
    }

    [Fact]
    public void Properties8To11AShiftNeedsNoPaths()
    {
        ForBoundedNetworks(
            (network, bounds, dice) =>
            {
                Variable u = dice.Pick(network.Variables);
                long? up = network.Variables.Min(i => network.WindowOf(i).Max - network.ValueOf(i));
                long? down = network.Variables.Max(i => network.WindowOf(i).Min - network.ValueOf(i));
                Assert.Equal(
                    new Window(network.ValueOf(u) + down, network.ValueOf(u) + up),
                    network.AllowedMoves(u, MoveStrategy.Shift)
                );
                Assert.Equal(network.Variables.Min(i => bounds[i.Index].Max - network.ValueOf(i)), up);
                Assert.All(new[] { down - 1, down, up, up + 1 }, d =>
                    Assert.Equal(
                        d >= down && d <= up,
                        network.ToSystem().Violations([.. network.Values.ToArray().Select(x => x + d!.Value)]).Count
                            == 0
                    )
                );
            }
        );
    }

    private static List<Constraint> ConstraintsOf(ConstraintSystem system) =>
        [.. Enumerable.Range(0, system.Table.RowCount).Select(row => system.ConstraintOf(system.Table.View.IdOf(row)))];

    private static List<Inequality> Differences(Network network) =>
        [.. ConstraintsOf(network.ToSystem()).SelectMany(Twin.ArcsOf).Where(arc => arc.From != 0 && arc.To != 0)];

    private static void ForBoundedNetworks(Action<Network, Window[], Dice> property)
    {
        Dice.Cases(200, dice =>
        {
            Twin twin = Twin.Random(dice, dice.Int(1, 10), dice.Int(0, 20), bounded: true);
            long Shortest(int from, int to) =>
                twin.Arcs.Where(arc => arc.From == from && arc.To == to).Min(arc => arc.Length);

            Window[] bounds =
            [
                .. Enumerable.Range(1, twin.Size - 1).Select(i => new Window(-Shortest(i, 0), Shortest(0, i))),
            ];
            property(
                Network.FromSolution(twin.System, Elimination.Run(twin.System).Value.Choose(Choice.Random(1)).Values),
                bounds,
                dice
            );
        });
    }
}
