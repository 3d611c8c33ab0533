using DbmKernel.Formats;
using DbmKernel.Reference;
using DbmKernel.Shops;

namespace DbmKernel.Tests;

public sealed class MachineTests
{
    [Fact]
    public void EveryWayOfWritingAShopEqualsTryingEveryOrder()
    {
        var tally = new Tally();
        Dice.Cases(400, dice =>
        {
            var shop = new Workshop(dice, dice.Int(3, 6), hasRoutes: dice.Chance(30));
            Int128? least = shop.Orders().Select(arcs => -Textbook.Distances(shop.End + 1, arcs)?[shop.End][0]).Min();
            tally.Feasible(least is not null);
            foreach (Problem problem in Spellings(shop, $"minimize x{shop.End}"))
            {
                var system = (DisjunctiveSystem)problem.System;
                SequencerOutcome outcome = Solve(problem, least);
                Assert.Equal(least, outcome.Objective);
                Assert.Equal(least is not null, Sequencer.Solve(system).IsFeasible);
                if (outcome.IsFeasible)
                {
                    VerifyOrder(shop, outcome);
                }
                else if (outcome.Conflict.Cycle.Count == 0)
                {
                    string core = string.Join(
                        '\n',
                        outcome.Conflict.Constraints.Select(id => Pairwise(problem, id, outcome.Conflict))
                    );
                    Assert.False(
                        Sequencer.Solve((DisjunctiveSystem)Problem.Parse($"{core}\nu != 0").System).IsFeasible
                    );
                    tally.Count("core");
                }
            }
        });
        tally.Require(40, "feasible", "infeasible", "core");
    }

    [Fact]
    public void TheCheapestOrderEqualsTryingEveryOrder()
    {
        var tally = new Tally();
        Dice.Cases(250, dice =>
        {
            var shop = new Workshop(dice, dice.Int(3, 5), hasRoutes: dice.Chance(20));
            long[] weights = new long[shop.End + 1];
            weights[dice.Int(1, shop.End)] = dice.Pick(0, 1, 2, -9);
            int dearest = dice.Pick(1, 4);
            List<(Inequality Arc, long Price)> wishes = [];
            for (int task = 1; task < shop.End; task++)
            {
                long target = dice.Long(0, 12);
                int from = dice.Chance(5) ? shop.End : 0;
                wishes.AddRange(
                    (new(from, task, target), dice.Long(1, dearest)),
                    (new(task, from, -target), dice.Long(1, dearest))
                );
            }

            Inequality[][] orders =
            [
                .. shop.Orders().Where(arcs => Textbook.Distances(shop.End + 1, arcs) is not null),
            ];
            Int128?[] totals = [.. orders.Select(arcs => TextbookCosts.Least(arcs, weights, wishes))];
            SequencerStatus expected = totals switch
            {
                [] => SequencerStatus.Infeasible,
                _ when totals.Contains(null) => SequencerStatus.Unbounded,
                _ => SequencerStatus.Optimal,
            };
            Int128? least = expected == SequencerStatus.Optimal ? totals.Min() : null;
            tally.Count($"{expected}");
            IEnumerable<string> preferences = wishes.Select(wish =>
                Invariant($"prefer x{wish.Arc.To} - x{wish.Arc.From} <= {wish.Arc.Length} cost {wish.Price}")
            );
            string sum = string.Join(
                " + ",
                weights.Skip(1).Select((weight, index) => Invariant($"{weight}*x{index + 1}"))
            );
            string costs =
                $"{string.Join('\n', preferences).Replace("x0", "(0)", StringComparison.Ordinal)}\nminimize {sum}";
            foreach (Workshop.Style style in Enum.GetValues<Workshop.Style>())
            {
                SequencerOutcome outcome = Solve(Problem.Parse(shop.Text(style) + costs), least);
                Assert.Equal((expected, least), (outcome.Status, outcome.Total));
                if (least is not null)
                {
                    Assert.Equal(least, TextbookCosts.CostOf(VerifyOrder(shop, outcome), weights, wishes));
                }
            }
        });
        tally.Require(10, "Optimal", "Infeasible", "Unbounded");
    }

