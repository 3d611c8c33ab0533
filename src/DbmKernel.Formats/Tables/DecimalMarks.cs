using System.Text.RegularExpressions;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Tables;

/// <summary>Works out from a whole table whether its points and commas mark decimals or thousands.</summary>
/// <param name="separator">What parts the table's cells.</param>
/// <param name="values">The table's values. They are read only if some cell can be taken in two ways.</param>
internal sealed partial class DecimalMarks(char separator, IEnumerable<Cell> values)
{
    private const string Marks = ".,' ";

    private (bool HasPoint, bool HasComma)? _evidence;

    public bool HasDecimalComma => (_evidence ??= Survey()).HasComma;

    /// <summary>The cell with no grouping, and a point for its decimals.</summary>
    /// <param name="cell">The text as written.</param>
    /// <param name="isGuess">Whether its point was taken for decimals only because that is the custom.</param>
    /// <exception cref="FormatException">The cell can be read in two ways.</exception>
    public ReadOnlySpan<char> Plain(ReadOnlySpan<char> cell, out bool isGuess)
    {
        isGuess = false;
        if (!cell.ContainsAny(Marks) || !Grouped().IsMatch(cell))
        {
            return cell;
        }

        string text = cell.ToString();
        char mark = cell[cell.IndexOfAny(Marks)];
        if (EitherWay().IsMatch(text) && MarksDecimals(mark, text, out isGuess))
        {
            return text.Replace(',', '.');
        }

        string number = LeadingNumber().Match(text).Value;
        return number.Replace(mark.ToString(), "", StringComparison.Ordinal).Replace(',', '.') + text[number.Length..];
    }

    [GeneratedRegex(@"^[-+–]?[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9.,])")]
    private static partial Regex EitherWay();

    [GeneratedRegex(@"^[-+–]?[1-9][0-9]{0,2}([.,' ])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)? ?[a-zA-Z]*$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^[-+–]?[0-9.,' ]*[0-9]")]
    private static partial Regex LeadingNumber();

    /// <summary>A number with a mark in it, and perhaps a unit. The marks of dates and times say nothing.</summary>
    [GeneratedRegex(@"^[-+–]?[0-9' ]*[.,][0-9.,' ]*[0-9]([eE][-+]?[0-9]+)? ?[a-zA-Z]*$")]
    private static partial Regex Telling();

    private bool MarksDecimals(char mark, string cell, out bool isGuess)
    {
        _evidence ??= Survey();
        (bool hasPoint, bool hasComma) = _evidence.Value;
        isGuess = false;
        if (hasPoint != hasComma)
        {
            return hasPoint == (mark == '.');
        }

        if (mark != '.' || separator == ';' || hasComma)
        {
            throw new FormatException(
                $"{Quoting.Excerpt(cell)} is ambiguous: '{mark}' may mark decimals or thousands. Write "
                    + "thousands with no mark, or add a fourth decimal"
            );
        }

        // Where commas part the cells, points mark decimals. Even there, few would write the 0 of 1.250.
        isGuess = separator != ',' || LeadingNumber().Match(cell).Value.EndsWith('0');
        return true;
    }

    private (bool HasPoint, bool HasComma) Survey()
    {
        bool hasPoint = false;
        bool hasComma = false;
        foreach (Cell cell in values)
        {
            ReadOnlySpan<char> text = cell.Text;
            if (cell.IsNumber || !Telling().IsMatch(text) || EitherWay().IsMatch(text))
            {
                continue;
            }

            // A mark that comes twice groups thousands, so the other one marks decimals.
            char last = text[text.LastIndexOfAny('.', ',')];
            bool isRepeated = text.Count(last) > 1;
            if (!isRepeated || Grouped().IsMatch(text))
            {
                bool isPoint = (last == '.') != isRepeated;
                hasPoint |= isPoint;
                hasComma |= !isPoint;
            }
        }

        return (hasPoint, hasComma);
    }
}
