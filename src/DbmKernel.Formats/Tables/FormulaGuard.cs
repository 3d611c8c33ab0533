namespace DbmKernel.Formats.Tables;

/// <summary>Keeps a name from being taken for a formula in a spreadsheet.</summary>
internal static class FormulaGuard
{
    /// <summary>
    /// Puts an apostrophe before a name that would start a formula, or that <see cref="Remove"/> would otherwise
    /// change.
    /// </summary>
    public static string Add(string name) => IsNeeded(name) ? "'" + name : name;

    public static ReadOnlySpan<char> Remove(ReadOnlySpan<char> cell) =>
        cell is ['\'', ..] && IsNeeded(cell) ? cell[1..] : cell;

    private static bool IsNeeded(ReadOnlySpan<char> name) =>
        name.TrimStart("' ") is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n' or '＝' or '＋' or '＠', ..];
}
