using DbmKernel.Storage;

namespace DbmKernel.Formats.Documents;

internal static class RowMerging
{
    /// <summary>The one row that says what two say, if they bound the same difference.</summary>
    public static Row? Merge(in Row one, in Row other)
    {
        if (one.From == other.From && one.To == other.To)
        {
            return one with { Min = Math.Max(one.Min, other.Min), Max = Math.Min(one.Max, other.Max) };
        }

        if (one.From == other.To && one.To == other.From)
        {
            return one with { Min = Math.Max(one.Min, -other.Max), Max = Math.Min(one.Max, -other.Min) };
        }

        return null;
    }
}
