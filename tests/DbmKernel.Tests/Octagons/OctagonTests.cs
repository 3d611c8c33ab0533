using System.CommandLine;
using DbmKernel.Reference;

namespace DbmKernel.Tests;

public sealed class OctagonTests
{
    private OctagonSystem _system = new();
    private Variable[] _x = [];
    private Dictionary<ConstraintId, Inequality[]> _rows = [];

    private Inequality[] All => [.. _rows.Values.SelectMany(rows => rows)];

    [Fact]
    public void BoundsSamplesAndConflictsEqualBruteForce()
    {
        var tally = new Tally();
        Dice.Cases(1200, dice =>
        {
            Build(dice, 3, dice.Int(1, 4), box: 4);
            long[][] points = [.. BruteForce.Solutions(3, 4, All)];
            Outcome<Octagon> outcome = Octagon.Close(_system);
            Assert.Equal(points.Length > 0, tally.Feasible(outcome.IsFeasible));
            Assert.Equal(points.Length > 0, TextbookOctagon.Close(3, All) is not null);
            if (outcome.IsFeasible)
            {
                VerifyRanges(outcome.Value, points);
                VerifyIntervals(outcome.Value, points, dice);
            }
            else
            {
                VerifyConflict(outcome.Conflict, 3);
                tally.Count(outcome.Conflict.IsDueToIntegrality ? "parity" : "cycle");
            }

            // Over the reals, the half ticks are the integer solutions of the system with its constants doubled.
            Int128[][]? halves = TextbookOctagon.Close(3, All.Select(row => row with { Length = 2 * row.Length }));
            Outcome<Octagon> reals = Octagon.CloseOverReals(_system);
            Assert.Equal(
                (halves is not null, halves is not null),
                (reals.IsFeasible, outcome.IsFeasible || outcome.Conflict.IsDueToIntegrality)
            );
            if (halves is not null)
            {
                Assert.Equal(Twin.Range(halves, 1, 2), reals.Value.RangeOf(_x[1] + _x[2]));
                long[] sample = [0, .. reals.Value.Choose(Choice.Random(1)).Values];
                Assert.All(All, row => Assert.True((row with { Length = 2 * row.Length }).HoldsAt(sample)));
            }
        });
        tally.Require(50, "feasible", "parity", "cycle");
    }

    [Fact]
    public void AddingEqualsBruteForceAndRejectionChangesNothing()
    {
        var tally = new Tally();
        Dice.Cases(250, dice =>
        {
            Build(dice, 3, 0, box: 4);
            Octagon octagon = Octagon.Close(_system).Value;
            for (int step = 0; step < 6; step++)
            {
                (SumConstraint constraint, Inequality[] rows) = Draw(dice, 3);
                Assert.Equal(
                    BruteForce.Solutions(3, 4, [.. All, .. rows]).Any(),
                    tally.Feasible(octagon.TryAdd(constraint, out ConstraintId id))
                );
                _rows[id] = rows;
                if (id.IsNone)
                {
                    VerifyConflict(octagon.LastConflict!, 3);
                    tally.Count(octagon.LastConflict!.IsDueToIntegrality ? "parity" : "cycle");
                    _rows.Remove(id);
                }

                VerifyRanges(octagon, [.. BruteForce.Solutions(3, 4, All)]);
            }
        });
        tally.Require(30, "feasible", "parity", "cycle");
    }

    [Theory]
    [Trait("Category", "Kernel")]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void LargerSystemsEqualTheReference(int bits)
    {
        var tally = new Tally();
        Dice.Cases(Enumerable.Range(2, 68), (dice, size) =>
        {
            Build(dice, size, size * dice.Int(4, 9) / 10, box: null, scale: dice.Pick(Widths.Scales));
            Int128[][]? expected = TextbookOctagon.Close(size, All);
            Outcome<Octagon> outcome = Octagon.Close(_system, Widths.Forcing(bits));
            Assert.Equal(expected is not null, tally.Feasible(outcome.IsFeasible));
            if (expected is null)
            {
                return;
            }

            for (int i = 1; i <= size; i++)
            {
                for (int j = 1; j <= size; j++)
                {
                    int head = TextbookOctagon.Vertex(j);
                    Assert.Equal(
                        Twin.Range(expected, TextbookOctagon.Vertex(-i), head),
                        outcome.Value.RangeOf(_x[i] + _x[j])
                    );
                    Assert.Equal(
                        Twin.Range(expected, TextbookOctagon.Vertex(i), head),
                        outcome.Value.RangeOf(_x[j] - _x[i])
                    );
                }
            }
        });
        tally.RequireBothOutcomes(10);
    }

    [Z3Fact]
    public void LargerSystemsEqualZ3()
    {
        var tally = new Tally();
        Dice.Cases(60, dice =>
        {
            Build(dice, 30, dice.Int(10, 24), box: 40);
            static string Term(int signed)
            {
                if (signed == 0)
                {
                    return "0";
                }

                return signed > 0 ? $"x{signed}" : $"(- x{-signed})";
            }

            IEnumerable<string> declarations = _x.Skip(1).Select(x => $"(declare-const {x} Int)");
            IEnumerable<string> assertions = All.Select(row =>
                Invariant($"(assert (<= (- {Term(row.To)} {Term(row.From)}) {row.Length}))")
            );
            string script = string.Concat(declarations.Concat(assertions));
            Outcome<Octagon> outcome = Octagon.Close(_system);
            Assert.Equal(
                tally.Feasible(outcome.IsFeasible) ? "sat" : "unsat",
                Z3Session.Evaluate(script + "(check-sat)")
            );
            if (outcome.IsFeasible)
            {
                long most = outcome.Value.RangeOf(_x[1] + _x[2]).Max!.Value;
                Assert.Equal(
                    "sat\nunsat",
                    Z3Session.Evaluate(
                        Invariant(
                            $"{script}(assert (>= (+ x1 x2) {most}))(check-sat)(assert (> (+ x1 x2) {most}))(check-sat)"
                        )
                    )
                );
                Assert.Empty(_system.Violations(outcome.Value.Choose(Choice.Middle).Values));
            }
        });
        tally.RequireBothOutcomes(10);
    }

