using static System.FormattableString;

namespace DbmKernel.Zones;

/// <summary>The fewest constraints that define a zone (Larsen, Larsson, Pettersson and Yi 1997).</summary>
internal static class MinimalForm
{
    /// <summary>
    /// The pairs whose bounds are needed, apart from the clocks' floors of 0. Of clocks that lie a fixed time apart,
    /// the least stands for all, and each other one is tied to it both ways.
    /// </summary>
    public static IEnumerable<(int Left, int Right)> PairsOf(Zone zone)
    {
        int[] clocks = [.. Enumerable.Range(0, zone.Clocks + 1)];
        int[] leaderOf = Array.ConvertAll(clocks, clock =>
            clocks.Where(other => IsFixed(zone, clock, other)).MinBy(other => zone.CodeOf(other, clock))
        );
        int[] leaders = [.. leaderOf.Distinct()];
        bool IsImplied(int left, int right) =>
            zone.CodeOf(left, right) == Codes.Infinity
            || (left == 0 && zone.CodeOf(left, right) == Codes.Zero)
            || Array.Exists(leaders, via =>
                via != left && via != right && Through(zone, left, via, right) <= zone.CodeOf(left, right)
            );
        bool IsNeeded(int left, int right) =>
            leaderOf[left] == left && leaderOf[right] == right
                ? !IsImplied(left, right)
                : leaderOf[left] == right || leaderOf[right] == left;

        IEnumerable<(int Left, int Right)> pairs =
            from later in clocks
            from earlier in clocks.Take(later)
            from pair in new[] { (Left: earlier, Right: later), (Left: later, Right: earlier) }
            select pair;
        return pairs.Where(pair => IsNeeded(pair.Left, pair.Right));
    }

    public static string Write(Zone zone)
    {
        string[] parts = [.. PairsOf(zone).Select(pair => Write(zone, pair.Left, pair.Right)).Distinct()];
        return parts.Length == 0 ? "true" : string.Join(", ", parts);
    }

    private static string Write(Zone zone, int left, int right)
    {
        (int later, int earlier) = (Math.Max(left, right), Math.Min(left, right));
        string subject = earlier == 0 ? Invariant($"x{later}") : Invariant($"x{later} - x{earlier}");
        ClockBound bound = zone.BoundOf(left, right);
        if (IsFixed(zone, left, right))
        {
            return Invariant($"{subject} = {zone.BoundOf(later, earlier).Value}");
        }

        return left == later
            ? $"{subject} {bound}"
            : Invariant($"{subject} {(bound.IsStrict ? ">" : ">=")} {-bound.Value}");
    }

    private static bool IsFixed(Zone zone, int left, int right) => Through(zone, left, right, left) == Codes.Zero;

    private static int Through(Zone zone, int left, int via, int right) =>
        zone.CodeOf(left, via) == Codes.Infinity || zone.CodeOf(via, right) == Codes.Infinity
            ? Codes.Infinity
            : Codes.Add(zone.CodeOf(left, via), zone.CodeOf(via, right));
}
