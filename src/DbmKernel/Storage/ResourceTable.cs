using System.Runtime.InteropServices;

namespace DbmKernel.Storage;

/// <summary>
/// A resource and its usages. It stands for the clauses that keep them within its capacity, and stores none.
/// </summary>
/// <param name="name">Its name, which no other resource of the system has.</param>
/// <param name="separation">Set for a point on routes: how long each passing object holds it.</param>
internal sealed class ResourceTable(string name, long? separation = null)
{
    private readonly List<Usage> _tasks = [];

    public string Name => name;

    public long? Separation => separation;

    public Capacity Capacity { get; set; } = Capacity.One;

    public SetupTimes? Setups { get; set; }

    /// <summary>Whether even a task that takes no time must not fall inside another, as on a stated machine.</summary>
    public bool HoldsInstants { get; init; } = true;

    public Span<Usage> Tasks => CollectionsMarshal.AsSpan(_tasks);

    public long PairCount => (long)_tasks.Count * (_tasks.Count - 1) / 2;

    /// <summary>Whether it does one thing at a time, so that its tasks form a queue.</summary>
    public bool IsUnary => Capacity.Greatest == 1;

    /// <summary>Whether its load must be compared with its capacity, since a queue does not say it all.</summary>
    public bool IsCumulative => !IsUnary || !Capacity.IsConstant;

    /// <summary>False if its tasks fit wherever they lie.</summary>
    public bool CanBind =>
        PairCount > 0 || (_tasks is [Usage only] && (!Capacity.IsConstant || only.Amount > Capacity.Greatest));

    public void Add(in Usage task) => _tasks.Add(task);

    /// <summary>Gives those that it took out.</summary>
    public List<Usage> RemoveAll(Predicate<Usage> match)
    {
        List<Usage> removed = _tasks.FindAll(match);
        if (removed.Count > 0)
        {
            _tasks.RemoveAll(match);
        }

        return removed;
    }

    /// <summary>The usage that has a row, in time that grows with their number.</summary>
    public ref Usage UsageAt(int row) => ref Tasks[_tasks.FindIndex(usage => usage.Row == row)];

    /// <summary>Whether a usage takes anything of it.</summary>
    public bool IsHeldBy(in Usage task) => task.Duration > 0 || HoldsInstants || Setups is { HoldsForAllPairs: true };

    /// <summary>The same resource, with no usages yet.</summary>
    public ResourceTable Emptied() =>
        new(name, separation)
        {
            Capacity = Capacity,
            Setups = Setups,
            HoldsInstants = HoldsInstants,
        };

    /// <summary>The clauses that a plain machine stands for.</summary>
    public IEnumerable<Row[]> Clauses() =>
        _tasks.SelectMany(
            (one, index) => _tasks.Skip(index + 1).Select(other => new[] { one.Before(other), other.Before(one) })
        );

    /// <summary>Each task that starts while another holds a plain machine, with that one. Both are indexes.</summary>
    public List<(int Holder, int Intruder)> Overlaps(ReadOnlySpan<long> values)
    {
        List<(int, int)> overlaps = [];
        int holder = 0;
        Int128 freeAt = Int128.MinValue;
        foreach (int index in Usage.Queue(Tasks, values))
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
    public string Describe(in Usage task, string variable) =>
        (separation, HoldsInstants) switch
        {
            (not null, _) => FormattableString.Invariant($"route {variable}: passes {name} after {task.Offset}"),
            (_, true) => FormattableString.Invariant($"machine {name}: {variable} for {task.Duration}"),
            _ => FormattableString.Invariant($"{variable} uses {task.Amount} {name} for {task.Duration}"),
        };
}
