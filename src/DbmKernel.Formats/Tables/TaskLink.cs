using System.Text.RegularExpressions;

namespace DbmKernel.Formats.Tables;

/// <summary>One entry of a task's predecessors, such as <c>3</c>, <c>2SS+1 day</c> or <c>Dig FS -50%</c>.</summary>
/// <param name="Predecessor">The index of the other task.</param>
/// <param name="IsFromFinish">Whether the lag counts from that task's finish, and not its start.</param>
/// <param name="IsToFinish">Whether it holds back this task's finish, and not its start.</param>
/// <param name="Lag">The lag as written, with its sign, or nothing.</param>
internal readonly partial record struct TaskLink(int Predecessor, bool IsFromFinish, bool IsToFinish, string Lag)
{
    private const int LongestSuffix = 80;

    /// <summary>Reads an entry, taking the longest start of it that names a task. Null if none does.</summary>
    public static TaskLink? TryRead(string entry, Func<string, int?> findTask)
    {
        for (int length = entry.Length; length > Math.Max(0, entry.Length - LongestSuffix); length--)
        {
            Match suffix = Suffix().Match(entry, length);
            if (suffix.Success && findTask(entry[..length]) is int task)
            {
                string type = suffix.Groups["type"].Value.ToUpperInvariant();
                return new TaskLink(task, type is not ['S', _], type is [_, 'F'], suffix.Groups["lag"].Value);
            }
        }

        return null;
    }

    /// <summary>After a type, a lag needs no sign.</summary>
    [GeneratedRegex(
        @"\G(:? *(?<type>[FS][FS])( *(?<lag>[-+–].+)| +(?<lag>[0-9].*))?| *(?<lag>[-+–].+))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Suffix();
}
