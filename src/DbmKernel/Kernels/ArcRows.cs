using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Kernels.Lanes;

namespace DbmKernel.Kernels;

/// <summary>
/// A matrix with its arcs listed by row, and the step of a sweep: a row takes in the rows that its arcs lead to. An arc
/// whose row already holds a shorter way to its head adds nothing, and is dropped.
/// </summary>
/// <param name="matrix">The lanes.</param>
/// <param name="stride">From one row to the next.</param>
/// <param name="size">The number of vertices.</param>
/// <param name="steps">Room for a row's worth of arcs that are due, and then for all the arcs.</param>
/// <param name="states">Room for one for each row.</param>
internal unsafe struct ArcRows<TOps, TVector, T>(
    T* matrix,
    nint stride,
    int size,
    ArcRows<TOps, TVector, T>.Step* steps,
    ArcRows<TOps, TVector, T>.State* states
)
    where TOps : IVectorOps<TVector, T>
    where TVector : unmanaged
    where T : unmanaged, IBinaryInteger<T>
{
    // From this many arcs on, most are likely implied, and where rows are long it pays to take them one by one.
    private const int ManyArcs = 10;
    private const int LongRowVectors = 8;

    // Once an arc strikes off less than this share of the others, the rest are taken together.
    private const int FewStruck = 16;

    private readonly Step* _arcs = steps + size;
    private int _clock;

    /// <summary>How many rows have been taken in.</summary>
    public long Combined { get; private set; }

    /// <summary>
    /// Lists each row's arcs in rising order, but for those to the last vertex. False if there are too many.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly bool TryList(int mostArcs)
    {
        TVector caps = TOps.Broadcast(Lane<T>.Cap);
        Step* arcs = _arcs;
        int last = size - 1;
        int count = 0;
        for (int row = 0; row <= last; row++)
        {
            T* entries = matrix + (row * stride);
            int first = count;
            for (int column = 0; column <= last; column += TOps.Count)
            {
                for (
                    ulong finite = TOps.DifferingLanes(TOps.Load(entries + column), caps);
                    finite != 0;
                    finite &= finite - 1
                )
                {
                    int head = column + BitOperations.TrailingZeroCount(finite);
                    bool isKept = head != row & head != last;
                    arcs[count] = new Step(entries[head], head);
                    count += isKept ? 1 : 0;
                }
            }

            states[row] = new State
            {
                FirstArc = first,
                EndArc = count,
                Visited = -1,
            };
            // Rows that are mostly finite show a dense matrix long before the room runs out.
            if (count > mostArcs || (row == LaneLayout.Tile && count > row * size / 2))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A block reaches up to the earliest row that any of its rows has an arc to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int FirstRowOfBlock(int end)
    {
        int first = end - 1;
        for (int row = first; row >= first; row--)
        {
            if (states[row].FirstArc < states[row].EndArc)
            {
                first = Math.Min(first, _arcs[states[row].FirstArc].Head);
            }
        }

        return first;
    }

    /// <summary>The arcs of some rows that have not been visited.</summary>
    public readonly int ArcCount(int first, int end) => states[end - 1].EndArc - states[first].FirstArc;

    /// <summary>
    /// Combines a row with those of its heads, from a first one on, that have changed since its last visit. Tells
    /// whether that changed it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Visit(int row, int firstHead, int firstColumn)
    {
        State* rows = states;
        Step* due = steps;
        T* entries = matrix + (row * stride);
        Step* kept = _arcs + rows[row].FirstArc;
        Step* end = _arcs + rows[row].EndArc;
        int visited = rows[row].Visited;
        int count = 0;
        for (Step* arc = kept; arc < end; arc++)
        {
            Step step = *arc;
            int isKept = (entries[step.Head] == step.Length ? 1 : 0) & (step.Head >= firstHead ? 1 : 0);
            *kept = step;
            kept += isKept;
            due[count] = step;
            count += isKept & (rows[step.Head].Changed > visited ? 1 : 0);
        }

        rows[row].EndArc = (int)(kept - _arcs);
        rows[row].Visited = ++_clock;
        bool changed = false;
        int fewest = size - firstColumn >= LongRowVectors * TOps.Count ? ManyArcs : int.MaxValue;
        while (count >= fewest)
        {
            int before = count;
            changed |= CombineShortest(entries, firstColumn, ref count);
            bool isWorthGoingOn = before - count > before / FewStruck;
            fewest = isWorthGoingOn ? fewest : int.MaxValue;
        }

        Combined += count;
        changed |= count > 0 && Combine(entries, firstColumn, count);
        rows[row].Changed = changed ? _clock : rows[row].Changed;
        return changed;
    }

    /// <summary>Combines a row with one other, by the entry between them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void TakeIn(int row, int head)
    {
        T* entries = matrix + (row * stride);
        if (entries[head] != Lane<T>.Cap)
        {
            steps[0] = new Step(entries[head], head);
            Combine(entries, 0, 1);
        }
    }

    /// <summary>Takes the shortest of the arcs that are due, and strikes off those that it implies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool CombineShortest(T* row, int firstColumn, ref int count)
    {
        Step* due = steps;
        int all = count;
        int shortest = 0;
        T least = due[0].Length;
        for (int index = 1; index < all; index++)
        {
            if (due[index].Length < least)
            {
                shortest = index;
                least = due[index].Length;
            }
        }

        (due[0], due[shortest]) = (due[shortest], due[0]);
        bool changed = Combine(row, firstColumn, 1);
        int left = 0;
        for (int index = 1; index < all; index++)
        {
            Step step = due[index];
            due[left] = step;
            left += row[step.Head] == step.Length ? 1 : 0;
        }

        Combined++;
        count = left;
        return changed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly bool Combine(T* row, int firstColumn, int count)
    {
        nint rowLength = stride;
        Step* due = steps;
        Step* end = due + count;
        bool changed = false;
        for (int column = firstColumn & -(2 * TOps.Count); column < size; column += 2 * TOps.Count)
        {
            T* columns = matrix + column;
            TVector first = TOps.Load(row + column);
            TVector second = TOps.Load(row + column + TOps.Count);
            for (Step* step = due; step < end; step++)
            {
                TVector length = TOps.Broadcast(step->Length);
                T* source = columns + (step->Head * rowLength);
                first = TOps.Min(TOps.Add(length, TOps.Load(source)), first);
                second = TOps.Min(TOps.Add(length, TOps.Load(source + TOps.Count)), second);
            }

            bool firstIsSame = TOps.Equal(first, TOps.Load(row + column));
            bool secondIsSame = TOps.Equal(second, TOps.Load(row + column + TOps.Count));
            changed |= !(firstIsSame & secondIsSame);
            TOps.Store(row + column, first);
            TOps.Store(row + column + TOps.Count, second);
        }

        return changed;
    }

    internal readonly record struct Step(T Length, int Head);

    /// <summary>Visited and Changed are readings of the clock, which ticks once per visit.</summary>
    internal struct State
    {
        public int FirstArc;
        public int EndArc;
        public int Visited;
        public int Changed;
    }
}
