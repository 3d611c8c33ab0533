using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DbmKernel.Graph;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>
/// Picks the literal that has been in the most recent conflicts, and gives it the truth that it has in the best
/// solution so far, or else had last. Every Boolean is a candidate, and a bound becomes one when a conflict first uses
/// it.
/// </summary>
internal sealed class Branching(Trail trail, DifferencePropagator differences, long seed)
{
    private const double Decay = 0.96;
    private const double RescaleAbove = 1e100;
    private const int MostBounds = 200_000;

    private readonly SplitMix _random = new(seed);
    private readonly IndexedHeap _heap = new();
    private readonly Dictionary<Literal, int> _candidateOfBound = [];

    /// <summary>The candidates that have left the heap, and by level how many had when it began.</summary>
    private readonly List<int> _taken = [];
    private readonly List<int> _takenBefore = [];
    private Candidate[] _candidates = [];
    private int _count;

    /// <summary>By variable, plus 1.</summary>
    private int[] _candidateOfBoolean = [];
    private long[]? _guide;
    private double _bump = 1;

    public bool BranchesOnBounds { get; set; }

    /// <summary>Tells of an open Boolean that nothing can need it any more, so that it had better be false.</summary>
    public Func<Literal, bool>? IsNeedless { get; set; }

    /// <summary>Makes a Boolean a candidate.</summary>
    /// <param name="boolean">Its literal that is tried first if nothing speaks for the other.</param>
    /// <param name="urgency">From 0 to 1: how soon it is decided, until conflicts tell. By default at random.</param>
    public void Add(Literal boolean, double? urgency = null)
    {
        Growth.Ensure(ref _candidateOfBoolean, boolean.Variable + 1);
        _candidateOfBoolean[boolean.Variable] =
            1 + AddCandidate(boolean, 1e-3 * _bump * (urgency ?? (_random.Between(0, 1 << 20) * 1e-6)));
    }

    /// <summary>
    /// Takes a solution, by variable, as the one to search near. A Boolean that it leaves out, or has as
    /// <see cref="Ticks.NoMax"/>, goes by its edges.
    /// </summary>
    public void Follow(long[] values)
    {
        _guide = values;
        for (int index = 0; index < _count; index++)
        {
            _candidates[index].Phase = null;
        }
    }

    /// <summary>The literal to try next, or null when every candidate is set.</summary>
    [MethodImpl(Compile.Hot)]
    public Literal? Next()
    {
        while (_takenBefore.Count <= trail.Level)
        {
            _takenBefore.Add(_taken.Count);
        }

        while (_heap.TryPop(out int index, out _))
        {
            _taken.Add(index);
            ref Candidate candidate = ref _candidates[index];
            if (trail.IsOpen(candidate.Literal))
            {
                candidate.Phase ??= InGuide(candidate.Literal);
                bool isTrue =
                    IsNeedless?.Invoke(candidate.Literal) != true && (candidate.Phase ?? IsRoomier(candidate.Literal));
                return isTrue ? candidate.Literal : !candidate.Literal;
            }
        }

        return null;
    }

    [MethodImpl(Compile.Hot)]
    public void Bump(Literal literal)
    {
        int index = trail.IsBoolean(literal.Variable)
            ? _candidateOfBoolean[literal.Variable] - 1
            : CandidateOfBound(literal);
        if (index >= 0)
        {
            _candidates[index].Activity += _bump;
            if (_heap.Contains(index))
            {
                Offer(index);
            }
        }
    }

    public void EndConflict()
    {
        _bump /= Decay;
        if (_bump > RescaleAbove)
        {
            _bump /= RescaleAbove;
            _heap.Clear();
            _taken.Clear();
            _takenBefore.Clear();
            for (int index = 0; index < _count; index++)
            {
                _candidates[index].Activity /= RescaleAbove;
                Offer(index);
            }
        }
    }

    /// <summary>Undoes the trail down to a level, and takes back the candidates that this opens.</summary>
    [MethodImpl(Compile.Hot)]
    public void BackTo(int level)
    {
        for (int change = trail.CountAt(level); change < trail.Count && _guide is null; change++)
        {
            if (trail.IsBoolean(trail[change].Side >> 1))
            {
                ref Candidate candidate = ref _candidates[_candidateOfBoolean[trail[change].Side >> 1] - 1];
                candidate.Phase = trail.IsTrue(candidate.Literal);
            }
        }

        trail.BackTo(level);
        int kept = level < _takenBefore.Count ? _takenBefore[level] : _taken.Count;
        foreach (int index in CollectionsMarshal.AsSpan(_taken)[kept..])
        {
            if (trail.IsOpen(_candidates[index].Literal))
            {
                Offer(index);
            }
            else if (level > 0)
            {
                _taken[kept++] = index;
            }
        }

        CollectionsMarshal.SetCount(_taken, kept);
        CollectionsMarshal.SetCount(_takenBefore, Math.Min(_takenBefore.Count, level + 1));
    }

    private int AddCandidate(Literal literal, double activity)
    {
        Growth.Ensure(ref _candidates, _count + 1);
        _heap.EnsureVertices(_count + 1);
        _candidates[_count] = new Candidate(literal, activity, Phase: null);
        Offer(_count);
        return _count++;
    }

    private int CandidateOfBound(Literal literal)
    {
        Literal atMost = (literal.Side & 1) == 0 ? literal : !literal;
        int index = -1;
        if (!BranchesOnBounds || _candidateOfBound.TryGetValue(atMost, out index))
        {
            return index;
        }

        return _candidateOfBound.Count < MostBounds ? _candidateOfBound[atMost] = AddCandidate(atMost, 0) : -1;
    }

    private bool? InGuide(Literal literal)
    {
        if (_guide is null)
        {
            return null;
        }

        if (literal.Variable < _guide.Length && _guide[literal.Variable] != Ticks.NoMax)
        {
            return literal.HoldsAt(_guide);
        }

        return differences.HoldsAt(literal, _guide) ?? !differences.HoldsAt(!literal, _guide);
    }

    /// <summary>A literal that asks for nothing has all the room there is.</summary>
    private bool IsRoomier(Literal literal) =>
        (differences.SlackOf(literal), differences.SlackOf(!literal)) switch
        {
            ({ } own, { } other) => own.CompareTo(other) >= 0,
            ({ } own, null) => own.Now >= 0,
            _ => true,
        };

    // Non-negative doubles order as their bits do, and the heap gives the least key first.
    private void Offer(int index) => _heap.Offer(index, ~BitConverter.DoubleToUInt64Bits(_candidates[index].Activity));

    private record struct Candidate(Literal Literal, double Activity, bool? Phase);
}
