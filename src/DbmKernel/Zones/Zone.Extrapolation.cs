using System.Runtime.CompilerServices;
using DbmKernel.Zones;

namespace DbmKernel;

// The abstractions that make a search finite. Both are sound only for automata whose guards bound single clocks.
public sealed partial class Zone
{
    /// <summary>Forgets each bound past the greatest constant that a clock is compared with.</summary>
    /// <param name="maximum">Those constants, by clock, with a negative one for none. Entry 0 is not used.</param>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Extrapolate(ReadOnlySpan<int> maximum)
    {
        RequireEntries(maximum.Length, nameof(maximum));
        Span<int> rows = stackalloc int[Clocks + 1];
        Zone? backup = BackUpIfWide();
        Reclose(rows[..(IsWide ? Wide.Extrapolate(maximum, rows) : Narrow.Extrapolate(maximum, rows))], backup);
    }

    /// <summary>Applies Extra+ LU (Behrmann, Bouyer, Larsen and Pelánek 2006), which forgets more.</summary>
    /// <param name="lower">
    /// By clock: the greatest c in a guard <c>x &gt; c</c> or <c>x &gt;= c</c>, or a negative number for none. Entry 0
    /// is not used.
    /// </param>
    /// <param name="upper">The same for <c>x &lt; c</c> and <c>x &lt;= c</c>, in guards and invariants.</param>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Extrapolate(ReadOnlySpan<int> lower, ReadOnlySpan<int> upper)
    {
        RequireLimits(lower, upper);
        Span<int> rows = stackalloc int[Clocks + 1];
        Zone? backup = BackUpIfWide();
        int count = IsWide ? Wide.Extrapolate(lower, upper, rows) : Narrow.Extrapolate(lower, upper, rows);
        Reclose(rows[..count], backup);
    }

    /// <summary>
    /// Whether each point of another is simulated by one of its own: inclusion under aLU (Herbreteau, Srivathsan and
    /// Walukiewicz 2012). A search that uses this needs no extrapolation.
    /// </summary>
    /// <param name="other">The zone that may be covered.</param>
    /// <param name="lower">As for <see cref="Extrapolate(ReadOnlySpan{int}, ReadOnlySpan{int})"/>.</param>
    /// <param name="upper">The same.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Includes(Zone other, ReadOnlySpan<int> lower, ReadOnlySpan<int> upper)
    {
        RequireClocks(other, Clocks);
        RequireLimits(lower, upper);
        return IsWide || other.IsWide
            ? AsWide().Includes(other.AsWide(), lower, upper)
            : Narrow.Includes(other.Narrow, lower, upper);
    }

    internal void RequireLimits(ReadOnlySpan<int> lower, ReadOnlySpan<int> upper)
    {
        RequireEntries(lower.Length, nameof(lower));
        RequireEntries(upper.Length, nameof(upper));
    }

    /// <summary>No path over narrow codes can pass the wide limit, so a narrow zone needs no way back.</summary>
    private Zone? BackUpIfWide()
    {
        if (!IsWide)
        {
            return null;
        }

        CopyTo(Spare(ref _backup));
        return _backup;
    }

    /// <summary>
    /// A code that was not loosened is still the shortest path, so only the loosened rows can tighten.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reclose(ReadOnlySpan<int> rows, Zone? backup)
    {
        if (rows.IsEmpty || (!IsWide && Narrow.Close(rows) == Closing.Closed))
        {
            return;
        }

        Widen();
        if (Wide.Close(rows) != Closing.Closed)
        {
            backup!.CopyTo(this);
            RequireInRange(false);
        }
    }
}
