using System.Text.RegularExpressions;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Dbm;

/// <summary>
/// Collects the places where a line has two legal readings, and warns of those that the whole file does not settle.
/// </summary>
internal sealed partial class DbmDoubts(ProblemBuilder builder, WordCensus census)
{
    private readonly Dictionary<string, int> _hyphenated = [];
    private readonly Dictionary<string, int> _afterNumbers = [];
    private readonly Dictionary<string, int> _valueWords = [];

    /// <summary>What may explain an error on the current line.</summary>
    public string? Hint { get; set; }

    public void NoteHyphen(int offset)
    {
        string word = HyphenatedWord().Match(builder.Source.Text, offset).Value;
        if (!Symbols().IsMatch(word))
        {
            _hyphenated.TryAdd(word, offset);
            Hint = $"if {Quoting.Excerpt(word)} is one name, write it in quotes: {Quoting.Quote(word)}";
        }
    }

    /// <summary>Notes a bare name that follows its coefficient with no star between.</summary>
    public void NoteAfterNumber(ReadOnlySpan<char> name, int offset)
    {
        _afterNumbers.TryAdd(name.ToString(), offset);
        Hint =
            $"{Quoting.Excerpt(name)} is read as a variable here; for a duration, use one of the units d, h, "
            + "min, s and ms";
    }

    /// <summary>Notes a bare name that is also spelled like a value, in a relation with some other variable.</summary>
    public void NoteValueWord(string name, int offset)
    {
        _valueWords.TryAdd(name, offset);
        Hint = $"{Quoting.Excerpt(name)} is a variable in this file, which bounds it or takes a difference with it";
    }

    /// <summary>Warns of a year and a month, which reads as a subtraction.</summary>
    public void CheckForMonth(int offset)
    {
        Match month = YearAndMonth().Match(builder.Source.Text, offset);
        if (month.Success)
        {
            builder.Document.Warn(
                offset,
                $"'{month.Value}' is read as a subtraction: for a date, add the day, as in {month.Value}-01"
            );
        }
    }

    public void Warn()
    {
        if (_hyphenated.Count + _afterNumbers.Count + _valueWords.Count > 0)
        {
            WarnOfWords();
        }

        WarnOfPlaceholders();
        WarnOfOrigin();
    }

    private void WarnOfWords()
    {
        foreach ((string word, int offset) in _hyphenated.Where(entry => !AllPartsStandAlone(entry.Key)))
        {
            string spaced = word.Replace("-", " - ", StringComparison.Ordinal);
            builder.Document.Warn(
                offset,
                $"{Quoting.Excerpt(word)} is read as the difference {Quoting.Excerpt(spaced)}: if it is one "
                    + $"name, write {Quoting.Quote(word)}, and if not, add the spaces"
            );
        }

        bool mayHaveTimes = !builder.Ruler.Styles.HasPlainNumber;
        foreach ((string word, int offset) in _afterNumbers)
        {
            bool isUnknown = !census.IsName(word) && word.Length > 1;
            bool isLikeAUnit = DbmNames.IsSuffix(word) && mayHaveTimes;
            if (isUnknown || isLikeAUnit)
            {
                builder.Document.Warn(
                    offset,
                    $"{Quoting.Excerpt(word)} is read as a variable, times the number before it: write * "
                        + "between them to say so, or write a time as 1h or 13:00"
                );
            }
        }

        foreach (
            (string word, int offset) in _valueWords.Where(entry => mayHaveTimes || DbmNames.IsInfinity(entry.Key))
        )
        {
            builder.Document.Warn(
                offset,
                $"{Quoting.Excerpt(word)} is read as a variable, since the file bounds it or takes a "
                    + $"difference with it: write {Quoting.Quote(word)} to say so, or rename it"
            );
        }
    }

    private bool AllPartsStandAlone(string word) =>
        word.Split('-').All(part => char.IsAsciiDigit(part[0]) || census.StandsAlone(part));

    private void WarnOfPlaceholders()
    {
        foreach (Variable variable in builder.Document.View.Variables)
        {
            if (
                variable.Name is [_, > '9', ..]
                && DbmNames.IsPlaceholder(variable.Name)
                && !census.IsDeclared(variable.Name)
            )
            {
                WarnOfUnbound(variable, "a value");
            }
        }
    }

    private void WarnOfOrigin()
    {
        if (
            !builder.Document.VertexOfName.TryGetValue(Variable.Origin.Name, out int vertex)
            || census.IsDeclared(Variable.Origin.Name)
        )
        {
            return;
        }

        foreach (Row row in builder.Document.View.Rows)
        {
            if (row.To == vertex && (row.HasMin || row.HasMax))
            {
                return;
            }
        }

        WarnOfUnbound(builder.Document.View[vertex], "time 0");
    }

    private void WarnOfUnbound(Variable variable, string other) =>
        builder.Document.Warn(
            builder.Document.OffsetOf(variable.BoundsRow),
            $"'{variable.Name}' is read as a free variable, and not as {other}: give it a line such as "
                + $"'{variable.Name} = 0', or write {Quoting.Quote(variable.Name)} to leave it free"
        );

    [GeneratedRegex(@"\G[^-\s]+(-[\w.]*\w)+")]
    private static partial Regex HyphenatedWord();

    /// <summary>Algebra, such as x1-x2, and no one's name for a thing.</summary>
    [GeneratedRegex(@"^(\p{L}[0-9_]*-)+\p{L}[0-9_]*$")]
    private static partial Regex Symbols();

    [GeneratedRegex(@"\G(19|20)[0-9]{2}-(0[1-9]|1[0-2])(?![\w.,:])")]
    private static partial Regex YearAndMonth();
}
