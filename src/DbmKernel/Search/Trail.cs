using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>Who tightened a bound, and a number that lets it explain why.</summary>
internal readonly record struct Reason(int Propagator, int Data)
{
    private const int NoPropagator = -1;
    private const int StoredPropagator = -2;

    /// <summary>For a decision, and for what is simply given at the root.</summary>
    public static Reason None => new(NoPropagator, 0);

    public bool IsNone => Propagator == NoPropagator;

    public bool IsStored => Propagator == StoredPropagator;

    public static Reason Stored(int place) => new(StoredPropagator, place);
}

/// <summary>A drop of one side's bound. <paramref name="Previous"/> is the same side's change before, or -1.</summary>
internal readonly record struct Change(long Bound, long OldBound, int Side, int Previous, int Level, Reason Reason);

/// <summary>
/// Every variable's bounds, with the history of their changes. The history undoes a change in O(1), and says when and
/// why any literal became true.
/// </summary>
internal sealed class Trail
{
    /// <summary>Stands for the change behind a literal that has always been true.</summary>
    public const int NoChange = -1;

    private readonly List<IPropagator> _propagators = [];
    private readonly List<(int Changes, int Stored)> _levels = [];

    /// <summary>Reasons that were given in full, each ended by <see cref="Literal.True"/>.</summary>
    private readonly List<Literal> _stored = [];
    private long[] _bounds = [];
    private int[] _lastChanges = [];
    private bool[] _isBoolean = [];
    private Change[] _changes = [];

    public Trail() => AddVariable(0, 0);

    /// <summary>By side. <see cref="Ticks.NoMax"/> is no bound. The array is good until a variable is added.</summary>
    public long[] Bounds => _bounds;

    public int VariableCount { get; private set; }

    public int Count { get; private set; }

    /// <summary>The number of decisions in force.</summary>
    public int Level => _levels.Count;

    /// <summary>True literals that cannot hold together, while <see cref="HasConflict"/>.</summary>
    public List<Literal> Conflict { get; } = [];

    public bool HasConflict { get; set; }

    /// <summary>The rows that explanations have rested on. Null unless a refutation must name its rows.</summary>
    public HashSet<int>? BlamedRows { get; set; }

    public ref readonly Change this[int index] => ref _changes[index];

    /// <summary>Gives the number by which a propagator's reasons name it.</summary>
    public int Register(IPropagator propagator)
    {
        _propagators.Add(propagator);
        return _propagators.Count - 1;
    }

    public int AddVariable(long min, long max)
    {
        int side = 2 * VariableCount;
        Growth.Ensure(ref _bounds, side + 2);
        Growth.Ensure(ref _lastChanges, side + 2);
        Growth.Ensure(ref _isBoolean, VariableCount + 1);
        (_bounds[side], _bounds[side + 1]) = (max, -min);
        (_lastChanges[side], _lastChanges[side + 1]) = (NoChange, NoChange);
        return VariableCount++;
    }

    public Literal AddBoolean()
    {
        int variable = AddVariable(0, 1);
        _isBoolean[variable] = true;
        return Literal.AtLeast(variable, 1);
    }

    public bool IsBoolean(int variable) => _isBoolean[variable];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsTrue(Literal literal) => _bounds[literal.Side] <= literal.Bound;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFalse(Literal literal) => _bounds[literal.Side ^ 1] <= ~literal.Bound;

    public bool IsOpen(Literal literal) => !IsTrue(literal) && !IsFalse(literal);

    /// <summary><see cref="Ticks.NoMin"/> if there is none.</summary>
    public long Lower(int variable) => -_bounds[(2 * variable) + 1];

    public long Upper(int variable) => _bounds[2 * variable];

    public int LastChangeOf(int side) => _lastChanges[side];

    /// <summary>How many changes had been made when the search left a level.</summary>
    public int CountAt(int level) => level < Level ? _levels[level].Changes : Count;

