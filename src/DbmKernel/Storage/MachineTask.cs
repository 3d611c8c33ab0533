using DbmKernel.Support;

namespace DbmKernel.Storage;

/// <summary>A stretch of a machine's time, which starts a fixed offset after a variable.</summary>
/// <param name="Vertex">The variable.</param>
/// <param name="Offset">The time from the variable to the start.</param>
/// <param name="Duration">The time from the start to the end.</param>
/// <param name="Row">The empty row that gives it an id. Under an order, that row has it follow the task before.</param>
internal readonly record struct MachineTask(int Vertex, long Offset, long Duration, int Row)
{
    public Row Before(in MachineTask other) => new(Vertex, other.Vertex, Offset + Duration - other.Offset, Ticks.NoMax);

    /// <summary>Takes values that are indexed by variable, without the origin.</summary>
    public Int128 StartAt(ReadOnlySpan<long> values) => (Vertex == 0 ? Int128.Zero : values[Vertex - 1]) + Offset;

    /// <summary>The indexes of tasks by start and, where that is the same, by end.</summary>
    public static int[] Queue(ReadOnlySpan<MachineTask> tasks, ReadOnlySpan<long> values)
    {
        var keys = new Key[tasks.Length];
        for (int index = 0; index < keys.Length; index++)
        {
            keys[index] = new Key(tasks[index].StartAt(values), tasks[index].Duration, index);
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys, key => key.Index);
    }

    private readonly record struct Key(Int128 Start, long Duration, int Index) : IComparable<Key>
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
