using System.Runtime.CompilerServices;
using DbmKernel.Zones;

namespace DbmKernel;

// The abstractions that make a search finite. Both are sound only for automata whose guards bound single clocks.
public sealed partial class Zone
{
    /// <summary>Forgets each bound past the greatest constant that a clock is compared with.</summary>
    /// <param name="maximum">Those constants, by clock, with a negative one for none. Entry 0 is not used.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Extrapolate(ReadOnlySpan<int> maximum)
    {
        RequireEntries(maximum.Length, nameof(maximum));
        BeginClosure();
        EndClosure(_kernel.Extrapolate(ref Lanes, maximum));
    }

    /// <summary>Applies Extra+ LU (Behrmann, Bouyer, Larsen and Pelánek 2006), which forgets more.</summary>
    /// <param name="lower">
    /// By clock: the greatest c in a guard <c>x &gt; c</c> or <c>x &gt;= c</c>, or a negative number for none. Entry 0
    /// is not used.
    /// </param>
    /// <param name="upper">The same for <c>x &lt; c</c> and <c>x &lt;= c</c>, in guards and invariants.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Extrapolate(ReadOnlySpan<int> lower, ReadOnlySpan<int> upper)
    {
        RequireLimits(lower, upper);
        BeginClosure();
        EndClosure(_kernel.Extrapolate(ref Lanes, lower, upper));
    }

    /// <summary>
    /// Whether each point of another is simulated by one of its own: inclusion under aLU (Herbreteau, Srivathsan and
    /// Walukiewicz 2012). A search that uses this needs no extrapolation.
    /// </summary>
    /// <param name="other">The zone that may be covered.</param>
    /// <param name="lower">As for <see cref="Extrapolate(ReadOnlySpan{int}, ReadOnlySpan{int})"/>.</param>
    /// <param name="upper">The same.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Includes(Zone other, ReadOnlySpan<int> lower, ReadOnlySpan<int> upper)
    {
        RequireClocks(other, Clocks);
        RequireLimits(lower, upper);
        bool isWide = IsWide || other.IsWide;
        return (IsWide ? _kernel : other._kernel).Includes(
            ref LanesAs(isWide),
            ref other.LanesAs(isWide),
            lower,
            upper
        );
    }

    /// <summary>A closure finds simple paths, and so can be refused only if the longest might pass the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void BeginClosure()
    {
        if (SizeOfPath(legs: Clocks + 1, code: 0) > CodeLanes<int>.Limit)
        {
            BackUpUnlessPathsFit(legs: Clocks + 1, code: 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndClosure(Closing closing)
    {
        if (closing != Closing.NoLarger)
        {
            EndRiskyChange(closing);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void RequireLimits(ReadOnlySpan<int> lower, ReadOnlySpan<int> upper)
    {
        RequireEntries(lower.Length, nameof(lower));
        RequireEntries(upper.Length, nameof(upper));
    }
}