    /// <summary>
    /// A clause that always holds, on each aircraft, rules out every method that needs a runway or twins.
    /// </summary>
    [Fact]
    public void TheRunwaysShortcutsKeepTheOptimum()
    {
        int[][] wake =
        [
            [4, 7, 9],
            [3, 3, 6],
            [1, 3, 4],
        ];
        Dice.Cases(40, dice =>
        {
            int[] weights = [.. Enumerable.Range(0, 12).Select(_ => dice.Int(0, 2))];
            List<string> lines = [];
            foreach ((int one, int weight) in weights.Index())
            {
                int target = dice.Int(10, 80);
                lines.Add($"{target - dice.Int(3, 10)} <= p{one} <= {target + 60}");
                lines.Add(
                    $"prefer p{one} >= {target} cost {1 + weight}\nprefer p{one} <= {target} cost {dice.Int(2, 3)}"
                );
                lines.AddRange(
                    Enumerable
                        .Range(0, one)
                        .Select(other =>
                            $"p{one} + {wake[weight][weights[other]]} <= p{other} or "
                            + $"p{other} + {wake[weights[other]][weight]} <= p{one}"
                        )
                );
            }

            IEnumerable<string> idle = Enumerable.Range(0, weights.Length).Select(one => $"p{one} >= 0 or p{one} <= 5");
            Int128? least = Solve(Problem.Parse(string.Join('\n', [.. lines, .. idle])), null).Total;
            Assert.Equal(least, Solve(Problem.Parse(string.Join('\n', lines)), least).Total);
        });
    }

    [Fact]
    public void MachinesAreFoundHoweverTheyAreWritten()
    {
        var tally = new Tally();
        Dice.Cases(60, dice =>
        {
            var shop = new Workshop(dice, dice.Int(5, 12), hasRoutes: dice.Chance(50));
            foreach (Problem problem in Spellings(shop, ""))
            {
                Outcome<Network> plain = Network.Solve(new ConstraintSystem(new(problem.View)));
                if (
                    plain.IsFeasible
                    && plain
                        .Value.Variables.Take(shop.End)
                        .All(variable => plain.Value.WindowOf(variable) is var (min, max) && min != max)
                )
                {
                    var found = new Shop(
                        problem.System.Table,
                        [0, .. plain.Value.Values],
                        new Budget(0, null, null, default)
                    );
                    int nodes = Enumerable.Range(1, shop.End - 1).DistinctBy(found.Groups.NodeOf).Count();
                    Assert.InRange(found.Resources.Max(machine => machine.Tasks.Length), nodes, shop.End - 1);
                    tally.Count(shop.HasRoutes ? "routes" : "machines");
                }
            }
        });
        tally.Require(40, "routes", "machines");
    }

    [Theory]
    [InlineData(11, SequencerStatus.Optimal)]
    [InlineData(10, SequencerStatus.Infeasible)]
    public void ALargeMachineIsSearchedToTheEndWithoutAllItsPairs(long deadline, SequencerStatus expected)
    {
        var system = new DisjunctiveSystem();
        Variable[] fixedTasks =
        [
            .. Enumerable.Range(0, 400).Select(index => system.AddVariable($"f{index}", 4 * index, 4 * index)),
        ];
        Variable[] loose =
        [
            .. Enumerable.Range(0, 4).Select(index => system.AddVariable($"t{index}", 0, deadline + 2)),
        ];

        // The gaps are three long and hold one task each, which no sum of durations shows. A huge lag rules out
        // heuristics.
        system.Add(loose[0] - loose[1] <= Limits.MaxConstant);
        IReadOnlyList<ConstraintId> ids = system.AddMachine(
            "lathe",
            [.. loose.Select(task => (task, 2L)), .. fixedTasks.Select(task => (task, 1L))]
        );
        system.Add(loose[3] >= loose[2]);
        SequencerOutcome outcome = Sequencer.Solve(system, new SequencerOptions { Minimize = loose[3] });
        Assert.Equal(expected, outcome.Status);
        if (outcome.IsFeasible)
        {
            Assert.Equal((5, 3), (outcome.Objective, outcome.AlternativeOf(ids[3])));
            Assert.Empty(system.Violations(outcome.Value.Values));
            Assert.Equal("machine lathe: t3 for 2", system.Describe(ids[3]));
        }
    }

