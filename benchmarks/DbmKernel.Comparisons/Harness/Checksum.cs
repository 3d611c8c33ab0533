using DbmKernel.Reference;

namespace DbmKernel.Comparisons.Harness;

/// <summary>Answers boiled down to one number, as the native peers make it.</summary>
internal static class Checksum
{
    /// <summary>The sum of the finite entries, plus one for each that is infinite.</summary>
    public static long Of(IEnumerable<long?> entries) =>
        entries.Aggregate(0L, (sum, entry) => unchecked(sum + (entry ?? 1)));

    public static long? Of(Int128[][]? matrix) =>
        matrix is null ? null : Of(matrix.SelectMany(row => row).Select(Textbook.Finite));

    public static long? Of(Outcome<DistanceMatrix> outcome) => Of(outcome.Value, unit: 1);

    public static long? Of(DistanceMatrix matrix, long unit)
    {
        Variable[] all = [Variable.Origin, .. matrix.Variables];
        return Of(all.SelectMany(_ => all, (from, to) => matrix.RangeOf(to - from).Max / unit));
    }

    /// <summary>The sum of the earliest values, or -1 for a conflict.</summary>
    public static long? Of(Outcome<Network> outcome) => outcome.IsFeasible ? outcome.Value.Values.ToArray().Sum() : -1;
}
