using System.Runtime.InteropServices;

namespace DbmKernel.Storage;

/// <summary>Tasks of which no two may overlap. It stands for a clause on each pair, and stores none.</summary>
/// <param name="name">Its name, which no other machine of the system has.</param>
/// <param name="separation">Set for a point on routes: how long each passing object holds it.</param>
internal sealed class Machine(string name, long? separation = null)
{
    private readonly List<MachineTask> _tasks = [];

    public string Name => name;

    public long? Separation => separation;

    public ReadOnlySpan<MachineTask> Tasks => CollectionsMarshal.AsSpan(_tasks);

    public long PairCount => (long)_tasks.Count * (_tasks.Count - 1) / 2;

    public void Add(in MachineTask task) => _tasks.Add(task);

    /// <summary>The clauses that it stands for.</summary>
    public IEnumerable<Row[]> Clauses() =>
        _tasks.SelectMany(
            (one, index) => _tasks.Skip(index + 1).Select(other => new[] { one.Before(other), other.Before(one) })
        );

    /// <summary>Each task that starts while another holds the machine, with that one. Both are indexes.</summary>
    public List<(int Holder, int Intruder)> Overlaps(ReadOnlySpan<long> values)
    {
        List<(int, int)> overlaps = [];
        int holder = 0;
        Int128 freeAt = Int128.MinValue;
        foreach (int index in MachineTask.Queue(Tasks, values))
        {
            Int128 start = _tasks[index].StartAt(values);
            if (start < freeAt)
            {
                overlaps.Add((holder, index));
            }

            if (start + _tasks[index].Duration > freeAt)
            {
                holder = index;
                freeAt = start + _tasks[index].Duration;
            }
        }

        return overlaps;
    }

    /// <summary>Says what a task asks, as a <c>.dbm</c> file would.</summary>
    public string Describe(in MachineTask task, string variable) =>
        separation is null
            ? FormattableString.Invariant($"machine {name}: {variable} for {task.Duration}")
            : FormattableString.Invariant($"route {variable}: passes {name} after {task.Offset}");
}