    [Fact]
    public void AMachineNamesTheTasksThatIntrude()
    {
        var system = new DisjunctiveSystem();
        Variable[] x = [system.AddVariable("a"), system.AddVariable("b"), system.AddVariable("c")];
        IReadOnlyList<ConstraintId> ids = system.AddMachine("saw", (x[0], 10), (x[1], 0), (x[2], 2));
        Assert.Equal([ids[1], ids[2]], system.Violations([0, 3, 9]));
        Assert.Empty(system.Violations([0, 0, 10]));
        Assert.Throws<ArgumentException>(() => system.AddMachine("saw"));
        Assert.Throws<ArgumentOutOfRangeException>(() => system.AddMachine("drill", (x[0], -1)));
        Assert.Empty(system.AddMachine("drill"));
    }

    [Fact]
    public void ARouteMayReturnToAPointAtOnce()
    {
        var routes = new RouteModel();
        routes.AddPoint("X", separation: 5);
        routes.AddObject("loop", new Window(0, 0), ("X", 0), ("X", 2));
        Variable other = routes.AddObject("other", new Window(0, null), ("X", 0));
        Assert.Equal(7, Sequencer.Solve(routes.System, new SequencerOptions { Minimize = other }).Objective);
    }

    private static Problem[] Spellings(Workshop shop, string ending)
    {
        Problem[] texts =
        [
            .. Enum.GetValues<Workshop.Style>().Select(style => Problem.Parse(shop.Text(style) + ending)),
        ];
        return
        [
            .. texts,
            Problem.Parse(texts[0].ToText(ProblemFormat.Dbm)),
            Problem.Parse(texts[0].ToText(ProblemFormat.Smt2), ProblemFormat.Smt2),
        ];
    }

    /// <summary>Solves to the end, and holds every bound on the way against the optimum.</summary>
    private static SequencerOutcome Solve(Problem problem, Int128? least)
    {
        var options = new SequencerOptions
        {
            Minimize = problem.Objective,
            Costs = problem.Costs,
            Gap = new Listener<(Int128 Best, Int128? Bound)>(gap =>
                Assert.False(gap.Bound > least || gap.Best < least)
            ),
        };
        SequencerOutcome outcome = Sequencer.Solve((DisjunctiveSystem)problem.System, options);
        Assert.Equal(outcome.Total ?? outcome.Objective, outcome.Bound);
        return outcome;
    }

    private static long[] VerifyOrder(Workshop shop, SequencerOutcome outcome)
    {
        long[] values = [0, .. outcome.Value.Values[..shop.End]];
        Assert.All(shop.Constraints, clause => Assert.Contains(clause, arc => arc.HoldsAt(values)));
        return values;
    }

    /// <summary>A member of a conflict as text, a task as its clauses with the conflict's other tasks.</summary>
    private static string Pairwise(Problem problem, ConstraintId id, Conflict conflict)
    {
        if (!problem.System.Table.Tasks.TryGetValue(id.Row, out var place))
        {
            return problem.System.Describe(id);
        }

        var task = problem.System.Table.UsageAt(id.Row);
        var others = place
            .Tasks.ToArray()
            .Where(other => other.Row < id.Row && conflict.Constraints.Any(member => member.Row == other.Row));
        return string.Join(
            '\n',
            others.Select(other =>
                $"{problem.View.Describe(task.Before(other))} or {problem.View.Describe(other.Before(task))}"
            )
        );
    }
}
