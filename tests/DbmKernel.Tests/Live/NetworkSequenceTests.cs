using System.Collections.Immutable;
using DbmKernel.Reference;
using DbmKernel.Storage;

namespace DbmKernel.Tests;

/// <summary>Long random sequences of every operation, each followed by a comparison with the reference.</summary>
public sealed partial class NetworkSequenceTests
{
    private readonly Tally _tally = new();
    private readonly List<(Checkpoint Checkpoint, NetworkModel Model)> _open = [];
    private Dice _dice = null!;
    private Network _network = null!;
    private NetworkModel _model = null!;
    private long _scale;

    [Fact]
    public void EveryOperationEqualsSolvingFromNothing()
    {
        Dice.Cases(300, dice =>
        {
            Start(dice);

            // Windows are repaired lazily, so they are asked for always, now and then, or hardly ever.
            int windowChance = dice.Pick(100, 20, 2);
            for (int step = 0; step < 250; step++)
            {
                dice.Pick<Action>(
                    Add,
                    Add,
                    Add,
                    Change,
                    SetBounds,
                    Remove,
                    Remove,
                    Move,
                    Move,
                    Move,
                    AddVariable,
                    Open,
                    End,
                    Ask,
                    Copy,
                    Horizon,
                    Horizon,
                    Branch,
                    Housekeep
                )();
                Assert.Equal(_model.Variables, _network.Variables);
                Assert.Equal(_model.X.AsSpan(1), _network.Values);
                Assert.True(_model.IsSolution(_model.X));
                _tally.Count(_network.ArcsSkipped > 0 ? "skipping" : "scanning all");
                if (dice.Chance(windowChance))
                {
                    VerifyWindows();
                }
            }
        });
        _tally.Require(
            100,
            [
                "satisfied",
                "raised",
                "lowered",
                "rejected",
                "widened",
                "rollback",
                "commit",
                "deep rollback",
                "skipping",
                .. NewKinds,
                "implied",
                .. Enum.GetNames<MoveStrategy>().SelectMany(name => new[] { $"{name} True", $"{name} False" }),
            ]
        );
    }

    private void Start(Dice dice)
    {
        _dice = dice;
        _scale = dice.Pick(6, 40, 1L << 50);
        // With many arcs to a variable, searches pass over the implied ones.
        int arcs = dice.Chance(30) ? 110 : dice.Int(0, 12);
        Twin twin = Twin.Random(dice, dice.Int(1, 9), arcs, _scale, bounded: dice.Chance(50));
        SystemView view = twin.System.Table.View;
        _network = dice.Chance(50)
            ? Network.Solve(twin.System).Value
            : Network.FromSolution(twin.System, Elimination.Run(twin.System).Value.Choose(Choice.Middle).Values);
        _model = new(
            [.. twin.Vertices],
            [
                .. Enumerable
                    .Range(0, view.Rows.Length)
                    .Select(view.IdOf)
                    .ToDictionary(id => id, twin.System.ConstraintOf),
            ],
            [0, .. _network.Values]
        );
        _open.Clear();
        _saved.Clear();
        _hasClock = dice.Chance(55);
    }

    private Variable AnyVariable() => _dice.Pick(_model.Variables);

    private Variable AnyEnd() => _dice.Pick([Variable.Origin, .. _model.Variables]);

    private Constraint NearTheSolution(Variable from, Variable to)
    {
        long middle = _model.X[to.Index + 1] - _model.X[from.Index + 1] + _dice.Long(-_scale / 2, _scale / 2);
        long? min = _dice.Chance(50) ? middle - _dice.Long(-1, _scale / 2) : null;
        long? max = _dice.Chance(70) ? middle : null;
        Constraint constraint = (to - from).Between(min, max).WithLabel(_dice.Pick(null, null, "one", "other"));
        return _dice.Chance(15) ? constraint.AsHard() : constraint;
    }

    private Constraint AnyConstraint() => NearTheSolution(AnyEnd(), AnyEnd());

    private void Add()
    {
        Variable variable = AnyVariable();
        bool fixes = _dice.Chance(8);
        Constraint constraint = fixes ? variable == _model.X[variable.Index + 1] + _dice.Long(-2, 2) : AnyConstraint();
        bool wasEarliest = _model.Distances!.Index().All(row => -row.Item[0] == _model.X[row.Index]);
        bool predicted = _network.Fits(constraint);
        Assert.Equal(
            predicted,
            fixes
                ? _network.TryFix(variable, constraint.Min!.Value, out ConstraintId id)
                : _network.TryAdd(constraint, out id)
        );
        VerifyEdit(predicted, id, constraint);
        Assert.True(!wasEarliest || Textbook.Earliest(_model.Distances!).SequenceEqual(_model.X));
    }

    private void Change()
    {
        ConstraintId id = _dice.Pick(_model.OwnIds);
        Constraint old = _network.ConstraintOf(id);
        Constraint next = old.To.Bounds == id || _dice.Chance(80) ? NearTheSolution(old.From, old.To) : AnyConstraint();
        Assert.Equal(_model.Constraints[id], old);
        VerifyEdit(_network.TryChange(id, next), id, Inheriting(id, next));
    }