    [Fact]
    public void PureDifferencesGiveTheMatrixsAnswers()
    {
        var tally = new Tally();
        Dice.Cases(300, dice =>
        {
            Twin twin = Twin.Random(dice, dice.Int(0, 10), 12, spoil: true);
            Outcome<DistanceMatrix> matrix = DistanceMatrix.Close(twin.System);
            Outcome<Octagon> octagon = Octagon.Close(new OctagonSystem(twin.System.Table));
            Assert.Equal(matrix.IsFeasible, tally.Feasible(octagon.IsFeasible));
            Difference[] all =
            [
                .. twin
                    .Vertices.SelectMany(from => twin.Vertices.Select(to => to + 3 - from))
                    .Where(_ => matrix.IsFeasible),
            ];
            Assert.Equal(
                all.Select(difference => matrix.Value.RangeOf(difference)),
                all.Select(difference => octagon.Value.RangeOf(difference))
            );
        });
        tally.RequireBothOutcomes(50);
    }

    [Fact]
    public void OperatorsAndShortfallsReadAsWritten()
    {
        Variable x = _system.AddVariable("x");
        Variable y = _system.AddVariable("y");
        ConstraintId[] ids =
        [
            _system.Add(x + y == 1),
            _system.Add(x - y == 0),
            _system.Add(-x - y <= 3),
            _system.Add(2 * x <= 5),
            _system.Add(-x <= 9),
        ];
        Assert.Equal(["x + y = 1", "x - y = 0", "-x - y <= 3", "x + x <= 5", "-x <= 9"], ids.Select(_system.Describe));
        Assert.Equal(ids[..2], Octagon.Close(_system).Conflict.Constraints);
        Octagon reals = Octagon.CloseOverReals(_system).Value;
        Assert.Equal((2, new Window(1, 1)), (reals.UnitsPerTick, reals.WindowOf(x)));
        Assert.Throws<InvalidOperationException>(() => x + y + x);
        Assert.Throws<ArgumentOutOfRangeException>(() => 3 * x);

        var boxed = new OctagonSystem();
        boxed.Add(boxed.AddVariable("a", max: 3) + boxed.AddVariable("b", max: 4) >= 10);
        Assert.Equal(3, Octagon.Close(boxed).Conflict.Shortfall);
    }

    private void Build(Dice dice, int variables, int constraints, long? box, long scale = 5)
    {
        _system = new OctagonSystem();
        _rows = [];
        _x =
        [
            Variable.Origin,
            .. Enumerable.Range(1, variables).Select(index => _system.AddVariable($"x{index}", -box, box)),
        ];
        Assert.All(_x[1..], x => _rows[x.Bounds] = [.. Twin.ArcsOf(x.Between(-box, box))]);
        for (; constraints > 0; constraints--)
        {
            (SumConstraint constraint, Inequality[] rows) = Draw(dice, variables, scale);
            _rows[_system.Add(constraint)] = rows;
        }
    }

    private (SumConstraint, Inequality[]) Draw(Dice dice, int variables, long scale = 5)
    {
        int i = dice.Int(1, variables);
        int j = dice.Int(1, variables);
        long c = dice.Long(-scale, scale);
        (Sum sum, int from, int to) = dice.Int(0, 8) switch
        {
            < 3 => (_x[i] + _x[j], -j, i),
            < 5 => (-_x[i] - _x[j], j, -i),
            < 8 => (-_x[i] + _x[j], -j, -i),
            _ => (-_x[i], 0, -i),
        };
        return dice.Chance(40) ? (sum == c, [new(from, to, c), new(to, from, -c)]) : (sum <= c, [new(from, to, c)]);
    }

    private void VerifyConflict(Conflict conflict, int variables) =>
        Assert.Null(TextbookOctagon.Close(variables, conflict.Constraints.SelectMany(id => _rows[id])));

    private void VerifyRanges(Octagon octagon, long[][] points)
    {
        Window Over(Func<long[], long> expression) => new(points.Min(expression), points.Max(expression));
        foreach ((int i, int j) in Enumerable.Range(0, 9).Select(pair => (1 + (pair / 3), 1 + (pair % 3))))
        {
            Assert.Equal(Over(p => p[i]), octagon.WindowOf(_x[i]));
            Assert.Equal(Over(p => p[i] + p[j]), octagon.RangeOf(_x[i] + _x[j]));
            Assert.Equal(Over(p => p[i] - p[j]), octagon.RangeOf(_x[i] - _x[j]));
            Assert.Equal(Over(p => -p[i] - p[j]), octagon.RangeOf(-_x[i] - _x[j]));
        }
    }

    private static void VerifyIntervals(Octagon octagon, long[][] points, Dice dice)
    {
        octagon.Choose(
            Choice.By(
                (variable, interval) =>
                {
                    Assert.Equal(
                        new Window(points.Min(p => p[variable.Index + 1]), points.Max(p => p[variable.Index + 1])),
                        interval
                    );
                    long value = dice.Long(interval.Min!.Value, interval.Max!.Value);
                    points = Array.FindAll(points, p => p[variable.Index + 1] == value);
                    Assert.NotEmpty(points);
                    return value;
                }
            )
        );
    }
}
