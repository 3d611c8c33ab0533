using System.Globalization;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Dbm;

/// <summary>
/// Reads a line that is made of words and punctuation. The grammar always knows whether a name or a value comes next,
/// so neither can be taken for the other.
/// </summary>
internal sealed class Phrase(SourceText source, int start, int end, DateOrder dates)
{
    private const string Blanks = " \t\f";

    /// <summary>Where the last thing read ended.</summary>
    public int End { get; private set; } = start;

    public bool IsOver => Rest is [] or ['#', ..];

    public bool IsAtLabel => IsAtQuote || DbmNames.LengthAt(Rest) > 0 || Rest is [>= '0' and <= '9', ..];

    private bool IsAtQuote => Rest is ['"' or '\'' or '“' or '‘' or '„', ..];

    private ReadOnlySpan<char> Rest => source.Text.AsSpan(End..end).TrimStart(Blanks);

    private int Offset => end - Rest.Length;

    public bool Accept(string word)
    {
        int length = char.IsLetter(word[0]) ? DbmNames.LengthAt(Rest) : Math.Min(1, Rest.Length);
        bool isThere = Rest[..length].SequenceEqual(word);
        End = isThere ? Offset + length : End;
        return isThere;
    }

    public void Require(string word, string example)
    {
        if (!Accept(word))
        {
            throw Expected($"'{word}', as in '{example}'");
        }
    }

    public void RequireEnd(string alternatives)
    {
        if (!IsOver)
        {
            throw Expected($"{alternatives}the end of the line");
        }
    }

    /// <summary>A variable's name.</summary>
    public Placed<string> Name(string what)
    {
        Placed<string> name = Take(DbmNames.LengthAt(Rest), what);
        if (source.Text.AsSpan(End..end) is ['-', ..])
        {
            throw source.Error(name.Offset, "a name with a hyphen needs quotes");
        }

        return name;
    }

    /// <summary>
    /// The name of a machine or a point. It is in no arithmetic, so it may be such as <c>27L</c> or <c>A-2</c>.
    /// </summary>
    public Placed<string> Label(string what)
    {
        int length = IsAtLabel ? Rest.IndexOfAny(Blanks + ":,#") : 0;
        return Take(length < 0 ? Rest.Length : length, what);
    }

    /// <summary>
    /// A whole number before a label, as in <c>2 crew</c>. Null if there is none, as where the label is a number.
    /// </summary>
    public int? AmountBeforeLabel()
    {
        if (Rest is ['-', >= '0' and <= '9', ..])
        {
            throw Expected("an amount of 0 or more");
        }

        int start = End;
        if (
            Rest is [>= '0' and <= '9', ..]
            && Label("an amount") is var amount
            && IsAtLabel
            && !Accept("and")
            && !Accept("or")
        )
        {
            return Whole(amount, "an amount");
        }

        End = start;
        return null;
    }

    public int Amount(string what) => Whole(Label($"{what}, a whole number of 0 or more"), what);

    /// <summary>A value that may be a date, which is then listed as it was written.</summary>
    public Placed<Literal> Time(string what, List<string> written)
    {
        Placed<Literal> time = Value(what);
        if (time.Value.Kind >= LiteralKind.LocalDate)
        {
            written.Add(source.Text[time.Offset..End]);
        }

        return time;
    }

    public Placed<Literal> Value(string what)
    {
        int offset = Offset;
        bool isNegative = Accept("-");
        try
        {
            var cursor = new Cursor(Rest);
            if (
                Literals.TryRead(ref cursor, dates) is not { IsInfinite: false } literal
                || (isNegative && literal.IsInstant)
            )
            {
                throw Expected(what);
            }

            End = end - cursor.Rest.Length;
            return new(isNegative ? literal with { Value = -literal.Value } : literal, offset);
        }
        catch (FormatException error) when (error is not ProblemFormatException)
        {
            throw source.Error(offset, error.Message);
        }
    }

    public ProblemFormatException Expected(string what)
    {
        int length = Rest.IndexOfAny(Blanks);
        string found = IsOver ? "the end of the line" : Quoting.Excerpt(length < 0 ? Rest : Rest[..length]);
        return source.Error(Offset, $"expected {what}, but found {found}");
    }

    private int Whole(Placed<string> text, string what) =>
        int.TryParse(text.Value, NumberStyles.None, CultureInfo.InvariantCulture, out int whole)
            ? whole
            : throw source.Error(
                text.Offset,
                $"expected {what}, a whole number from 0 to {int.MaxValue}, but found {Quoting.Excerpt(text.Value)}"
            );

    private Placed<string> Take(int bareLength, string what)
    {
        int offset = Offset;
        if (IsAtQuote)
        {
            End = offset + QuotedName.Read(source, offset, Rest, out string quoted);
            return new(quoted, offset);
        }

        if (bareLength == 0)
        {
            throw Expected(what);
        }

        End = offset + bareLength;
        return new(source.Text[offset..End], offset);
    }
}
