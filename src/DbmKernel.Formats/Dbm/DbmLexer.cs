using System.Runtime.CompilerServices;
using System.Text;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Dbm;

internal enum DbmToken
{
    End,
    Name,
    Literal,
    Relation,
    NotEqual,
    Or,
    Plus,
    Minus,
    Times,
    Open,
    Close,
    Bar,
}

/// <summary>The tokens of one line at a time. The current token's parts are in the properties.</summary>
/// <param name="source">The text.</param>
/// <param name="census">Says which doubtful words are names. With none, all are.</param>
internal sealed class DbmLexer(SourceText source, WordCensus? census)
{
    private readonly string _text = source.Text;
    private readonly DateOrder _dates = census?.Dates ?? DateOrder.Any;
    private int _next;
    private int _end;
    private string? _quoted;

    public DbmToken Token { get; private set; }

    public int Offset { get; private set; }

    /// <summary>Where the token before this one ended.</summary>
    public int PreviousEnd { get; private set; }

    public Literal Literal { get; private set; }

    public Relation Relation { get; private set; }

    public ReadOnlySpan<char> Name => _quoted ?? Spelling;

    public bool IsQuoted => _quoted is not null;

    public ReadOnlySpan<char> Spelling => _text.AsSpan(Offset.._next);

    /// <summary>Whether a bare name runs on through a hyphen, as <c>check</c> does in <c>check-in</c>.</summary>
    public bool IsBeforeHyphen =>
        _next + 1 < _end && _text[_next] == '-' && !IsQuoted && char.IsLetterOrDigit(_text[_next + 1]);

    public bool IsAfterHyphen =>
        Offset > 1 && _text[Offset - 1] == '-' && !IsQuoted && char.IsLetterOrDigit(_text[Offset - 2]);

    public void StartLine(int start, int end)
    {
        _next = start;
        _end = end;
        Advance();
    }

