using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DbmKernel;

/// <summary>How a call may use the machine. No option changes a result.</summary>
public readonly record struct SolveOptions
{
    private readonly int _extraThreads;

    /// <summary>
    /// The most threads that work on a matrix at once; by default 1, the caller's. <see cref="Network"/> always uses
    /// one.
    /// </summary>
    public int Threads
    {
        get => _extraThreads + 1;
        init
        {
            if (value < 1)
            {
                throw new ArgumentOutOfRangeException(nameof(value), value, "At least one thread is needed.");
            }

            _extraThreads = value - 1;
        }
    }

    /// <summary>
    /// Hears what share of a matrix pass is done, from 0 to 1, on the caller's thread. It starts again if the pass
    /// changes method or needs wider lanes.
    /// </summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>
    /// Stops the call with an <see cref="OperationCanceledException"/>, leaving its arguments as they were.
    /// </summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>
    /// Lets tests run a kernel at another width than the best: 0, 512, or that of <see cref="Vector{T}"/>.
    /// </summary>
    internal int? ForcedVectorBits { get; init; }

    /// <summary>The small pass runs on <see cref="Vector{T}"/> alone, so a forced width means the tiled one.</summary>
    internal bool TakesSmallPass => Vector.IsHardwareAccelerated && ForcedVectorBits is null;

    internal int VectorBits => ForcedVectorBits ?? WidestVectorBits;

    private static int WidestVectorBits
    {
        get
        {
            if (Vector512.IsHardwareAccelerated)
            {
                return 512;
            }

            return Vector.IsHardwareAccelerated ? 8 * Vector<byte>.Count : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Report(double done)
    {
        CancellationToken.ThrowIfCancellationRequested();
        Progress?.Report(done);
    }
}
