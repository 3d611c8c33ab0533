using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Execution;

/// <summary>
/// A network in normal form, with the arcs into each vertex. Each link gets a vertex of its own, its opening, at its
/// least duration after its start. The rows have the link end there, which is its best case. Its worst case is an arc
/// from its end to its opening, of minus its spread, and is left to the searches.
/// </summary>
internal sealed class LinkGraph : IDisposable
{
    private readonly Stnu _network;
    private readonly Pooled<Row> _rows;
    private readonly PooledGraph _given;
    private readonly (int Start, int End)[] _derivedInto;
    private Arc[] _derived = [];
    private int _derivedCount;

    /// <summary>Builds it with the origin moved to a given time.</summary>
    [MethodImpl(Compile.Hot)]
    public LinkGraph(Stnu network, long start)
    {
        _network = network;
        ReadOnlySpan<Row> source = network.Rows.Span;
        _rows = new Pooled<Row>(source.Length + LinkCount);
        Span<Row> rows = _rows.Span;
        for (int index = 0; index < source.Length; index++)
        {
            rows[index] =
                source[index].From == 0 || source[index].To == 0 ? Stnu.From(start, source[index]) : source[index];
        }

        for (int link = 0; link < LinkCount; link++)
        {
            Row row = rows[network.Links[link]];
            rows[network.Links[link]] = new Row(row.From, OpeningOf(link), row.Min, row.Min);
            rows[source.Length + link] = new Row(OpeningOf(link), row.To, 0, 0);
        }

        _given = PooledGraph.FromRows(rows, VertexCount, reversed: true);
        _derivedInto = new (int, int)[VertexCount];
    }

    public int LinkCount => _network.Links.Length;

    public int VertexCount => _network.VertexCount + LinkCount;

    public ReadOnlySpan<Row> Rows => _rows.Span;

    public int OpeningOf(int link) => _network.VertexCount + link;

    /// <summary>The link that opens at a vertex, or a negative number.</summary>
    public int LinkAt(int vertex) => vertex - _network.VertexCount;

    public int EndOf(int link) => RowOf(link).To;

    /// <summary>The row from a link's start to its opening.</summary>
    public Row LeadOf(int link) => Rows[_network.Links[link]];

    public long SpreadOf(int link) => RowOf(link).Max - RowOf(link).Min;

    /// <summary>The tag of the arc from a link's opening to its end.</summary>
    public int BestCaseOf(int link) => 2 * (_network.Rows.Length + link);

    /// <summary>The network's row that a given arc comes from.</summary>
    public int SourceOf(int tag) =>
        tag >> 1 < _network.Rows.Length ? tag >> 1 : _network.Links[(tag >> 1) - _network.Rows.Length];

    public ReadOnlySpan<Arc> GivenInto(int vertex) => _given.ArcsOf(vertex);

    public ReadOnlySpan<Arc> DerivedInto(int vertex) =>
        _derived.AsSpan(_derivedInto[vertex].Start.._derivedInto[vertex].End);

    /// <summary>Adds an arc. All those into one vertex must come one after the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Derive(int head, in Arc arc)
    {
        Growth.Ensure(ref _derived, _derivedCount + 1);
        int start = _derivedInto[head].End == 0 ? _derivedCount : _derivedInto[head].Start;
        _derived[_derivedCount++] = arc;
        _derivedInto[head] = (start, _derivedCount);
    }

    public void Dispose()
    {
        _given.Dispose();
        _rows.Dispose();
    }

    private Row RowOf(int link) => _network.Rows.Span[_network.Links[link]];
}
