using System.Runtime.CompilerServices;

namespace DbmKernel.Support;

/// <summary>How the scalar inner loops are compiled.</summary>
internal static class Compile
{
    /// <summary>
    /// Optimised at the first call, so that a host never runs them unoptimised while its runtime counts calls. A method
    /// so marked cannot be precompiled, so the build for the precompiled tool leaves the mark off.
    /// </summary>
#if PRECOMPILED
    public const MethodImplOptions Hot = default;
#else
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
#endif
}
