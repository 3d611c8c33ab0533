using System.Text;
using System.Text.RegularExpressions;
using DbmKernel.Formats.Numbers;

namespace DbmKernel.Formats.Tables;

/// <summary>What a column holds.</summary>
internal enum Column
{
    Unknown,
    Remark,
    From,
    To,
    Min,
    Max,
    Id,
    Name,
    Duration,
    Predecessors,
    Successors,
    LinkType,
    Lag,

    /// <summary>An id that counts only where no column is an <see cref="Id"/>.</summary>
    OtherId,
    UniqueId,
    UniqueIdPredecessors,
    Wbs,
    WbsPredecessors,
    OutlineNumber,
    OutlineLevel,
    Parent,
    Active,
    Milestone,
    Mode,
    Calendar,
    Start,
    Finish,
    EarliestStart,
    LatestStart,
    EarliestFinish,
    LatestFinish,
    ConstraintType,
    ConstraintDate,
}

/// <summary>The words that people put over columns. Case, spaces and punctuation do not count.</summary>
internal static partial class Headings
{
    /// <summary>What the writer puts, in the order of <see cref="Column"/>.</summary>
    public static readonly string[] Own = ["from", "to", "min", "max"];

    private const int LongestHeading = 24;

    private const string Remarks =
        " note comment comments remark remarks description details costs budget price owner assignee assignees "
        + "assignedto responsible coordinator manager contact department priority color colour taskcolor weblink url "
        + "tags label labels category indicators guid ";

    private static readonly string[] Fillers =
    [
        "event",
        "node",
        "task",
        "activity",
        "name",
        "id",
        "lag",
        "gap",
        "bound",
        "time",
        "start",
        "date",
        "duration",
        "delay",
        "separation",
    ];

    public static Column InConstraintTable(string word) =>
        word switch
        {
            "from" or "source" or "src" or "predecessor" or "pred" or "tail" or "origin" or "start" => Column.From,
            "to" or "target" or "destination" or "dest" or "dst" or "successor" or "succ" or "head" or "end" =>
                Column.To,
            "min" or "minimum" or "lower" or "low" or "lo" or "lb" or "lag" or "earliest" or "atleast" or "notbefore" =>
                Column.Min,
            "max"
            or "maximum"
            or "upper"
            or "high"
            or "hi"
            or "ub"
            or "latest"
            or "atmost"
            or "notafter"
            or "deadline" => Column.Max,
            "name" or "event" or "variable" or "task" or "activity" or "node" => Column.Name,
            "note"
            or "notes"
            or "comment"
            or "comments"
            or "remark"
            or "remarks"
            or "description"
            or "id"
            or "value"
            or "" => Column.Remark,
            _ => OfCompound(word),
        };

    /// <summary>Whether a column plainly has no bearing on time.</summary>
    public static bool IsRemark(string word) =>
        Remarks.Contains($" {WithoutNumber(word)} ", StringComparison.Ordinal)
        || word.EndsWith("cost", StringComparison.Ordinal)
        || word.EndsWith("notes", StringComparison.Ordinal);

    /// <summary>The word of a heading such as <c>Predecessor 2</c>.</summary>
    public static string WithoutNumber(string word) => word.AsSpan().TrimEnd("0123456789").ToString();

    /// <summary>
    /// A heading's word, and what stands in brackets after it or names a unit there: <c>Lag (days)</c>,
    /// <c>lag_days</c>.
    /// </summary>
    public static (string Word, string? Unit) Split(string heading)
    {
        heading = heading.Replace('（', '(').Replace('）', ')').Replace('［', '[').Replace('］', ']');
        if (!heading.AsSpan().ContainsAny(' ', '_') && !heading.AsSpan().ContainsAny('(', '['))
        {
            return (heading == "#" ? heading : Letters(heading), null);
        }

        Match match = WithUnit().Match(heading);
        string unit = match.Groups["unit"].Value;
        bool isBracketed = match.Groups["open"].Success;
        bool namesUnit = unit is not ("min" or "Min" or "MIN") && TimeUnits.IsUnit(unit);
        if (match.Success && (isBracketed || namesUnit))
        {
            return (Letters(match.Groups["word"].Value), unit);
        }

        return (Letters(heading), null);
    }

    /// <summary>A text's letters and digits, in lower case.</summary>
    public static string Letters(string text)
    {
        var letters = new StringBuilder();
        foreach (char character in text)
        {
            letters.Append(char.ToLowerInvariant(character), char.IsLetterOrDigit(character) ? 1 : 0);
        }

        return letters.ToString();
    }

    [GeneratedRegex(
        @"^(?<word>.+?)(\s*(?<open>[(\[])\s*(in )?(?<unit>[^()\[\]]*?)\s*[)\]]|[_ ](in )?(?<unit>\p{L}+))$"
    )]
    private static partial Regex WithUnit();

    /// <summary>
    /// A heading such as <c>source node</c>, <c>max lag</c> or <c>lag max</c> means what its telling word does.
    /// </summary>
    private static Column OfCompound(string word)
    {
        foreach (string filler in Fillers)
        {
            bool isAtEnd = word.EndsWith(filler, StringComparison.Ordinal);
            if (word.Length > filler.Length && (isAtEnd || word.StartsWith(filler, StringComparison.Ordinal)))
            {
                string rest = isAtEnd ? word[..^filler.Length] : word[filler.Length..];
                Column column =
                    rest is "start" or "end" || word.Length > LongestHeading ? Column.Unknown : InConstraintTable(rest);
                if (column > Column.Remark)
                {
                    return column;
                }
            }
        }

        return Column.Unknown;
    }
}