    private void SetBounds()
    {
        Constraint bounds = NearTheSolution(Variable.Origin, AnyVariable());
        VerifyEdit(
            _network.TrySetBounds(bounds.To, bounds.Min, bounds.Max),
            bounds.To.Bounds,
            Inheriting(bounds.To.Bounds, bounds with { Note = default })
        );
    }

    private void VerifyEdit(bool accepted, ConstraintId id, Constraint constraint)
    {
        NetworkModel edited = _model.With(id, constraint);
        Assert.Equal((edited.Distances is not null, accepted), (accepted, _network.LastConflict is null));
        long[] x = [0, .. _network.Values];
        VerifyMoved(x);
        _tally.Count(accepted ? KindOfChange(x) : "rejected");
        Assert.True(!edited.IsSolution(_model.X) || x.SequenceEqual(_model.X));
        if (accepted)
        {
            _model = edited with { X = x };
        }
        else
        {
            Twin.VerifyConflict(_network.LastConflict!, named => edited.Constraints[named]);
        }
    }

    private string KindOfChange(long[] x)
    {
        if (x.SequenceEqual(_model.X))
        {
            return "satisfied";
        }

        return x.Zip(_model.X).Any(pair => pair.First < pair.Second) ? "lowered" : "raised";
    }

    private void VerifyMoved(long[] x) =>
        Assert.Equal(
            _model.Vertices.Where((_, j) => x[j] != _model.X[j]),
            _network.LastMoved.ToArray().OrderBy(variable => variable.Index)
        );

    private void Remove()
    {
        ConstraintId id = _dice.Pick(_model.OwnIds);
        Variable to = _model.Constraints[id].To;
        bool isBound = _model.Constraints[id].From == Variable.Origin;
        _network.Remove(id);
        _model =
            to.Bounds == id
                ? _model.With(id, to.Between(null, null))
                : _model with
                {
                    Constraints = _model.Constraints.Remove(id),
                };
        if (_network.Now is long now && isBound && to != Variable.Origin && !HasFloor(to))
        {
            // An event that had happened is to come again, if it is no longer held and can be.
            Window bounds = _model.BoundsOf(to);
            bool isFree =
                (bounds.Min is null || bounds.Min != bounds.Max)
                && !(Twin.Range(_model.Distances!, 0, to.Vertex).Max < now);
            _model = _model with { X = [0, .. _network.Values] };
            TakeOverConstraints(constraint => constraint.From.IsNow && constraint.To == to);
            Assert.True(!isFree || HasFloor(to));
        }

        Assert.Equal(to.Bounds != id, Record.Exception(() => _network.ConstraintOf(id)) is ArgumentException);
    }

    private void Move()
    {
        Variable variable = AnyVariable();
        MoveStrategy strategy = _dice.Pick(Enum.GetValues<MoveStrategy>());
        bool widen = _dice.Chance(25);
        int u = variable.Index + 1;
        Window allowed = _network.AllowedMoves(variable, strategy);
        long? nearAnEnd = _dice.Chance(40) ? _dice.Pick(allowed.Min, allowed.Max) + _dice.Long(-1, 1) : null;
        long value = nearAnEnd ?? _model.X[u] + _dice.Long(-_scale / 2, _scale / 2);
        Assert.Equal(
            _model.IsSolution(_model.Proposal(strategy, u, value, ignoreBounds: false)),
            allowed.Contains(value)
        );

        MoveStrategy unhindered = strategy == MoveStrategy.Clamp ? MoveStrategy.Least : strategy;
        NetworkModel next = widen
            ? _model.WidenedFor(_model.Proposal(unhindered, u, value, ignoreBounds: true))
            : _model;
        long[] expected = next.Proposal(strategy, u, value, ignoreBounds: false);
        MoveResult result = _network.Move(variable, value, strategy, widen);
        Assert.Equal(next.IsSolution(expected), result.IsAccepted);
        _tally.Count($"{strategy} {result.IsAccepted}");
        if (!result.IsAccepted)
        {
            VerifyRefusal(variable, value, widen);
            Assert.True(widen ? !result.Allowed.Contains(value) : result.Allowed == allowed);
            return;
        }

        VerifyMoved(expected);
        Assert.Equal(
            _model
                .Vertices.Where(other => next.BoundsOf(other) != _model.BoundsOf(other))
                .Select(other => new WidenedBounds(other, next.BoundsOf(other))),
            _network.LastWidened.ToArray().OrderBy(entry => entry.Variable.Index)
        );
        _tally.Count(_network.LastWidened.IsEmpty ? "not widened" : "widened");
        _model = next with { X = expected };
    }

