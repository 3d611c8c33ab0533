using DbmKernel.Support;

namespace DbmKernel.Storage;

/// <summary>An amount of a resource for a stretch of time, which starts a fixed offset after a variable.</summary>
/// <param name="Vertex">The variable.</param>
/// <param name="Offset">The time from the variable to the start.</param>
/// <param name="Duration">The time from the start to the end.</param>
/// <param name="Row">The empty row that gives it an id. Under an order, that row has it follow another.</param>
/// <param name="Amount">How much of the resource it takes.</param>
/// <param name="Mode">The mode that the variable's activity must run in for it to count.</param>
internal readonly record struct Usage(int Vertex, long Offset, long Duration, int Row, long Amount = 1, int Mode = 0)
{
    public Row Before(in Usage other, long gap = 0) =>
        new(Vertex, other.Vertex, Offset + Duration + gap - other.Offset, Ticks.NoMax);

    /// <summary>Takes values that are indexed by variable, without the origin.</summary>
    public Int128 StartAt(ReadOnlySpan<long> values) => (Vertex == 0 ? Int128.Zero : values[Vertex - 1]) + Offset;

    /// <summary>The indexes of the usages that count, by start and, where that is the same, by end.</summary>
    /// <param name="tasks">The usages.</param>
    /// <param name="values">By variable.</param>
    /// <param name="modes">By vertex. If there are none, every usage counts.</param>
    public static int[] Queue(ReadOnlySpan<Usage> tasks, ReadOnlySpan<long> values, ReadOnlySpan<int> modes = default)
    {
        var keys = new Key[tasks.Length];
        int count = 0;
        for (int index = 0; index < keys.Length; index++)
        {
            ref readonly Usage task = ref tasks[index];
            if (modes.IsEmpty || modes[task.Vertex] == task.Mode)
            {
                // Values and offsets are small enough that their sum fits.
                keys[count++] = new Key(
                    (task.Vertex == 0 ? 0 : values[task.Vertex - 1]) + task.Offset,
                    task.Duration,
                    index
                );
            }
        }

        keys.AsSpan(0, count).Sort();
        int[] queue = new int[count];
        for (int place = 0; place < count; place++)
        {
            queue[place] = keys[place].Index;
        }

        return queue;
    }

    private readonly record struct Key(long Start, long Duration, int Index) : IComparable<Key>
    {
        public int CompareTo(Key other)
        {
            if (Start != other.Start)
            {
                return Start.CompareTo(other.Start);
            }

            return Duration != other.Duration ? Duration.CompareTo(other.Duration) : Index - other.Index;
        }
    }
}
