namespace DbmKernel.Storage;

/// <summary>
/// The rows whose difference the world picks. Each runs from its start to its end, and they form a forest.
/// </summary>
internal sealed class UncertainRows
{
    private readonly Dictionary<int, int> _startOfEnd = [];
    private readonly HashSet<int> _starts = [];

    /// <summary>In rising order.</summary>
    public List<int> Indexes { get; } = [];

    public bool EndsAt(int vertex) => _startOfEnd.ContainsKey(vertex);

    public bool Contains(int index) => Indexes.BinarySearch(index) >= 0;

    /// <summary>Why a row cannot be an uncertain duration, or null if it can.</summary>
    public string? FaultOf(in Row row) =>
        row switch
        {
            { Min: < 0 } => "an uncertain duration needs a minimum of 0 or more",
            { HasMax: false } => "an uncertain duration needs a maximum",
            _ when row.Min > row.Max => "an uncertain duration's minimum is above its maximum",
            { To: 0 } => "an uncertain duration must end at an event",
            _ when EndsAt(row.To) => "two uncertain durations cannot end at one event",
            _ when Follows(row.From, row.To) => "an uncertain duration cannot start from its own end",
            _ => null,
        };

    public void Add(int index, in Row row)
    {
        Indexes.Add(index);
        _startOfEnd.Add(row.To, row.From);
        _starts.Add(row.From);
    }

    /// <summary>Forgets a row, if it is one of these.</summary>
    public void Remove(int index, in Row row)
    {
        if (Indexes.Remove(index))
        {
            _startOfEnd.Remove(row.To);
        }
    }

    private bool Follows(int vertex, int root)
    {
        while (_starts.Contains(root) && _startOfEnd.TryGetValue(vertex, out int start))
        {
            vertex = start;
        }

        return vertex == root;
    }
}
