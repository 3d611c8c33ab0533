using System.Collections.Immutable;
using DbmKernel.Formats;
using DbmKernel.Model;
using DbmKernel.Reference;

namespace DbmKernel.Tests;

// The calls that keep a network alive for long: the horizon, snapshots, and housekeeping.
public sealed partial class NetworkSequenceTests
{
    private static readonly string[] NewKinds =
    [
        "retired fixed",
        "retired free",
        "dropped",
        "slot reused",
        "advanced",
        "advance moved",
        "advance refused",
        "recorded",
        "recorded late",
        "restored",
        "restored under a checkpoint",
        "released",
        "hard refusal",
        "reloaded",
        "trial kept",
        "trial undone",
    ];

    private readonly List<(Snapshot Snapshot, NetworkModel Model)> _saved = [];
    private bool _hasClock;

    private void Horizon() =>
        _dice.Pick<Action>(
            Retire,
            Retire,
            Drop,
            Advance,
            Advance,
            RecordEvent,
            RecordEvent,
            AddVariable,
            AddVariable,
            AddVariable
        )();

    private void Branch() => _dice.Pick<Action>(Save, Save, Restore, Restore, Release, Try)();

    private void Housekeep() => _dice.Pick<Action>(List, Check, GoToEarliest, Reload)();

    private Constraint Inheriting(ConstraintId id, Constraint next)
    {
        Constraint old = _model.Constraints[id];
        return next with { Note = new Note(next.Label ?? old.Label, null, next.IsHard || old.IsHard) };
    }

    /// <summary>
    /// Takes from the network the constraints that it makes and removes by itself. All others must be the model's.
    /// </summary>
    private int TakeOverConstraints(Func<Constraint, bool> isNetworks)
    {
        IEnumerable<ConstraintId> bounds = _network
            .View.Variables.Where(variable => !variable.IsGap)
            .Select(variable => variable.Bounds);
        var now = _network.Constraints().Union(bounds).ToImmutableDictionary(id => id, _network.ConstraintOf);
        Assert.All(now.Except(_model.Constraints).Concat(_model.Constraints.Except(now)), entry =>
            Assert.True(isNetworks(entry.Value), $"{entry.Value}")
        );
        int added = now.Keys.Except(_model.Ids).Count();
        _model = _model with { Constraints = now };
        return added;
    }

    private void Retire() => TakeOut(keepsImplied: true);

    private void Drop() => TakeOut(keepsImplied: false);

    private void TakeOut(bool keepsImplied)
    {
        if (_model.Variables.Length < 3)
        {
            return;
        }

        Variable variable = AnyVariable();
        Int128[][] before = _model.Distances!;
        Window own = _model.BoundsOf(variable);
        Action<Variable> takeOut = keepsImplied ? _network.Retire : _network.Drop;
        takeOut(variable);
        long[] x = [.. _model.X];
        x[variable.Vertex] = 0;
        _model = _model with { Vertices = _model.Vertices.SetItem(variable.Vertex, default), X = x };
        TakeOverConstraints(constraint =>
            constraint.From == variable
            || constraint.To == variable
            || (keepsImplied && constraint is { Through: not null, IsHard: true })
        );
        Assert.DoesNotContain(_model.Constraints.Values, constraint =>
            constraint.From == variable || constraint.To == variable
        );
        Assert.Throws<ArgumentException>(() => _network.ValueOf(variable));
        if (!keepsImplied)
        {
            _tally.Count("dropped");
            return;
        }

        int[] others = [0, .. _model.Variables.Select(other => other.Vertex)];
        Int128[][] after = _model.Distances!;
        Assert.All(others, from =>
            Assert.Equal(others.Select(to => before[from][to]), others.Select(to => after[from][to]))
        );
        _tally.Count(own.Min is not null && own.Min == own.Max ? "retired fixed" : "retired free");
    }

