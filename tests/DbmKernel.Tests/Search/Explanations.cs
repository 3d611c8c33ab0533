using DbmKernel.Search;
using DbmKernel.Shops;

namespace DbmKernel.Tests;

/// <summary>
/// Runs the engine a step at a time on a few small variables, and holds each explanation against every solution. A
/// learned clause explains too, so a wrong conflict shows as well.
/// </summary>
internal sealed class Explanations
{
    private const int Greatest = 7;

    private readonly Dice _dice;
    private readonly List<int> _free = [];
    private readonly List<Func<long[], bool>> _constraints = [];

    private Explanations(Dice dice, int count)
    {
        _dice = dice;
        var trail = new Trail();
        for (int index = 0; index < count; index++)
        {
            long min = dice.Long(0, 3);
            _free.Add(trail.AddVariable(min, dice.Long(min + 1, Greatest)));
        }

        Variables = [.. _free];
        Engine = new Engine(trail, null, dice.Int(0, 99), Budget);
        Engine.ReasonOnBounds();
    }

    public Engine Engine { get; }

    public Budget Budget { get; } = new(0, null, null, default);

    public int[] Variables { get; }

    /// <summary>
    /// The simplex sees edges and no bounds that were decided, so clauses on bounds are left out for it.
    /// </summary>
    public bool HasOnlyEdges { get; set; }

    /// <param name="state">Adds a propagator, and says by <see cref="Require"/> what it means.</param>
    public static void Verify(Action<Explanations, Dice> state)
    {
        var tally = new Tally();
        Dice.Cases(400, dice =>
        {
            var test = new Explanations(dice, dice.Int(3, 4));
            state(test, dice);
            test.AddClauses(test.HasOnlyEdges ? 0 : dice.Int(0, 4));
            tally.Feasible(test.Run(tally));
        });
        tally.Require(40, "feasible", "infeasible", "explained");
    }

    /// <param name="holds">Takes values by variable.</param>
    public void Require(Func<long[], bool> holds) => _constraints.Add(holds);

    public Literal AddBoolean()
    {
        Literal boolean = Engine.AddBoolean();
        _free.Add(boolean.Variable);
        return boolean;
    }

    /// <summary>A task on each variable, of which some may be absent.</summary>
    public Interval[] AddTasks(int greatestAmount = 1) =>
        Array.ConvertAll(Variables, variable => new Interval(
            variable,
            _dice.Int(0, 1),
            _dice.Int(1, 3),
            _dice.Int(1, greatestAmount),
            _dice.Chance(25) ? AddBoolean() : Literal.True,
            -1
        ));

    /// <summary>Adds tasks that may not overlap, with the propagator that sees to that.</summary>
    public Machine AddMachine(bool separatesAll, Action<Machine>? before = null)
    {
        var machine = new Machine(AddTasks(), _ => { });
        foreach (
            (int one, int other) in Variables.SelectMany(
                (_, one) => Enumerable.Range(0, separatesAll ? one : 0).Select(other => (one, other))
            )
        )
        {
            machine.Separate(Engine.Orders, one, other);
        }

        before?.Invoke(machine);
        Engine.Add(new NoOverlapPropagator(Engine, machine, Budget));
        Require(values => Neighbours(machine, values).All(pair => Room(machine, pair, values) >= 0));
        return machine;
    }

    public static IEnumerable<(int First, int Second)> Neighbours(Machine machine, long[] values)
    {
        int[] queue =
        [
            .. Enumerable
                .Range(0, machine.Tasks.Length)
                .Where(task => machine.Tasks[task].Presence.HoldsAt(values))
                .OrderBy(task => machine.Tasks[task].StartAt(values)),
        ];
        return queue.Zip(queue.Skip(1));
    }

    public static long Room(Machine machine, (int First, int Second) pair, long[] values) =>
        machine.Tasks[pair.Second].StartAt(values)
        - machine.Tasks[pair.First].StartAt(values)
        - machine.Tasks[pair.First].Duration;

    /// <summary>Clauses on bounds, which make the search take decisions.</summary>
    private void AddClauses(int count)
    {
        for (; count > 0; count--)
        {
            int[] two = _dice.Shuffle(Variables)[..2];
            Literal[] clause =
            [
                Literal.AtMost(two[0], _dice.Long(1, 4)),
                _dice.Chance(50) ? Literal.AtLeast(two[1], _dice.Long(3, 6)) : Literal.AtMost(two[1], _dice.Long(1, 4)),
            ];
            Literal choice = AddBoolean();
            Engine.Clauses.Add([choice, clause[0]]);
            Engine.Clauses.Add([!choice, clause[1]]);
            Require(values => clause[choice.HoldsAt(values) ? 1 : 0].HoldsAt(values));
        }
    }

    private bool Run(Tally tally)
    {
        Trail trail = Engine.Trail;
        IEnumerable<long[]> points = [new long[trail.VariableCount]];
        foreach (int variable in _free)
        {
            (int min, int max) = ((int)-trail.BoundAt((2 * variable) + 1, 0), (int)trail.BoundAt(2 * variable, 0));
            points = points.SelectMany(
                _ => Enumerable.Range(min, max - min + 1),
                (point, value) => (long[])[.. point[..variable], value, .. point[(variable + 1)..]]
            );
        }

        long[][] solutions = [.. points.Where(point => _constraints.TrueForAll(holds => holds(point)))];
        HashSet<string> seen = [];
        bool? verdict = null;
        while (verdict is null)
        {
            verdict = Engine.RunUntil(0);
            for (int change = 0; change < trail.Count && verdict != false; change++)
            {
                Literal set = new(trail[change].Side, trail[change].Bound);
                List<Literal> reasons = [];
                trail.Explain(change, set, reasons);
                Assert.All(reasons, reason => Assert.True(trail.IsTrue(reason) && trail.ChangeBehind(reason) < change));
                if (
                    (trail[change].Level == 0 || !trail[change].Reason.IsNone)
                    && seen.Add($"{set}{string.Concat(reasons)}")
                )
                {
                    Assert.DoesNotContain(solutions, point =>
                        reasons.TrueForAll(reason => HoldsAt(reason, point)) && !HoldsAt(set, point)
                    );
                    tally.Count(trail[change].Level > 0 ? "explained" : "");
                }
            }
        }

        Assert.Equal(solutions.Length > 0, verdict);
        Assert.True(!verdict.Value || _constraints.TrueForAll(holds => holds(Engine.Solution)));
        return verdict.Value;
    }

    /// <summary>A Boolean that a propagator made is true just where its edges hold.</summary>
    private bool HoldsAt(Literal literal, long[] point)
    {
        if (literal.Variable == 0 || _free.Contains(literal.Variable))
        {
            return literal.HoldsAt(point);
        }

        return Engine.Differences.HoldsAt(literal, point) ?? !Engine.Differences.HoldsAt(!literal, point)!.Value;
    }
}
