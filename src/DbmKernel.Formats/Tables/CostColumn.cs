using System.Text.RegularExpressions;
using DbmKernel.Formats.Documents;

namespace DbmKernel.Formats.Tables;

/// <summary>
/// The column that makes a row a preference: <c>cost</c>, or <c>cost per min</c>. A row with no cost must hold.
/// </summary>
internal sealed partial class CostColumn(ProblemBuilder builder, CellValues values, int index, string? per)
{
    public int Index => index;

    public static CostColumn? Find(ProblemBuilder builder, Header header, CellValues values)
    {
        for (int index = 0; index < header.Cells.Length; index++)
        {
            ReadOnlySpan<char> text = header.Cells[index].Text;
            bool mayBe =
                text.StartsWith("cost", StringComparison.OrdinalIgnoreCase)
                || text.StartsWith("penalty", StringComparison.OrdinalIgnoreCase);
            if (mayBe && Heading().Match(text.ToString()) is { Success: true } heading)
            {
                return new CostColumn(
                    builder,
                    values,
                    index,
                    heading.Groups["per"] is { Success: true } per ? per.Value : null
                );
            }
        }

        return null;
    }

    public Price? PriceIn(List<Cell> row)
    {
        if (index >= row.Count || row[index].IsEmpty)
        {
            return null;
        }

        Cell cell = row[index];
        string[] parts = cell.ToString()
            .Replace("/", " per ", StringComparison.Ordinal)
            .Split(" per ", 2, StringSplitOptions.TrimEntries);
        try
        {
            return Price.Read(
                values.WithoutGrouping(cell with { Content = parts[0].AsMemory() }),
                parts is [_, string own] ? own : per
            );
        }
        catch (FormatException error) when (error is not ProblemFormatException)
        {
            throw builder.Source.Error(
                cell.Offset,
                $"in the column of costs, {error.Message}; if it holds no prices for missing a row, rename it"
            );
        }
    }

    [GeneratedRegex(
        @"^(cost|penalty)([ _]*\(?(per|/)[ _]*(?<per>[^()]+)\)?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Heading();
}
