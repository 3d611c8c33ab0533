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
}

/// <summary>The words that people put over columns. Case, spaces and punctuation do not count.</summary>
internal static partial class Headings
{
    /// <summary>What the writer puts, in the order of <see cref="Column"/>.</summary>
    public static readonly string[] Own = ["from", "to", "min", "max"];

    private const int LongestHeading = 24;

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

    public static Column InTaskTable(string word) =>
        word switch
        {
            "id" or "no" or "nr" or "number" or "row" or "taskid" or "activityid" or "taskno" or "tasknumber" or "#" =>
                Column.Id,
            "name" or "task" or "taskname" or "activity" or "activityname" or "title" => Column.Name,
            "duration" or "dur" or "taskduration" or "originalduration" or "plannedduration" => Column.Duration,
            "predecessors" or "predecessor" or "preds" or "pred" or "predecessorids" or "immediatepredecessors" =>
                Column.Predecessors,
            "dependson" or "dependencies" or "depends" or "after" => Column.Predecessors,
            _ => Column.Unknown,
        };

    /// <summary>
    /// A heading's word, and what stands in brackets after it or names a unit there: <c>Lag (days)</c>,
    /// <c>lag_days</c>.
    /// </summary>
    public static (string Word, string? Unit) Split(string heading)
    {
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

    private static string Letters(string text)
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