    public void Advance()
    {
        PreviousEnd = _next;
        while (_next < _end && _text[_next] is ' ' or '\t' or '\f')
        {
            _next++;
        }

        Offset = _next;
        _quoted = null;
        ReadOnlySpan<char> rest = _text.AsSpan(_next.._end);
        (Token, int length) = rest switch
        {
            [] or ['#', ..] => (DbmToken.End, 0),
            [>= 'a' and <= 'z', ..] => ReadWord(rest),
            [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..] => (DbmToken.Literal, ReadNumeric(rest)),
            ['+', ..] => (DbmToken.Plus, 1),
            ['-' or '–', ..] => (DbmToken.Minus, 1),
            ['*' or '·' or '×', ..] => (DbmToken.Times, 1),
            ['(', ..] => (DbmToken.Open, 1),
            [')', ..] => (DbmToken.Close, 1),
            ['|', ..] => (DbmToken.Bar, 1),
            ['!', '=', ..] or ['<', '>', ..] => (DbmToken.NotEqual, 2),
            ['≠', ..] => (DbmToken.NotEqual, 1),
            ['<', '=', ..] => Found(Relation.AtMost, 2),
            ['>', '=', ..] => Found(Relation.AtLeast, 2),
            ['=', '=', ..] => Found(Relation.Equal, 2),
            ['≤' or '⩽' or '≦', ..] => Found(Relation.AtMost, 1),
            ['≥' or '⩾' or '≧', ..] => Found(Relation.AtLeast, 1),
            ['<' or '＜', ..] => Found(Relation.Less, 1),
            ['>' or '＞', ..] => Found(Relation.Greater, 1),
            ['=' or '＝', ..] => Found(Relation.Equal, 1),
            ['"' or '\'' or '“' or '‘' or '„', ..] => (
                DbmToken.Name,
                QuotedName.Read(source, Offset, rest, out _quoted)
            ),
            ['∞', ..] => (DbmToken.Literal, ReadLiteral(rest)),
            _ => ReadWord(rest),
        };
        _next += length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Accept(DbmToken token)
    {
        bool isThere = Token == token;
        if (isThere)
        {
            Advance();
        }

        return isThere;
    }

    public void Require(DbmToken token, string what)
    {
        if (!Accept(token))
        {
            throw Expected(what);
        }
    }

    public ProblemFormatException Expected(string what)
    {
        string found = Token == DbmToken.End ? "the end of the line" : Quoting.Excerpt(Spelling);
        return source.Error(Offset, $"expected {what}, but found {found}");
    }

    /// <summary>
    /// A quick test for a month or weekday: a date goes on with a number or a word, and a name with an operator.
    /// </summary>
    private static bool MayStartDate(ReadOnlySpan<char> after) =>
        after.TrimStart(" .,-/") is [char next, ..] && char.IsAsciiLetterOrDigit(next);

    private (DbmToken, int) Found(Relation relation, int length)
    {
        Relation = relation;
        return (DbmToken.Relation, length);
    }

    private (DbmToken, int) ReadWord(ReadOnlySpan<char> rest)
    {
        ReadOnlySpan<char> word = rest[..DbmNames.LengthAt(rest)];
        if (word.IsEmpty)
        {
            ReadOnlySpan<char> character = rest[..Rune.GetRuneAt(_text, Offset).Utf16SequenceLength];
            throw source.Error(
                Offset,
                $"expected a name, a number or an operator, but found {Quoting.Excerpt(character)}; a name "
                    + "with other characters needs quotes"
            );
        }

        if (word is "or")
        {
            return (DbmToken.Or, word.Length);
        }

        bool isValue =
            word[0] is 'i' or 'I' or 'u' or 'U' or 'o' or 'P'
            && DbmNames.IsValue(word)
            && census?.IsDeclared(word) == false;
        bool mayBeDate =
            word is [_, > '9', > '9', ..] && MayStartDate(rest[word.Length..]) && Dates.MayStartAt(new Cursor(rest));
        int length = isValue || mayBeDate ? ReadLiteral(rest) : 0;
        return length > 0 ? (DbmToken.Literal, length) : (DbmToken.Name, word.Length);
    }

    private int ReadNumeric(ReadOnlySpan<char> rest)
    {
        var cursor = new Cursor(rest);
        if (Literals.TryReadWhole(ref cursor, out long whole))
        {
            Literal = new Literal(Number.Whole(whole), LiteralKind.Plain);
            return rest.Length - cursor.Rest.Length;
        }

        // Only 1 and 2 are coefficients, so only they can stand before a variable that is named like a unit.
        bool isCoefficient = cursor.Digits() is "1" or "2";
        if (cursor.Accept('.'))
        {
            cursor.SkipAny("0");
        }

        int numberLength = rest.Length - cursor.Rest.Length;
        cursor.SkipAny(" \t");
        return isCoefficient && IsVariableAfterCoefficient(cursor.Rest)
            ? ReadLiteral(rest[..numberLength])
            : ReadLiteral(rest);
    }

    private bool IsVariableAfterCoefficient(ReadOnlySpan<char> rest)
    {
        ReadOnlySpan<char> word = rest[..DbmNames.LengthAt(rest)];
        bool goesOn = new Cursor(rest[word.Length..].TrimStart(" ,")).IsAtNumber;
        return !word.IsEmpty && !goesOn && DbmNames.IsSuffix(word) && census?.IsName(word) != false;
    }

    /// <summary>Gives the length read, which is 0 if no value starts here.</summary>
    private int ReadLiteral(ReadOnlySpan<char> text)
    {
        try
        {
            var cursor = new Cursor(text);
            Literal = Literals.TryRead(ref cursor, _dates) ?? default;
            return text.Length - cursor.Rest.Length;
        }
        catch (FormatException error)
        {
            throw source.Error(Offset, error.Message);
        }
    }
}
