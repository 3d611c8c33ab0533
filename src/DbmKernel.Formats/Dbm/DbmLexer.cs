using System.Globalization;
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
    Or,
    Plus,
    Minus,
    Times,
    Open,
    Close,
    Bar,
}

/// <summary>The tokens of one line at a time. The current token's parts are in the properties.</summary>
internal sealed class DbmLexer(SourceText source)
{
    private readonly string _text = source.Text;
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

    public ReadOnlySpan<char> Spelling => _text.AsSpan(Offset.._next);

    /// <summary>The length of the unquoted name that a text starts with: letters of any script, digits, marks, _ and inner dots.</summary>
    public static int NameLength(ReadOnlySpan<char> text)
    {
        int length = 0;
        while (length < text.Length)
        {
            char next = text[length];
            if (char.IsAsciiLetter(next) || next == '_' || (length > 0 && (char.IsAsciiDigit(next) || next == '.')))
            {
                length++;
            }
            else if (next > 127 && Rune.DecodeFromUtf16(text[length..], out Rune rune, out int units) == System.Buffers.OperationStatus.Done
                && (Rune.IsLetter(rune) || (length > 0 && Rune.GetUnicodeCategory(rune) <= UnicodeCategory.OtherNumber)))
            {
                length += units;
            }
            else
            {
                break;
            }
        }

        // A name does not end in a dot, so that the full stop of a sentence cannot make a second variable.
        return text[..length].TrimEnd('.').Length;
    }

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
            ['+', ..] => (DbmToken.Plus, 1),
            ['-' or '–', ..] => (DbmToken.Minus, 1),
            ['*' or '·' or '×', ..] => (DbmToken.Times, 1),
            ['(', ..] => (DbmToken.Open, 1),
            [')', ..] => (DbmToken.Close, 1),
            ['|', ..] => (DbmToken.Bar, 1),
            ['<', '=', ..] => Found(Relation.AtMost, 2),
            ['>', '=', ..] => Found(Relation.AtLeast, 2),
            ['=', '=', ..] => Found(Relation.Equal, 2),
            ['≤' or '⩽' or '≦', ..] => Found(Relation.AtMost, 1),
            ['≥' or '⩾' or '≧', ..] => Found(Relation.AtLeast, 1),
            ['<' or '＜', ..] => Found(Relation.Less, 1),
            ['>' or '＞', ..] => Found(Relation.Greater, 1),
            ['=' or '＝', ..] => Found(Relation.Equal, 1),
            ['"' or '\'' or '“' or '‘' or '„', ..] => (DbmToken.Name, ReadQuoted(rest)),
            _ => Literal.StartsAt(rest) ? (DbmToken.Literal, ReadLiteral(rest)) : ReadWord(rest),
        };
        _next += length;
    }

    public ProblemFormatException Expected(string what) =>
        source.Error(Offset, $"expected {what}, but found {(Token == DbmToken.End ? "the end of the line" : SourceText.Excerpt(Spelling))}");

    private (DbmToken, int) Found(Relation relation, int length)
    {
        Relation = relation;
        return (DbmToken.Relation, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (DbmToken, int) ReadWord(ReadOnlySpan<char> rest) => NameLength(rest) switch
    {
        0 => throw Unexpected(rest),
        2 when rest is ['o', 'r', ..] => (DbmToken.Or, 2),
        int length => (DbmToken.Name, length),
    };

    private ProblemFormatException Unexpected(ReadOnlySpan<char> rest) => source.Error(Offset, rest is ['!', '=', ..] or ['≠', ..]
        ? "expected one of <= < = >= >; write 'not equal' as: a < b or a > b"
        : $"expected a name, a number or an operator, but found {SourceText.Excerpt(rest[..(char.IsHighSurrogate(rest[0]) ? 2 : 1)])}; a name with other characters needs quotes");

    private int ReadLiteral(ReadOnlySpan<char> text)
    {
        try
        {
            ReadOnlySpan<char> rest = text;
            Literal = Literal.Read(ref rest);
            return text.Length - rest.Length;
        }
        catch (FormatException error)
        {
            throw source.Error(Offset, error.Message);
        }
    }

    private int ReadQuoted(ReadOnlySpan<char> text)
    {
        string closers = text[0] switch { '“' or '„' => "”“", '‘' => "’", char plain => plain.ToString() };
        var name = new StringBuilder();
        int at = 1;
        while (at < text.Length && !closers.Contains(text[at], StringComparison.Ordinal))
        {
            (char character, int length) = text[at..] switch
            {
                ['\\', '\\' or '"' or '\'', ..] => (text[at + 1], 2),
                ['\\', 'u', _, _, _, _, ..] when ushort.TryParse(text.Slice(at + 2, 4), NumberStyles.AllowHexSpecifier, null, out ushort code) && !char.IsSurrogate((char)code) => ((char)code, 6),
                ['\\', ..] => throw source.Error(Offset + at, "expected \\\\, \\\" or \\u and four hexadecimal digits after a backslash"),
                _ => (text[at], 1),
            };
            name.Append(character);
            at += length;
        }

        if (at == text.Length)
        {
            throw source.Error(Offset, "expected a closing quote on this line");
        }

        if (name.Length == 0)
        {
            throw source.Error(Offset, "expected a name between the quotes");
        }

        _quoted = name.ToString();
        return at + 1;
    }
}