    private void AddVariable()
    {
        if (_model.Variables.Length >= 12)
        {
            return;
        }

        long? now = _network.Now;
        long? min = _dice.Chance(50) ? _dice.Long(-_scale, 0) : null;
        long? max = _dice.Chance(50) ? Math.Max(0, now ?? 0) + _dice.Long(0, _scale) : null;
        Variable added = _network.AddVariable("new", min, max);
        bool isReused = added.Vertex < _model.Vertices.Count;
        Assert.Equal(_model.Vertices.Exists(variable => variable.IsGap), isReused);
        long[] x = isReused ? [.. _model.X] : [.. _model.X, 0];
        x[added.Vertex] = now is long floor ? Math.Max(floor, min ?? floor) : min ?? 0;
        ImmutableList<Variable> vertices = isReused
            ? _model.Vertices.SetItem(added.Vertex, added)
            : _model.Vertices.Add(added);
        _model = _model.With(added.Bounds, added.Between(min, max)) with { Vertices = vertices, X = x };
        Assert.Equal(
            now is null ? 0 : 1,
            TakeOverConstraints(constraint => constraint.From.IsNow && constraint.To == added)
        );
        _tally.Count(isReused ? "slot reused" : "slot added");
    }

    private void Open() =>
        _open.AddRange(Enumerable.Range(0, _dice.Int(1, 2)).Select(_ => (_network.Checkpoint(), _model)));

    private void End()
    {
        if (_open.Count == 0)
        {
            return;
        }

        int depth = _dice.Chance(60) ? _open.Count - 1 : _dice.Int(0, _open.Count - 1);
        bool keeps = _dice.Chance(35);
        (Checkpoint checkpoint, NetworkModel then) = _open[depth];
        if (keeps)
        {
            _network.Commit(checkpoint);
            _tally.Count("commit");
        }
        else
        {
            _network.Rollback(checkpoint);
            _tally.Count(depth < _open.Count - 1 ? "deep rollback" : "rollback");
        }
        Assert.Throws<ArgumentException>(() => _network.Rollback(_open[^1].Checkpoint));
        _open.RemoveRange(depth, _open.Count - depth);
        if (!keeps)
        {
            Assert.All(_model.Variables.Except(then.Variables), gone =>
                Assert.Throws<ArgumentException>(() => _network.ValueOf(gone))
            );
            Assert.All(_model.Ids.Except(then.Ids), gone =>
                Assert.Throws<ArgumentException>(() => _network.Remove(gone))
            );
            _model = then;
        }
    }

    private void Ask()
    {
        Constraint constraint = AnyConstraint();
        Window range = Twin.Range(_model.Distances!, constraint.From.Index + 1, constraint.To.Index + 1);
        Assert.Equal(range, _network.RangeOf(constraint.To - constraint.From));
        bool implied =
            (constraint.Min is null || range.Min >= constraint.Min)
            && (constraint.Max is null || range.Max <= constraint.Max);
        Assert.Equal(implied, _network.Implies(constraint));
        _tally.Count(implied ? "implied" : "not implied");
    }

    private void Copy()
    {
        Network original = _network;
        Solution solution = _network.ToSolution();
        ConstraintSystem system = _network.ToSystem();
        Network copy = original.Copy();
        bool goesOnWithCopy = _open.Count == 0 && _saved.Count == 0;
        _network = goesOnWithCopy ? copy : original;
        Network spoiled = goesOnWithCopy ? original : copy;
        Assert.All(_model.OwnIds, spoiled.Remove);
        spoiled.Move(spoiled.AddVariable("extra"), 7, MoveStrategy.Shift);
        Assert.Equal(_model.X.AsSpan(1), solution.Values);
        Assert.Equal(_model.OwnIds.Select(id => _model.Constraints[id]), _model.OwnIds.Select(system.ConstraintOf));
        Assert.Empty(system.Violations(solution.Values));
        Assert.All(_model.Variables, variable =>
            Assert.Equal(_network.WindowOf(variable), Network.Solve(system).Value.WindowOf(variable))
        );
    }

    private void VerifyWindows()
    {
        Int128[][] l = _model.Distances!;
        foreach (Variable variable in _model.Variables)
        {
            Window window = Twin.Range(l, 0, variable.Index + 1);
            Assert.Equal(window, _network.WindowOf(variable));
            VerifyChain(_network.WhyNotLater(variable), Variable.Origin, variable, window.Max);
            VerifyChain(_network.WhyNotEarlier(variable), variable, Variable.Origin, -window.Min);
        }
    }

    private void VerifyChain(IReadOnlyList<Link> chain, Variable from, Variable to, long? length)
    {
        Assert.Equal(length, chain.Count == 0 ? null : chain.Sum(link => link.Length));
        Assert.Equal(
            chain.Select(link => link.To).Prepend(from),
            chain.Select(link => link.From).Append(length is null ? from : to)
        );
        Assert.All(chain, link =>
            Assert.Contains(
                new Inequality(link.From.Index + 1, link.To.Index + 1, link.Length),
                Twin.ArcsOf(_model.Constraints[link.Id])
            )
        );
    }
}