    private void Advance()
    {
        if (!_hasClock)
        {
            return;
        }

        long now = (_network.Now ?? -_scale) + _dice.Long(0, _scale / 3);
        Variable[] toCome = [.. _model.Variables.Where(variable => IsToCome(variable, now))];
        IEnumerable<Inequality> floors = toCome.Select(variable => new Inequality(variable.Vertex, 0, -now));
        IEnumerable<Inequality> noLower = _model.Variables.Select(variable => new Inequality(
            variable.Vertex,
            0,
            -_model.X[variable.Vertex]
        ));
        IEnumerable<Inequality> own = _model.OwnIds.SelectMany(id => Twin.ArcsOf(_model.Constraints[id]));
        Int128[][]? distances = Textbook.Distances(_model.Vertices.Count, [.. own, .. floors, .. noLower]);
        Assert.Equal(distances is not null, _network.TryAdvance(now));
        if (distances is null)
        {
            Twin.VerifyConflict(_network.LastConflict!, id =>
                id.IsNone ? _network.LastConflict!.Cycle[0].Constraint : _model.Constraints[id]
            );
            _tally.Count("advance refused");
            return;
        }

        long[] x = [0, .. _network.Values];
        Assert.All(_model.Variables, variable => Assert.Equal(-distances[variable.Vertex][0], x[variable.Vertex]));
        Assert.Equal(
            _model.Variables.Where(variable => x[variable.Vertex] != _model.X[variable.Vertex]),
            _network.LastMoved.ToArray()
        );
        _tally.Count(_network.LastMoved.IsEmpty ? "advanced" : "advance moved");
        _model = _model with { Vertices = [.. _network.View.Vertices], X = x };
        TakeOverConstraints(constraint => constraint.From.IsNow || constraint.To.IsNow);
        Assert.Equal(now, _network.Now);
        Assert.Equal(toCome, _model.Variables.Where(HasFloor));
    }

    private bool HasFloor(Variable variable) =>
        _model.Constraints.Values.Any(constraint => constraint.From.IsNow && constraint.To == variable);

    private bool IsToCome(Variable variable, long now)
    {
        long value = _model.X[variable.Vertex];
        Constraint[] bounds =
        [
            .. _model.Constraints.Values.Where(bound =>
                bound.From == Variable.Origin && bound.To == variable && bound.Through is null
            ),
        ];
        bool hasHappened =
            value < now && bounds.Any(bound => bound.Min == value) && bounds.Any(bound => bound.Max == value);
        return !hasHappened && (_network.Now is null || HasFloor(variable));
    }

    private void RecordEvent()
    {
        Variable variable = AnyVariable();
        long around = _dice.Chance(50) ? _network.Now ?? 0 : _model.X[variable.Vertex];
        long time = around + _dice.Long(-3, 1);
        NetworkModel before = _model;
        IEnumerable<ConstraintId> floor = _model
            .Ids.Except(_model.OwnIds)
            .Where(id => _model.Constraints[id].To == variable);
        _model = _model with { Constraints = _model.Constraints.RemoveRange(floor) };
        bool accepted = _network.TryRecord(variable, time, out ConstraintId id);
        VerifyEdit(accepted, id, (variable == time).AsHard());
        _model = accepted ? _model : before;
        if (accepted)
        {
            _tally.Count(time < _network.Now ? "recorded late" : "recorded");
        }
    }

    /// <summary>
    /// The links with no id are what the move asks for. Under widening, only hard bounds may be in the way.
    /// </summary>
    private void VerifyRefusal(Variable variable, long value, bool widen)
    {
        Conflict conflict = _network.LastConflict!;
        Assert.True(conflict.Shortfall > 0);
        foreach ((int index, Link link) in conflict.Cycle.Index())
        {
            Assert.Equal(link.To, conflict.Cycle[(index + 1) % conflict.Cycle.Count].From);
            if (link.Id.IsNone)
            {
                Assert.True(
                    link.Constraint.Label is not null
                        || (link.Constraint.To == variable && (link.Constraint.Min ?? link.Constraint.Max) == value)
                );
                continue;
            }

            Constraint named = _model.Constraints[link.Id];
            Assert.Contains(new Inequality(link.From.Vertex, link.To.Vertex, link.Length), Twin.ArcsOf(named));
            Assert.Equal(named.Label, link.Constraint.Label);
            if (widen && named.From == Variable.Origin)
            {
                Assert.True(named.IsHard);
                _tally.Count("hard refusal");
            }
        }
    }

