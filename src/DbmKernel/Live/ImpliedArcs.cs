using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Kernels;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// Finds arcs that others imply, as nine in ten of a real project's are, a few vertices at a time. For each vertex it
/// keeps a row of upper bounds on its distances to the vertices near it in time. An arc longer than its bound is
/// implied, and any other lowers the row by that of its far end. No path passes through the origin.
/// </summary>
/// <remarks>
/// Lengths are slacks under the solution at the start, so none is negative and a 16-bit lane holds them once scaled. A
/// scaled slack is rounded up where it adds to a path, and down where it is judged.
/// </remarks>
internal sealed class ImpliedArcs : IDisposable
{
    private const int LargestWindow = 1280;

    /// <summary>The second pass sees the rows that maximum lags lead back to.</summary>
    private const int Passes = 2;

    /// <summary>To relax this many lanes takes about as long as to judge an arc.</summary>
    private const int LanesPerArc = 256;

    private long[] _values = [];
    private long[] _keys = [];
    private int[] _vertices = [];
    private int[] _positions = [];
    private Pooled<ushort> _rows;
    private int _count;
    private int _windowSize;
    private int _stride;
    private int _shift;
    private int _step;

    public bool IsRunning => _rows.Words is not null;

    /// <summary>Takes a solution, by vertex.</summary>
    [MethodImpl(Compile.Hot)]
    public void Start(ReadOnlySpan<long> values)
    {
        Dispose();
        _count = values.Length - 1;
        Growth.Ensure(ref _values, values.Length);
        Growth.Ensure(ref _keys, _count);
        Growth.Ensure(ref _vertices, _count);
        Growth.Ensure(ref _positions, values.Length);
        values.CopyTo(_values);
        for (int position = 0; position < _count; position++)
        {
            _keys[position] = -values[position + 1];
            _vertices[position] = position + 1;
        }

        Array.Sort(_keys, _vertices, 0, _count);
        for (int position = 0; position < _count; position++)
        {
            _positions[_vertices[position]] = position;
        }

        int windows = (_count + LargestWindow - 1) / LargestWindow;
        _positions[0] = -1;
        _windowSize = (_count + windows - 1) / windows;
        _stride = (_windowSize + Vector<ushort>.Count - 1) & -Vector<ushort>.Count;
        _rows = new Pooled<ushort>(_windowSize * _stride);
        _step = 0;
    }

    /// <summary>
    /// Judges the arcs of the next vertex, the latest first, and gives the work done, counted in arcs.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public int Step(LiveGraph graph, Span<ArcRole> roleOfTag)
    {
        int first = _step / (Passes * _windowSize) * _windowSize;
        int size = Math.Min(_windowSize, _count - first);
        (int pass, int own) = Math.DivRem(_step++ - (Passes * first), size);
        Span<ushort> row = _rows.Span.Slice(own * _stride, _stride);
        if (pass == 0)
        {
            _shift = own == 0 ? ShiftFor(_keys.AsSpan(first, size)) : _shift;
            row.Fill(ushort.MaxValue);
            row[own] = 0;
        }

        int vertex = _vertices[first + own];
        ReadOnlySpan<Arc> arcs = graph.Up.Kept(vertex);
        using var storage = new Pooled<Candidate>(arcs.Length);
        Span<Candidate> candidates = List(arcs, vertex, first, size, roleOfTag, storage.Span);
        int work = 1 + arcs.Length;
        for (int left = candidates.Length; left > 0; work += 1 + (_stride / LanesPerArc))
        {
            Candidate nearest = TakeNearest(candidates[..left--]);
            roleOfTag[nearest.Tag] = ArcRole.Witness;
            ushort length = (ushort)Math.Min(nearest.Slack + (_shift > 0 ? 1 : 0), ushort.MaxValue);
            row[nearest.Column] = Math.Min(row[nearest.Column], length);
            if (pass > 0 || nearest.Column < own)
            {
                RowKernels.RelaxSaturating(row, _rows.Span.Slice(nearest.Column * _stride, _stride), length);
            }

            left = SetAsideImplied(candidates[..left], row, graph, vertex, first, roleOfTag);
        }

        if (_step == Passes * _count)
        {
            Dispose();
        }

        return work;
    }

    /// <summary>Ends the work, and gives back the rows.</summary>
    public void Dispose()
    {
        _rows.Dispose();
        _rows = default;
    }

    /// <summary>The middle half of the times sets the scale, so that a far-off few do not blur the rest.</summary>
    private static int ShiftFor(ReadOnlySpan<long> sortedTimes)
    {
        ulong spread = (ulong)(sortedTimes[3 * sortedTimes.Length / 4] - sortedTimes[sortedTimes.Length / 4]);
        return BitOperations.Log2(spread / (ushort.MaxValue / 8));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Candidate TakeNearest(Span<Candidate> candidates)
    {
        int least = int.MaxValue;
        int nearest = 0;
        for (int index = 0; index < candidates.Length; index++)
        {
            nearest = candidates[index].Slack < least ? index : nearest;
            least = Math.Min(least, candidates[index].Slack);
        }

        Candidate taken = candidates[nearest];
        candidates[nearest] = candidates[^1];
        return taken;
    }

    /// <summary>Gives how many candidates remain, at the front.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SetAsideImplied(
        Span<Candidate> candidates,
        ReadOnlySpan<ushort> row,
        LiveGraph graph,
        int vertex,
        int first,
        Span<ArcRole> roleOfTag
    )
    {
        int kept = 0;
        foreach (Candidate candidate in candidates)
        {
            if (row[candidate.Column] < candidate.Slack)
            {
                roleOfTag[candidate.Tag] = ArcRole.Implied;
                graph.Up.SetAside(vertex, candidate.Tag);
                graph.Down.SetAside(_vertices[first + candidate.Column], candidate.Tag);
            }
            else
            {
                candidates[kept++] = candidate;
            }
        }

        return kept;
    }

    /// <summary>Lists the arcs that stay within the window and were there at the start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Candidate> List(
        ReadOnlySpan<Arc> arcs,
        int vertex,
        int first,
        int size,
        ReadOnlySpan<ArcRole> roleOfTag,
        Span<Candidate> room
    )
    {
        int count = 0;
        foreach (ref readonly Arc arc in arcs)
        {
            bool isOld = arc.Tag < roleOfTag.Length && roleOfTag[arc.Tag] != ArcRole.New;
            int column = isOld ? _positions[arc.Other] - first : -1;

            // A stand-in for a witness may be too short for the solution at the start.
            if ((uint)column < (uint)size && arc.Length >= _values[vertex] - _values[arc.Other])
            {
                ulong slack = (ulong)(arc.Length + _values[arc.Other] - _values[vertex]) >> _shift;
                room[count++] = new Candidate(arc.Tag, (ushort)column, (ushort)Math.Min(slack, ushort.MaxValue));
            }
        }

        return room[..count];
    }

    private readonly record struct Candidate(int Tag, ushort Column, ushort Slack);
}
