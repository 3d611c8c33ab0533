using DbmKernel.Graph;
using DbmKernel.Support;

namespace DbmKernel.Sequencing.Exact;

/// <summary>
/// Picks the Boolean that has been in the most recent conflicts, and gives it the side that it had in the best order so
/// far, or else last.
/// </summary>
internal sealed class Branching
{
    public const int NoLiteral = -1;

    private const double Decay = 0.96;
    private const double RescaleAbove = 1e100;

    private readonly Assignment _assignment;
    private readonly IndexedHeap _heap = new();
    private readonly double[] _activities;
    private readonly int[] _savedLiterals;
    private double _bump = 1;
    private bool _followsBest;

    public Branching(Assignment assignment, int booleans, long seed)
    {
        var random = new SplitMix(seed);
        _assignment = assignment;
        _activities = new double[booleans];
        _savedLiterals = new int[booleans];
        Array.Fill(_savedLiterals, NoLiteral);
        _heap.EnsureVertices(booleans);
        for (int boolean = 0; boolean < booleans; boolean++)
        {
            _activities[boolean] = random.Between(0, 1 << 20) * 1e-9;
            Offer(boolean);
        }
    }

    /// <summary>
    /// The literal to try next, or <see cref="NoLiteral"/> when all are set. A Boolean with no history takes its
    /// roomier side.
    /// </summary>
    public int Next(DifferencePropagator differences)
    {
        while (_heap.TryPop(out int boolean, out _))
        {
            if (_assignment.IsOpen(2 * boolean))
            {
                return _savedLiterals[boolean] != NoLiteral
                    ? _savedLiterals[boolean]
                    : differences.RoomierLiteral(boolean);
            }
        }

        return NoLiteral;
    }

    public void Bump(int boolean)
    {
        _activities[boolean] += _bump;
        if (_heap.Contains(boolean))
        {
            Offer(boolean);
        }
    }

    public void EndConflict()
    {
        _bump /= Decay;
        if (_bump > RescaleAbove)
        {
            _bump /= RescaleAbove;
            _heap.Clear();
            for (int boolean = 0; boolean < _activities.Length; boolean++)
            {
                _activities[boolean] /= RescaleAbove;
                Offer(boolean);
            }
        }
    }

    /// <summary>Takes the complete assignment as the one to search near from now on.</summary>
    public void FollowCurrent()
    {
        _followsBest = true;
        for (int position = 0; position < _assignment.Count; position++)
        {
            _savedLiterals[_assignment[position] >> 1] = _assignment[position];
        }
    }

    /// <summary>Takes a solution, by vertex, as the one to search near from now on.</summary>
    public void Follow(long[] values, DifferencePropagator differences)
    {
        _followsBest = true;
        for (int boolean = 0; boolean < _savedLiterals.Length; boolean++)
        {
            _savedLiterals[boolean] = differences.LiteralAt(boolean, values) ?? _savedLiterals[boolean];
        }
    }

    /// <summary>Takes back the Booleans that are about to be unset.</summary>
    public void BackTo(int level)
    {
        for (int position = _assignment.CountAt(level); position < _assignment.Count; position++)
        {
            int literal = _assignment[position];
            _savedLiterals[literal >> 1] = _followsBest ? _savedLiterals[literal >> 1] : literal;
            if (!_heap.Contains(literal >> 1))
            {
                Offer(literal >> 1);
            }
        }
    }

    // Non-negative doubles order as their bits do, and the heap gives the least key first.
    private void Offer(int boolean) => _heap.Offer(boolean, ~BitConverter.DoubleToUInt64Bits(_activities[boolean]));
}