    private void Save() => _saved.Add((_network.Snapshot(), _model));

    private void Restore()
    {
        if (_saved.Count > 0)
        {
            (Snapshot snapshot, NetworkModel then) = _dice.Pick(_saved);
            _network.Restore(snapshot);
            Assert.All(_model.Variables.Except(then.Variables), gone =>
                Assert.Throws<ArgumentException>(() => _network.ValueOf(gone))
            );
            _model = then;
            Assert.Equal(0, TakeOverConstraints(_ => false));
            _tally.Count(_open.Count > 0 ? "restored under a checkpoint" : "restored");
        }
    }

    private void Release()
    {
        if (_saved.Count > 0)
        {
            int index = _dice.Int(0, _saved.Count - 1);
            Snapshot snapshot = _saved[index].Snapshot;
            _saved.RemoveAt(index);
            snapshot.Dispose();
            Assert.Throws<ArgumentException>(() => _network.Restore(snapshot));
            Assert.InRange(_network.SnapshotNodes, 1, (2 * _saved.Count) + 1);
            _tally.Count("released");
        }
    }

    private void Try()
    {
        NetworkModel before = _model;
        bool keeps = _dice.Chance(50);
        using (Trial trial = _network.BeginTrial())
        {
            Add();
            Horizon();
            if (keeps)
            {
                trial.Keep();
            }
        }

        _model = keeps ? _model : before;
        _tally.Count(keeps ? "trial kept" : "trial undone");
    }

    private void List()
    {
        Assert.Equal(0, TakeOverConstraints(_ => false));
        Variable variable = AnyVariable();
        bool Names(ConstraintId id) => _model.Constraints[id].From == variable || _model.Constraints[id].To == variable;
        Assert.Equal(_network.Constraints().Where(Names), _network.ConstraintsOn(variable));
    }

    private void Check()
    {
        long[] x = [.. _model.X];
        x[AnyVariable().Vertex] += _dice.Long(-_scale, _scale);
        IEnumerable<ConstraintId> violated = _model.Ids.Where(id =>
            !Twin.ArcsOf(_model.Constraints[id]).All(arc => arc.HoldsAt(x))
        );
        Assert.Equal(violated, _network.Violations(x.AsSpan(1)));
    }

    private void GoToEarliest()
    {
        long[] x = Textbook.Earliest(_model.Distances!);
        _network.MoveToEarliest();
        VerifyMoved(x);
        _model = _model with { X = x };
    }

    private void Reload()
    {
        static string[] Statements(Network network) =>
            [
                .. network
                    .Constraints()
                    .Select(network.ConstraintOf)
                    .Select(each => $"{each.From.Index} {each.To.Index} {each} {each.IsHard}")
                    .Order(StringComparer.Ordinal),
            ];
        using var file = new MemoryStream();
        NetworkFile.Save(_network, file);
        file.Position = 0;
        Network loaded = NetworkFile.Load(file);
        Assert.Equal(_network.Values, loaded.Values);
        Assert.Equal(Statements(_network), Statements(loaded));
        Assert.Equal(_network.Variables.Select(_network.WindowOf), loaded.Variables.Select(loaded.WindowOf));
        if (_network.Now is long now)
        {
            Assert.Equal(_network.Copy().TryAdvance(now + 2), loaded.TryAdvance(now + 2));
        }

        _tally.Count("reloaded");
    }
}
