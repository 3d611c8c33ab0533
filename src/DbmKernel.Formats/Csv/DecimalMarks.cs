using System.Text.RegularExpressions;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Csv;

/// <summary>Works out from a whole table whether its points and commas mark decimals or thousands.</summary>
internal sealed partial class DecimalMarks(char separator)
{
    private bool _hasDecimalPoint;
    private bool _hasDecimalComma;

    /// <summary>Learns from a cell that can be read in only one way.</summary>
    public void Observe(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        if (cell.LastIndexOfAny('.', ',') is >= 0 and int last && !EitherWay().IsMatch(cell))
        {
            // A mark that comes twice groups thousands, so the other one marks decimals.
            bool isPoint = cell[last] == '.' ^ cell.Count(cell[last]) > 1;
            _hasDecimalPoint = _hasDecimalPoint || isPoint;
            _hasDecimalComma = _hasDecimalComma || !isPoint;
        }
    }

    /// <summary>The cell with no grouping, and a point for its decimals.</summary>
    /// <exception cref="FormatException">The cell can be read in two ways.</exception>
    public ReadOnlySpan<char> Plain(ReadOnlySpan<char> cell)
    {
        if (!cell.ContainsAny(".,' ") || !Grouped().IsMatch(cell))
        {
            return cell;
        }

        string text = cell.ToString();
        char mark = text[text.AsSpan().IndexOfAny(".,' ")];
        if (EitherWay().IsMatch(text) && MarksDecimals(mark, text))
        {
            return text.Replace(',', '.');
        }

        return text.Replace(mark.ToString(), "", StringComparison.Ordinal).Replace(',', '.');
    }

    [GeneratedRegex(@"^[-+–]?[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9.,])")]
    private static partial Regex EitherWay();

    [GeneratedRegex(@"^[-+–]?[1-9][0-9]{0,2}([.,' ])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)? ?[a-z]*$")]
    private static partial Regex Grouped();

    private bool MarksDecimals(char mark, string cell)
    {
        if (_hasDecimalPoint != _hasDecimalComma)
        {
            return _hasDecimalPoint == (mark == '.');
        }

        if (mark != '.' || separator == ';' || _hasDecimalComma)
        {
            throw new FormatException($"{SourceText.Excerpt(cell)} is ambiguous: '{mark}' may mark decimals or thousands. Write thousands with no mark, or add a fourth decimal");
        }

        return true;
    }
}
