using System.Text.RegularExpressions;

namespace DbmKernel.Formats.Tables;

/// <summary>Which ends of two tasks a link joins.</summary>
/// <param name="IsFromFinish">Whether the lag counts from the predecessor's finish, and not its start.</param>
/// <param name="IsToFinish">Whether it holds back the successor's finish, and not its start.</param>
internal readonly partial record struct LinkType(bool IsFromFinish, bool IsToFinish)
{
    public static LinkType FinishToStart => new(IsFromFinish: true, IsToFinish: false);

    /// <summary>Reads <c>SS</c>, <c>F-S</c>, <c>Finish to start (FS)</c> or <c>PR_FF</c>, or gives null.</summary>
    public static LinkType? TryRead(string text) =>
        Spelled().Match(Headings.Letters(text)) is { Success: true } match
            ? new LinkType(match.Groups["from"].Value[0] != 's', match.Groups["to"].Value[0] != 's')
            : null;

    [GeneratedRegex("^(pr)?(?<from>finish|end|start|f|s)(to|2)?(?<to>finish|end|start|f|s)([fs]{2})?$")]
    private static partial Regex Spelled();
}

/// <summary>One entry of a list of links: <c>3</c>, <c>2SS+1 day</c>, <c>Dig FS -50%</c> or <c>4-FS=P1D</c>.</summary>
/// <param name="Key">The id or name of the other task.</param>
/// <param name="Type">Its type, if it states one.</param>
/// <param name="Lag">The lag as written, with its sign, or an empty cell.</param>
internal readonly partial record struct TaskLink(string Key, LinkType? Type, Cell Lag)
{
    private const int LongestSuffix = 80;

    /// <summary>The index of the column that lists it.</summary>
    public int ListColumn { get; init; }

    /// <summary>The index of the column in which its lag stands.</summary>
    public int LagColumn { get; init; }

    public int Offset { get; init; }

    public bool NamesSuccessor { get; init; }

    /// <summary>Whether it is in GanttProject's notation, whose bare durations are days.</summary>
    public bool HasIsoLag { get; init; }

    /// <summary>Reads an entry, taking the longest start of it that names a task. Null if none does.</summary>
    /// <param name="entry">The text.</param>
    /// <param name="offset">Where its cell stands.</param>
    /// <param name="findKey">Gives the id or name that a text stands for, if any.</param>
    public static TaskLink? TryRead(string entry, int offset, Func<string, string?> findKey)
    {
        for (int length = entry.Length; length > Math.Max(0, entry.Length - LongestSuffix); length--)
        {
            Match suffix = Suffix().Match(entry, length);
            if (suffix.Success && findKey(entry[..length]) is string key)
            {
                Group iso = suffix.Groups["iso"];
                string lag = iso.Success ? $"{suffix.Groups["sign"]}P{iso}" : suffix.Groups["lag"].Value;
                return new TaskLink(
                    key,
                    LinkType.TryRead(suffix.Groups["type"].Value),
                    new Cell(offset, lag.AsMemory())
                )
                {
                    Offset = offset,
                    HasIsoLag = iso.Success,
                };
            }
        }

        return null;
    }

    /// <summary>The first form is GanttProject's. In the others, a lag after a type needs no sign.</summary>
    [GeneratedRegex(
        @"\G(-(?<type>[FS][FS])([=>](?<sign>-?)P(?<sign>-)?(?<iso>[0-9T].*))?"
            + @"|:? *(?<type>[FS][FS])( *(?<lag>[-+–].+)| +(?<lag>[0-9].*))?"
            + @"| *\((?<type>[FS][FS]) *(?<lag>[-+–].+)?\)| *(?<lag>[-+–].+))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Suffix();
}
