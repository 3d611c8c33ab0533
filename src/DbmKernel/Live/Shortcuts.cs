using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// Tells whether a search may pass over the arcs that were found implied. It may while every witness is there, or an
/// arc at least as short in its place, as after a rollback.
/// </summary>
internal sealed class Shortcuts
{
    /// <summary>Beyond this many missing witnesses, none is expected back.</summary>
    private const int MostMissing = 16;

    /// <summary>A network that is only asked a question or two never pays for the first judgement.</summary>
    private const int ScansBeforeFirst = 2;

    /// <summary>
    /// The arcs are judged again once searches that missed the shortcuts have scanned each this often.
    /// </summary>
    private const int ScansPerJudgement = 256;

    private Gap[] _missing = new Gap[MostMissing];
    private ArcRole[] _roleOfTag = [];
    private int _missingCount;
    private int _arcsJudged;
    private long _scansWithout;
    private bool _wasJudged;

    public bool Hold => _missingCount == 0;

    /// <summary>Whether searching has begun, and the first judgement is still to come.</summary>
    public bool AreAwaited => !_wasJudged && _scansWithout > 0;

    public Shortcuts Copy()
    {
        var copy = (Shortcuts)MemberwiseClone();
        copy._missing = [.. _missing];
        copy._roleOfTag = [.. _roleOfTag];
        return copy;
    }

    public void Judge(Adjacency pushed, Adjacency pushing, ReadOnlySpan<Row> rows, ReadOnlySpan<long> values)
    {
        _missingCount = 0;
        _arcsJudged = pushed.Count;
        _scansWithout = 0;
        _wasJudged = true;
        bool mayPay = ImpliedArcs.MayPay(values.Length, pushed.Count);
        if (!mayPay && _roleOfTag.Length == 0)
        {
            return;
        }

        Growth.Ensure(ref _roleOfTag, 2 * rows.Length);
        _roleOfTag.AsSpan().Clear();
        if (mayPay)
        {
            ImpliedArcs.Find(rows, values, _roleOfTag);
        }

        pushed.SetAside(_roleOfTag, values.Length);
        pushing.SetAside(_roleOfTag, values.Length);
    }

    /// <summary>Counts a search's work, and tells whether it is time to judge the arcs again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AreDue(long scanned, int arcs, int vertices)
    {
        bool areStale = !_wasJudged || !Hold || arcs > 2 * (_arcsJudged + MostMissing);
        _scansWithout += areStale ? scanned : 0;
        return _scansWithout > (_wasJudged ? ScansPerJudgement : ScansBeforeFirst) * ((long)arcs + vertices);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteAdded(int tag, int tail, int head, long length)
    {
        if (_missingCount is > 0 and <= MostMissing)
        {
            FillGap(tag, new Gap(tail, head, length));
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
                _missing[_missingCount] = new Gap(tail, head, length);
            }

            _missingCount++;
        }
    }

    [MethodImpl(Compile.Hot)]
    private void FillGap(int tag, Gap arc)
    {
        for (int index = 0; index < _missingCount; index++)
        {
            Gap gap = _missing[index];
            if (gap.Tail == arc.Tail && gap.Head == arc.Head && gap.Length >= arc.Length && tag < _roleOfTag.Length)
            {
                _roleOfTag[tag] = ArcRole.Witness;
                _missing[index] = _missing[--_missingCount];
                return;
            }
        }
    }

    private readonly record struct Gap(int Tail, int Head, long Length);
}