    /// <summary>A side's bound when the trail had a given length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long BoundAt(int side, int moment)
    {
        long bound = _bounds[side];
        for (int change = _lastChanges[side]; change >= moment; change = _changes[change].Previous)
        {
            bound = _changes[change].OldBound;
        }

        return bound;
    }

    /// <summary>The change that made a true literal true.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ChangeBehind(Literal literal)
    {
        int change = _lastChanges[literal.Side];
        while (change != NoChange && _changes[change].OldBound <= literal.Bound)
        {
            change = _changes[change].Previous;
        }

        return change;
    }

    public int LevelOf(Literal literal) => ChangeBehind(literal) is >= 0 and int change ? _changes[change].Level : 0;

    /// <summary>The bound that a side took when a true literal on it became true.</summary>
    public long FirstBoundWithin(Literal literal) =>
        ChangeBehind(literal) is >= 0 and int change ? _changes[change].Bound : BoundAt(literal.Side, 0);

    /// <summary>Makes a literal true. If it is false, records the conflict and gives false.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TrySet(Literal literal, Reason reason) => IsTrue(literal) || TryTighten(literal, reason);

    /// <summary>The same, with the reason given in full.</summary>
    public bool TrySet(Literal literal, ReadOnlySpan<Literal> reasons)
    {
        int place = _stored.Count;
        foreach (Literal reason in reasons)
        {
            if (reason != Literal.True)
            {
                _stored.Add(reason);
            }
        }

        _stored.Add(Literal.True);
        return TrySet(literal, Reason.Stored(place));
    }

    /// <summary>Starts a conflict, and gives the list for its literals.</summary>
    public List<Literal> Fail()
    {
        HasConflict = true;
        Conflict.Clear();
        return Conflict;
    }

    /// <summary>Notes that an explanation rests on a row. A negative one is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Blame(int row)
    {
        if (BlamedRows is not null && row >= 0)
        {
            BlamedRows.Add(row);
        }
    }

    /// <summary>Adds the reasons for a literal that a change made true.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Explain(int change, Literal literal, List<Literal> reasons) =>
        Explain(literal, _changes[change].Reason, change, reasons);

    public void Decide(Literal literal)
    {
        _levels.Add((Count, _stored.Count));
        TryTighten(literal, Reason.None);
    }

    [MethodImpl(Compile.Hot)]
    public void BackTo(int level)
    {
        (int keep, int stored) = _levels[level];
        for (int index = Count - 1; index >= keep; index--)
        {
            ref readonly Change change = ref _changes[index];
            _bounds[change.Side] = change.OldBound;
            _lastChanges[change.Side] = change.Previous;
        }

        Count = keep;
        CollectionsMarshal.SetCount(_stored, stored);
        CollectionsMarshal.SetCount(_levels, level);
    }

    [MethodImpl(Compile.Hot)]
    private void Explain(Literal literal, Reason reason, int moment, List<Literal> reasons)
    {
        if (reason.Propagator >= 0)
        {
            _propagators[reason.Propagator].Explain(literal, reason.Data, moment, reasons);
        }

        for (int place = reason.Data; reason.IsStored && _stored[place] != Literal.True; place++)
        {
            reasons.Add(_stored[place]);
        }
    }

    [MethodImpl(Compile.Hot)]
    private bool TryTighten(Literal literal, Reason reason)
    {
        if (IsFalse(literal))
        {
            RecordClash(literal, reason);
            return false;
        }

        int index = Count++;
        Growth.Ensure(ref _changes, index + 1);
        int side = literal.Side;
        _changes[index] = new Change(
            Ticks.Result(literal.Bound),
            _bounds[side],
            side,
            _lastChanges[side],
            _levels.Count,
            reason
        );
        _bounds[side] = literal.Bound;
        _lastChanges[side] = index;
        return true;
    }

    /// <summary>Both halves are made as weak as the clash allows, so that what is learned applies widely.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RecordClash(Literal literal, Reason reason)
    {
        Literal opposed = new(literal.Side ^ 1, FirstBoundWithin(!literal));
        Fail().Add(opposed);
        Explain(!opposed, reason, Count, Conflict);
    }
}
