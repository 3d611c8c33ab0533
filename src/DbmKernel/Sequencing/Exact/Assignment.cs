namespace DbmKernel.Sequencing.Exact;

/// <summary>
/// Why a literal is true: a clause, or an edge of its negation that no longer fits between two bounds. Neither, for a
/// decision.
/// </summary>
internal readonly record struct Reason(
    WatchedClause? Clause,
    int Edge = Reason.NoEdge,
    long TailBound = 0,
    long HeadBound = 0
)
{
    public const int NoEdge = -1;

    public static Reason None => new(null, NoEdge);

    public bool IsNone => Clause is null && Edge == NoEdge;
}

/// <summary>The literals that are true, in the order in which they became so.</summary>
internal sealed class Assignment(int booleans)
{
    private readonly bool[] _isTrue = new bool[2 * booleans];
    private readonly int[] _levels = new int[booleans];
    private readonly Reason[] _reasons = new Reason[booleans];
    private readonly int[] _trail = new int[booleans];
    private readonly List<int> _levelStarts = [];

    public int Count { get; private set; }

    /// <summary>The number of decisions in force.</summary>
    public int Level => _levelStarts.Count;

    public int this[int position] => _trail[position];

    public bool IsTrue(int literal) => _isTrue[literal];

    public bool IsFalse(int literal) => _isTrue[literal ^ 1];

    public bool IsOpen(int literal) => !(_isTrue[literal] | _isTrue[literal ^ 1]);

    public int LevelOf(int literal) => _levels[literal >> 1];

    public ref readonly Reason ReasonOf(int literal) => ref _reasons[literal >> 1];

    /// <summary>How many literals were true when the search left a level.</summary>
    public int CountAt(int level) => level < Level ? _levelStarts[level] : Count;

    public void Decide(int literal)
    {
        _levelStarts.Add(Count);
        Set(literal, Reason.None);
    }

    public void Set(int literal, in Reason reason)
    {
        _isTrue[literal] = true;
        _levels[literal >> 1] = Level;
        _reasons[literal >> 1] = reason;
        _trail[Count++] = literal;
    }

    public void BackTo(int level)
    {
        int keep = CountAt(level);
        while (Count > keep)
        {
            _isTrue[_trail[--Count]] = false;
        }

        _levelStarts.RemoveRange(level, Level - level);
    }
}
