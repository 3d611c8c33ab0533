using System.Runtime.CompilerServices;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>The distances and parents that one search leaves. It clears in time for what that search touched.</summary>
internal abstract class SearchTree
{
    /// <summary>Both the distance of a vertex that was not reached, and a budget without limit.</summary>
    public const ulong Unreached = ulong.MaxValue;

    private ulong[] _distances = [];
    private (int Vertex, int Tag)[] _parents = [];
    private int[] _reached = [];
    private int[] _settled = [];
    private int _reachedCount;
    private int _settledCount;

    /// <summary>The vertices whose distance is final, nearest first.</summary>
    public ReadOnlySpan<int> Settled => _settled.AsSpan(0, _settledCount);

    protected ulong[] Distances => _distances;

    public ulong DistanceOf(int vertex) => _distances[vertex];

    /// <summary>The vertex before this one on its path from the start, and the arc between them.</summary>
    public (int Vertex, int Tag) ParentOf(int vertex) => _parents[vertex];

    /// <summary>Forgets the last search, and reaches the start of the next.</summary>
    [MethodImpl(Compile.Hot)]
    protected void Restart(int start, int vertexCount)
    {
        if (_distances.Length < vertexCount)
        {
            int old = _distances.Length;
            Growth.Ensure(ref _distances, vertexCount);
            _distances.AsSpan(old).Fill(Unreached);
            Growth.Ensure(ref _parents, _distances.Length);
            Growth.Ensure(ref _reached, _distances.Length);
            Growth.Ensure(ref _settled, _distances.Length);
        }

        foreach (int vertex in _reached.AsSpan(0, _reachedCount))
        {
            _distances[vertex] = Unreached;
        }

        _reachedCount = 0;
        _settledCount = 0;
        Reach(start, 0, start, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Reach(int vertex, ulong distance, int parent, int tag)
    {
        if (_distances[vertex] == Unreached)
        {
            _reached[_reachedCount++] = vertex;
        }

        _distances[vertex] = distance;
        _parents[vertex] = (parent, tag);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Settle(int vertex) => _settled[_settledCount++] = vertex;
}
