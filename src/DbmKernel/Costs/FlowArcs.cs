using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Costs;

/// <summary>An arc, turned so that it can carry more in the direction in which it points.</summary>
internal record struct FlowArc<T>(int Tail, int Head, T Cost)
    where T : unmanaged, IBinaryInteger<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T SlackUnder(ReadOnlySpan<T> values) => Cost + values[Tail] - values[Head];
}

/// <summary>
/// A flow problem's arcs, on pooled memory: the hard ones and then the preferences'. An arc that is full is turned
/// round, so one test tells of any arc outside the tree whether more flow along it would pay.
/// </summary>
internal sealed class FlowArcs<T> : IDisposable
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly FlowProblem _problem;
    private readonly Pooled<FlowArc<T>> _arcs;
    private readonly Pooled<int> _names;
    private readonly Pooled<int> _firstOfRow;
    private readonly Pooled<bool> _isTurned;
    private int _count;

    [MethodImpl(Compile.Hot)]
    public FlowArcs(FlowProblem problem)
    {
        int rows = problem.Wishes.Length + problem.View.Rows.Length;
        _problem = problem;
        _arcs = new(2 * (rows + problem.View.Rows.Length));
        _names = new(_arcs.Span.Length);
        _firstOfRow = new(rows);
        ulong magnitudes = 0;
        HardCount = Append(problem.View.Rows, 0, problem.Wishes.Length, nameMask: 0, ref magnitudes);
        _count = Append(problem.Wishes, HardCount, firstRow: 0, nameMask: -1, ref magnitudes);
        Longest = magnitudes;
        _isTurned = new(2 * problem.Wishes.Length);
        _isTurned.Span.Clear();
    }

    public Span<FlowArc<T>> All => _arcs.Span[.._count];

    public int HardCount { get; }

    /// <summary>By a preference's tag.</summary>
    public ReadOnlySpan<bool> Turned => _isTurned.Span;

    /// <summary>No cost is greater than this in magnitude.</summary>
    public ulong Longest { get; }

    public int NameOf(int arc) => _names.Span[arc];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long CapacityOf(int arc) => _problem.CapacityOf(NameOf(arc));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsTurned(int arc) => NameOf(arc) < 0 && _isTurned.Span[~NameOf(arc)];

    /// <summary>Lists a hard arc once more, at the end. There is room to do so once for each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Repeat(int arc)
    {
        _names.Span[_count] = NameOf(arc);
        _arcs.Span[_count++] = _arcs.Span[arc];
    }

    /// <summary>The arc of a name, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int name)
    {
        int row = name < 0 ? ~name >> 1 : _problem.Wishes.Length + (name >> 1);
        if (row >= (name < 0 ? _problem.Wishes.Length : _firstOfRow.Span.Length))
        {
            return -1;
        }

        int first = _firstOfRow.Span[row];
        int found = _names.Span[first..Math.Min(_count, first + 2)].IndexOf(name);
        return found < 0 ? -1 : first + found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Turn(int arc)
    {
        ref FlowArc<T> turned = ref All[arc];
        turned = new(turned.Head, turned.Tail, -turned.Cost);
        _isTurned.Span[~NameOf(arc)] ^= true;
    }

    public void Dispose()
    {
        _arcs.Dispose();
        _names.Dispose();
        _firstOfRow.Dispose();
        _isTurned.Dispose();
    }

    /// <summary>A side with no price is no arc.</summary>
    [MethodImpl(Compile.Hot)]
    private int Append(ReadOnlySpan<Row> rows, int count, int firstRow, int nameMask, ref ulong magnitudes)
    {
        Span<FlowArc<T>> arcs = _arcs.Span;
        Span<int> names = _names.Span;
        Span<int> firstOfRow = _firstOfRow.Span[firstRow..];
        long bits = 0;
        for (int index = 0; index < rows.Length; index++)
        {
            ref readonly Row row = ref rows[index];
            firstOfRow[index] = count;
            if (row.HasMax && (nameMask == 0 || _problem.CapacityOf(~(2 * index)) > 0))
            {
                names[count] = (2 * index) ^ nameMask;
                arcs[count++] = new(row.From, row.To, T.CreateTruncating(row.Max));
                bits |= row.Max ^ (row.Max >> 63);
            }

            if (row.HasMin && (nameMask == 0 || _problem.CapacityOf(~((2 * index) + 1)) > 0))
            {
                names[count] = ((2 * index) + 1) ^ nameMask;
                arcs[count++] = new(row.To, row.From, T.CreateTruncating(-row.Min));
                bits |= row.Min ^ (row.Min >> 63);
            }
        }

        magnitudes = Math.Max(magnitudes, (ulong)bits + 1);
        return count;
    }
}
