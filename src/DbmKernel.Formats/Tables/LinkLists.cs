using System.Text.RegularExpressions;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Tables;

/// <summary>Splits a cell that lists predecessors or successors into its links.</summary>
/// <param name="columns">The table.</param>
/// <param name="keys">Every id and name.</param>
internal sealed partial class LinkLists(TaskColumns columns, HashSet<string> keys)
{
    private const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    /// <exception cref="ProblemFormatException">An entry names no task.</exception>
    public List<TaskLink> Read(Cell cell, int column)
    {
        string text = FormulaGuard.Remove(cell.Text).ToString();
        bool isJoined = columns.Table.JoinedLists.TryGetValue(cell.Offset, out ProblemFormatException? shifted);
        List<TaskLink> links = [];
        foreach (string entry in FindKey(text) is null ? Entries(text, cell.Offset) : [text])
        {
            links.AddRange(LinksIn(entry, cell.Offset) ?? throw shifted ?? NoSuchTask(cell, column, entry));
        }

        if (isJoined)
        {
            columns.Warn(
                cell.Offset,
                "this row has more cells than the header, and they are read as more predecessors: put the "
                    + "list in quotes"
            );
        }

        return links;
    }

    public ProblemFormatException NoSuchTask(Cell cell, int column, string entry) =>
        columns.Values.Error(
            cell,
            column,
            $"{Quoting.Excerpt(entry)} names no one task: expected an id or a name, then perhaps FS, "
                + "SS, FF or SF and a lag, as in 2SS+1 day"
        );

    [GeneratedRegex(@"^[0-9]+(?=\.0+$)")]
    private static partial Regex WholePart();

    [GeneratedRegex(@"([-+–]|[FS][FS] ) *[0-9]+$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex EndsInBareLag();

    [GeneratedRegex(@" *[&|] *| +and +| +")]
    private static partial Regex LooseSeparator();

    /// <summary>A program that holds ids as floating point writes 1 as 1.0, in one column or the other.</summary>
    private string? FindKey(string text)
    {
        if (keys.Contains(text))
        {
            return text;
        }

        if (text is not [>= '0' and <= '9', ..])
        {
            return null;
        }

        string other = WholePart().Match(text) is { Success: true } whole ? whole.Value : text + ".0";
        return keys.Contains(other) ? other : null;
    }

    private List<string> Entries(string text, int offset)
    {
        bool isBracketed = text is ['[', .., ']'];
        string list = isBracketed ? text[1..^1] : text;

        // Where semicolons part the list, a comma may mark decimals.
        List<string> entries = list.Contains(';', StringComparison.Ordinal)
            ? [.. list.Split([';', '\n'], Tidy)]
            : [.. list.Split('\n', Tidy).SelectMany(line => SplitAtCommas(line, offset))];
        return isBracketed ? entries.ConvertAll(entry => entry.Trim('\'', '"')) : entries;
    }

    private IEnumerable<string> SplitAtCommas(string line, int offset)
    {
        List<string> entries = [];
        foreach (string piece in line.Split(','))
        {
            if (entries is [.., string last] && ContinuesLag(last, piece, offset))
            {
                entries[^1] = $"{last}.{piece}";
            }
            else
            {
                entries.Add(piece);
            }
        }

        return entries.Select(entry => entry.Trim()).Where(entry => entry.Length > 0);
    }

    /// <summary>Whether the comma between two pieces is a decimal one, as in <c>1FS+0,5 days</c>.</summary>
    private bool ContinuesLag(string before, string after, int offset)
    {
        if (
            after is not [>= '0' and <= '9', ..]
            || !EndsInBareLag().IsMatch(before)
            || FindKey(before.Trim()) is not null
        )
        {
            return false;
        }

        bool isAmongSemicolons = columns.Table.Separator == ';';
        if (TaskLink.TryRead(after.Trim(), offset, FindKey) is null)
        {
            // A bare number may be a task that is missing, which must not pass for decimals.
            return isAmongSemicolons || columns.Values.HasDecimalComma || !after.Trim().All(char.IsAsciiDigit);
        }

        if (isAmongSemicolons && !columns.Values.HasDecimalComma)
        {
            columns.Warn(
                offset,
                $"{Quoting.Excerpt($"{before},{after}")} is read as one link with a decimal comma: part two links "
                    + "by a semicolon"
            );
        }

        return isAmongSemicolons || columns.Values.HasDecimalComma;
    }

    /// <summary>Gives null if the entry is neither links nor a word for none.</summary>
    private TaskLink[]? LinksIn(string entry, int offset)
    {
        if (TaskLink.TryRead(entry, offset, FindKey) is TaskLink link)
        {
            WarnOfRange(entry, link);
            return [link];
        }

        if (TaskColumns.MeansNone(entry) || entry is "0" or "0.0")
        {
            return [];
        }

        TaskLink?[] parts = Array.ConvertAll(LooseSeparator().Split(entry), part =>
            TaskLink.TryRead(part, offset, FindKey)
        );
        return Array.TrueForAll(parts, part => part is not null) ? [.. parts.Select(part => part!.Value)] : null;
    }

    private void WarnOfRange(string entry, TaskLink link)
    {
        if (
            link is { Type: null, Lag.Text: ['-' or '–', .. var rest] }
            && FindKey(rest.Trim().ToString()) is string last
        )
        {
            columns.Warn(
                link.Offset,
                $"{Quoting.Excerpt(entry)} is read as one link with a lead, and not as the tasks from "
                    + $"{Quoting.Excerpt(link.Key)} to {Quoting.Excerpt(last)}: list those one by one, or add FS "
                    + "before a lead"
            );
        }
    }
}
