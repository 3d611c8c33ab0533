using System.Runtime.InteropServices;

namespace DbmKernel.Host;

/// <summary>One kind of call, through the public API alone.</summary>
internal sealed class Work
{
    private readonly ConstraintSystem _system = new();
    private readonly Variable[] _vertices;
    private readonly Constraint[] _edits;
    private Network? _network;
    private DistanceMatrix? _matrix;
    private Elimination? _elimination;
    private long _accepted;

    public Work(string kind, string systemPath, string editsPath)
    {
        ReadOnlySpan<long> numbers = Read(systemPath);
        _vertices =
        [
            Variable.Origin,
            .. Enumerable.Range(1, (int)numbers[0] - 1).Select(_ => _system.AddVariable("x")),
        ];
        Array.ForEach(ConstraintsOf(numbers), constraint => _system.Add(constraint));
        _edits = ConstraintsOf(Read(editsPath));
        _network = kind == "edits" ? Network.Solve(_system).Value : null;
        Prepare = kind == "first-edits" ? Solve : () => { };
        Call = kind switch
        {
            "solve" => Solve,
            "edits" or "first-edits" => EditAll,
            "close" => Close,
            _ => Eliminate,
        };
    }

    /// <summary>Comes before each call, and is not timed.</summary>
    public Action Prepare { get; }

    public Action Call { get; }

    public long Checksum()
    {
        long values = _network?.Values.ToArray().Sum() ?? 0;
        long distances = _matrix is null
            ? 0
            : _vertices.Sum(from => _vertices.Sum(to => _matrix.RangeOf(to - from).Max ?? 1));
        long middles = _elimination?.Choose(Choice.Middle).Values.ToArray().Sum() ?? 0;
        return _accepted + values + distances + middles;
    }

    private static ReadOnlySpan<long> Read(string path) => MemoryMarshal.Cast<byte, long>(File.ReadAllBytes(path));

    private Constraint[] ConstraintsOf(ReadOnlySpan<long> numbers)
    {
        var constraints = new Constraint[numbers[1]];
        for (int index = 0; index < constraints.Length; index++)
        {
            ReadOnlySpan<long> arc = numbers.Slice(2 + (3 * index), 3);
            constraints[index] = _vertices[arc[1]] - _vertices[arc[0]] <= arc[2];
        }

        return constraints;
    }

    private void Solve() => _network = Network.Solve(_system).Value;

    private void Close() =>
        _matrix = (_matrix is null ? DistanceMatrix.Close(_system) : DistanceMatrix.CloseInto(_system, _matrix)).Value;

    private void Eliminate() => _elimination = Elimination.Run(_system).Value;

    /// <summary>The checksum says which edits were accepted.</summary>
    private void EditAll()
    {
        _accepted = 0;
        for (int index = 0; index < _edits.Length; index++)
        {
            _accepted += AddAndRollBack(_edits[index]) ? index + 1 : 0;
        }
    }

    private bool AddAndRollBack(Constraint edit)
    {
        Checkpoint before = _network!.Checkpoint();
        bool fits = _network.TryAdd(edit, out _);
        _network.Rollback(before);
        return fits;
    }
}
