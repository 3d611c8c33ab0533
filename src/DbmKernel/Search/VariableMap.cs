using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>
/// Gives a shop's vertices their numeric variables in the engine. The anchor is the constant 0, and vertices that lie a
/// fixed time apart share a variable.
/// </summary>
internal sealed class VariableMap
{
    /// <summary>The variable of a vertex that has none: a switch, or a gap.</summary>
    private const int None = -1;

    private readonly int[] _variables;
    private readonly long[] _offsets;

    /// <param name="shop">The shop.</param>
    /// <param name="part">
    /// What is searched. Where it must name rows, the ties between vertices stay rows of their own.
    /// </param>
    /// <param name="isSwitch">By vertex.</param>
    /// <param name="windows">
    /// By variable of the shop, if they are known: each one's window under the plain rows.
    /// </param>
    /// <param name="horizon">Some best solution lies this near to 0, or else it is <see cref="Ticks.NoMax"/>.</param>
    public VariableMap(Shop shop, Subproblem part, bool[] isSwitch, Window[]? windows, long horizon)
    {
        _variables = new int[shop.VertexCount];
        _offsets = new long[shop.VertexCount];
        Vertices = [part.Anchor];
        int NodeOf(int vertex) => part.NamesRows ? vertex : shop.Groups.NodeOf(vertex);
        for (int vertex = 0; vertex < _variables.Length; vertex++)
        {
            Window window = vertex == 0 ? default : windows?[vertex - 1] ?? default;
            if (isSwitch[vertex] || shop.Table.View[vertex].IsGap)
            {
                _variables[vertex] = None;
            }
            else if (
                !part.NamesRows
                && window is { Min: long only }
                && only == window.Max
                && Math.Abs(only) <= Limits.MaxConstant
            )
            {
                _offsets[vertex] = only;
            }
            else if (vertex != part.Anchor && NodeOf(vertex) == vertex)
            {
                AreAllBoundedBelow &= window.Min is not null || horizon != Ticks.NoMax;
                window = part.NamesRows ? default : window;
                _variables[vertex] = Trail.AddVariable(
                    window.Min ?? -horizon,
                    Math.Min(window.Max ?? horizon, Math.Max(horizon, window.Min ?? 0))
                );
                Vertices.Add(vertex);
            }
        }

        for (int vertex = 1; vertex < _variables.Length; vertex++)
        {
            if (NodeOf(vertex) is int node && node != vertex)
            {
                (_variables[vertex], _offsets[vertex]) = (
                    _variables[node],
                    _offsets[node] + shop.Groups.OffsetOf(vertex)
                );
            }
        }
    }

    public Trail Trail { get; } = new();

    /// <summary>By numeric variable.</summary>
    public List<int> Vertices { get; }

    public bool AreAllBoundedBelow { get; } = true;

    /// <summary>A vertex is its variable plus its offset.</summary>
    public (int Variable, long Offset) this[int vertex] => (_variables[vertex], _offsets[vertex]);

    /// <summary>The edge on the side of a row that a tag's lowest bit names, or null if that side is open.</summary>
    public Edge? EdgeOf(in Row row, int tag)
    {
        (int tail, int head, long length) = row.ArcOf(tag);
        return length == Ticks.NoMax
            ? null
            : new Edge(_variables[tail], _variables[head], length + _offsets[tail] - _offsets[head], Literal.True);
    }

    /// <summary>By variable, from values by vertex.</summary>
    public long[] ToVariables(long[] values) => [.. Vertices.Select(vertex => values[vertex] - values[Vertices[0]])];

    /// <summary>By vertex, from values by variable.</summary>
    public long[] ToVertices(long[] values)
    {
        long origin = values[_variables[0]];
        return
        [
            .. _variables.Select(
                (variable, vertex) => variable == None ? 0 : Ticks.Result(values[variable] + _offsets[vertex] - origin)
            ),
        ];
    }
}
