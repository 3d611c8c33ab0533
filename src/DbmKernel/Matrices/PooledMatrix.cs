using DbmKernel.Support;

namespace DbmKernel.Matrices;

/// <summary>A scratch copy of a matrix, on lanes that are at least as wide.</summary>
internal readonly struct PooledMatrix : IDisposable
{
    private readonly Pooled<long> _storage;

    public PooledMatrix(in SquareMatrix source, int laneBytes)
    {
        _storage = new Pooled<long>(SquareMatrix.WordsFor(source.Size, laneBytes));
        var copy = new SquareMatrix(_storage.Words);
        copy.CopyFrom(source, laneBytes);
        Matrix = copy;
    }

    public SquareMatrix Matrix { get; }

    public void Dispose() => _storage.Dispose();
}
