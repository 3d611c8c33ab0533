using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// Decides when to look for implied arcs, and tells whether a search may pass over those found. It may while every
/// witness is there, or an arc at least as short in its place, as after a rollback.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Pooled memory that is never returned is simply collected.")]
internal sealed class Shortcuts
{
    /// <summary>With fewer arcs to a vertex than this, there is too little to gain.</summary>
    private const int FewestArcs = 8;

    /// <summary>Beyond this many missing witnesses, none is expected back.</summary>
    private const int MostMissing = 16;

    /// <summary>
    /// The arcs are judged again once searches that missed the shortcuts have scanned each this often.
    /// </summary>
    private const int ScansPerJudgement = 256;

    /// <summary>A network that is only asked a question or two never pays for the first judgement.</summary>
    private const int ScansBeforeFirst = 2;

    /// <summary>One search bears the judging of this share of the arcs, which bounds the slowest edit.</summary>
    private const int Slices = 12;

    private readonly MissingArc[] _missing = new MissingArc[MostMissing];
    private readonly ImpliedArcs _judgement = new();
    private ArcRole[] _roleOfTag = [];
    private int _missingCount;
    private int _arcsJudged;
    private long _scansWithout;

    public bool Hold => _missingCount == 0;

    public static bool MayPay(int vertices, int arcs) => vertices > 1 && arcs >= (long)FewestArcs * vertices;

    public void Clear()
    {
        _judgement.Dispose();
        _roleOfTag.AsSpan().Clear();
        (_missingCount, _arcsJudged, _scansWithout) = (0, 0, 0);
    }

    /// <summary>
    /// A judgement that has begun or is near is finished first. Otherwise each of many copies would make it.
    /// </summary>
    public Shortcuts Copy(LiveGraph graph, ReadOnlySpan<long> values)
    {
        if (_arcsJudged == 0 && _scansWithout > 0)
        {
            Start(graph, values);
        }

        Judge(graph, long.MaxValue);
        var copy = new Shortcuts { _roleOfTag = [.. _roleOfTag] };
        (copy._missingCount, copy._arcsJudged, copy._scansWithout) = (_missingCount, _arcsJudged, _scansWithout);
        _missing.CopyTo(copy._missing, 0);
        return copy;
    }

    /// <summary>
    /// Counts the last search's work, and does a slice of judging if that is due. It takes a solution.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(LiveGraph graph, int arcs, long scanned, ReadOnlySpan<long> values)
    {
        bool areStale = _arcsJudged == 0 || !Hold || arcs > 2 * (_arcsJudged + MostMissing);
        _scansWithout += areStale ? scanned : 0;
        bool isDue =
            _scansWithout > (_arcsJudged == 0 ? ScansBeforeFirst : ScansPerJudgement) * ((long)arcs + values.Length);
        if (isDue && !graph.TryListOneSide())
        {
            Start(graph, values);
        }
        else if (_judgement.IsRunning)
        {
            Judge(graph, arcs / Slices);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteAdded(int tag, int tail, int head, long length)
    {
        if (tag < _roleOfTag.Length)
        {
            _roleOfTag[tag] = _missingCount is > 0 and <= MostMissing ? RoleOf(tail, head, length) : ArcRole.New;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteRemoved(int tag, int tail, int head, long length)
    {
        if (tag < _roleOfTag.Length && _roleOfTag[tag] == ArcRole.Witness)
        {
            _roleOfTag[tag] = ArcRole.Plain;
            if (_missingCount < MostMissing)
            {
                _missing[_missingCount] = new MissingArc(tail, head, length);
            }

            _missingCount++;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Start(LiveGraph graph, ReadOnlySpan<long> values)
    {
        Clear();
        _arcsJudged = Math.Max(graph.Up.Count, 1);
        graph.Up.KeepAll(values.Length);
        graph.Down.KeepAll(values.Length);
        if (MayPay(values.Length, _arcsJudged))
        {
            Growth.Ensure(ref _roleOfTag, 2 * graph.RowCount);
            _judgement.Start(values);
        }
    }

    /// <summary>The judgement rests on the witnesses too, so it waits while one is missing.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private void Judge(LiveGraph graph, long work)
    {
        while (work >= 0 && Hold && _judgement.IsRunning)
        {
            work -= _judgement.Step(graph, _roleOfTag);
        }
    }

    /// <summary>An arc that stands in for a missing witness is one itself.</summary>
    [MethodImpl(Compile.Hot)]
    private ArcRole RoleOf(int tail, int head, long length)
    {
        for (int index = 0; index < _missingCount; index++)
        {
            MissingArc missing = _missing[index];
            if (missing.Tail == tail && missing.Head == head && missing.Length >= length)
            {
                _missing[index] = _missing[--_missingCount];
                return ArcRole.Witness;
            }
        }

        return ArcRole.New;
    }

    private readonly record struct MissingArc(int Tail, int Head, long Length);
}
