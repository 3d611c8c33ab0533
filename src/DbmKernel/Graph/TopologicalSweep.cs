using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Graph;

/// <summary>
/// Bellman-Ford in the order that the minimum lags force, which Kahn's method (1962) finds on the way. When a maximum
/// lag raises a vertex that has been scanned, the earliest such vertex is scanned again before the order goes on. A
/// project's arcs are scanned about twice, on lists that take one pass to link.
/// </summary>
/// <remarks>Indices are checked as the lists are linked, and the search then follows pointers within them.</remarks>
internal unsafe ref struct TopologicalSweep
{
    /// <summary>Nothing bounds the rescans but this, and an infeasible system would never end.</summary>
    private const int MostScansOfARow = 8;

    private const int StackBytes = 4000;
    private const int NotScanned = int.MaxValue;

    private Node** _order;
    private ulong* _pending;
    private long _budget;

    /// <summary>Beyond this, linked lists miss the cache, or the components' order repays its cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Suits(int rows, int vertices) => rows <= 4096 || (vertices <= 16_384 && rows <= 6 * vertices);

    /// <summary>Raises heights until every row holds, or gives up.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    [SkipLocalsInit]
    public static bool TrySettle(ReadOnlySpan<Row> rows, Span<long> heights, bool latest)
    {
        int count = heights.Length;
        int words = (count >> 6) + 1;
        int bytes =
            (count * (sizeof(Node) + sizeof(Node*))) + (words * sizeof(ulong)) + (2 * rows.Length * sizeof(Edge));
        using Pooled<byte> pooled = bytes > StackBytes ? new(bytes) : default;
        fixed (byte* scratch = bytes > StackBytes ? pooled.Span : stackalloc byte[StackBytes])
        {
            var nodes = (Node*)scratch;
            var sweep = new TopologicalSweep { _pending = (ulong*)(nodes + count) };
            sweep._order = (Node**)(sweep._pending + words);
            sweep._budget = MostScansOfARow * rows.Length;
            new Span<ulong>(sweep._pending, words).Clear();
            for (int vertex = 0; vertex < heights.Length; vertex++)
            {
                nodes[vertex].Height = heights[vertex];
                nodes[vertex].First = null;
                nodes[vertex].Waiting = 0;
                nodes[vertex].Position = NotScanned;
            }

            Link(rows, new Span<Node>(nodes, count), (Edge*)(sweep._order + count), latest);
            bool isSettled = sweep.TryScanAll(nodes, count);
            for (int vertex = 0; vertex < heights.Length; vertex++)
            {
                heights[vertex] = nodes[vertex].Height;
            }

            return isSettled;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private static void Link(ReadOnlySpan<Row> rows, Span<Node> nodes, Edge* edge, bool latest)
    {
        foreach (ref readonly Row row in rows)
        {
            var from = (Node*)Unsafe.AsPointer(ref nodes[row.From]);
            var to = (Node*)Unsafe.AsPointer(ref nodes[row.To]);
            Node* tail = latest ? to : from;
            Node* head = latest ? from : to;
            if (row.HasMin)
            {
                Link(edge++, tail, head, row.Min);
            }

            if (row.HasMax)
            {
                Link(edge++, head, tail, -row.Max);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Link(Edge* edge, Node* tail, Node* head, long lag)
    {
        edge->Lag = lag;
        edge->Head = head;
        edge->Next = tail->First;
        tail->First = edge;
        head->Waiting += OneIfMinimum(lag);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int OneIfMinimum(long lag) => (int)(~lag >>> 63);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Node* Push(Node* node, Node* ready)
    {
        node->Waiting = -1;
        node->Below = ready;
        return node;
    }

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private bool TryScanAll(Node* nodes, int count)
    {
        Node* ready = null;
        nodes->Waiting = 0;
        for (Node* node = nodes + count - 1; node >= nodes; node--)
        {
            ready = node->Waiting == 0 ? Push(node, ready) : ready;
        }

        for (int position = 0; position < count; position++)
        {
            // Lags of 0 can form a cycle, at which the order goes on from any vertex.
            for (; ready == null; nodes++)
            {
                ready = nodes->Waiting > 0 ? Push(nodes, null) : null;
            }

            Node* node = ready;
            ready = node->Below;
            node->Position = position;
            _order[position] = node;
            long height = node->Height;
            if (!Heights.IsWithinLimit(height) && height != Heights.Unreached)
            {
                return false;
            }

            int firstPending = NotScanned;
            for (Edge* edge = node->First; edge != null; edge = edge->Next)
            {
                Node* head = edge->Head;
                if (height + edge->Lag > head->Height && height != Heights.Unreached)
                {
                    firstPending = Raise(head, height + edge->Lag, firstPending);
                }

                if ((head->Waiting -= OneIfMinimum(edge->Lag)) == 0)
                {
                    ready = Push(head, ready);
                }
            }

            if (firstPending != NotScanned && !TryRescan(firstPending, position))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The origin stands first, and to have raised it shows that the system is infeasible.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private bool TryRescan(int position, int last)
    {
        long budget = _budget;
        int word = position >> 6;
        while (word <= last >> 6)
        {
            if (_pending[word] == 0)
            {
                word++;
                continue;
            }

            position = (word << 6) + BitOperations.TrailingZeroCount(_pending[word]);
            _pending[word] &= _pending[word] - 1;
            long height = _order[position]->Height;
            if (position == 0 || budget < 0 || !Heights.IsWithinLimit(height))
            {
                return false;
            }

            for (Edge* edge = _order[position]->First; edge != null; edge = edge->Next, budget--)
            {
                if (height + edge->Lag > edge->Head->Height)
                {
                    position = Raise(edge->Head, height + edge->Lag, position);
                }
            }

            word = position >> 6;
        }

        _budget = budget;
        return true;
    }

    /// <summary>Gives the least position that is to be scanned again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Raise(Node* node, long height, int firstPending)
    {
        node->Height = height;
        if (node->Position == NotScanned)
        {
            return firstPending;
        }

        _pending[node->Position >> 6] |= 1UL << node->Position;
        return Math.Min(node->Position, firstPending);
    }

    private struct Node
    {
        public long Height;
        public Edge* First;

        /// <summary>The next on the stack of those that are ready to be scanned.</summary>
        public Node* Below;

        /// <summary>How many minimum lags it still waits for. It is negative once the vertex is ready.</summary>
        public int Waiting;

        public int Position;
    }

    /// <summary>The head must stand at least the lag above the vertex whose list this is in.</summary>
    private struct Edge
    {
        public long Lag;
        public Node* Head;
        public Edge* Next;
    }
}
