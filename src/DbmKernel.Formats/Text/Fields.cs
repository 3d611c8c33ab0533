using System.Runtime.CompilerServices;

namespace DbmKernel.Formats.Text;

/// <summary>
/// Reads the whole numbers of the benchmark formats, which are separated by blanks. A <c>#</c> starts a comment.
/// </summary>
internal sealed class Fields(SourceText source)
{
    private readonly string _text = source.Text;
    private int _next;

    /// <summary>Where the last field started.</summary>
    public int Offset { get; private set; }

    public TextRange Place => new(Offset, 0);

    /// <summary>Reads the next field of this line.</summary>
    /// <param name="what">Names the field in an error.</param>
    /// <param name="min">The least value allowed.</param>
    /// <param name="max">The greatest.</param>
    public long Integer(string what, long min = 0, long max = 1L << 60)
    {
        SkipBlanks();
        string text = _text;
        Offset = _next;
        bool isNegative = _next < text.Length && text[_next] == '-';
        int firstDigit = isNegative ? _next + 1 : _next;
        int at = firstDigit;
        ulong magnitude = 0;
        while (at < text.Length && char.IsAsciiDigit(text[at]))
        {
            magnitude = (10 * magnitude) + (uint)(text[at] - '0');
            at++;
        }

        long value = isNegative ? -(long)magnitude : (long)magnitude;
        if (at == firstDigit || (at < text.Length && text[at] is not (<= ' ' or ']' or '#')))
        {
            throw Expected($"{what}, a whole number");
        }

        if (at - firstDigit > 19 || magnitude > long.MaxValue || value < min || value > max)
        {
            throw Expected(min == max ? $"{what}, {min}" : FormattableString.Invariant($"{what}, from {min} to {max}"));
        }

        _next = at;
        return value;
    }

    /// <summary>
    /// Reads a count of things that each take some characters, so that a header cannot claim more than the text could
    /// hold.
    /// </summary>
    public int Count(string what, int min, long charactersEach)
    {
        long count = Integer(what, min, ReadLimits.Variables);
        if (count * charactersEach > _text.Length)
        {
            throw source.Error(Offset, $"{what} is {count}, but the file is too short for that many: is it cut off?");
        }

        return (int)count;
    }

    /// <summary>The text of a number that may have decimals.</summary>
    public ReadOnlySpan<char> Decimal(string what)
    {
        SkipBlanks();
        ReadOnlySpan<char> field = FieldHere();
        if (!field.ContainsAnyInRange('0', '9') || field.ContainsAnyExceptInRange(',', '9'))
        {
            throw Expected($"{what}, a number");
        }

        _next += field.Length;
        return field;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Expect(char mark, string what)
    {
        SkipBlanks();
        if (_next >= _text.Length || _text[_next] != mark)
        {
            throw Expected(what);
        }

        _next += 1;
    }

    /// <summary>What is left of this line, without its comment.</summary>
    public ReadOnlySpan<char> RestOfLine()
    {
        SkipBlanks();
        Offset = _next;
        return UpTo("\n#").TrimEnd();
    }

    /// <summary>Moves past a mark on the next line that starts with some words.</summary>
    public Fields SkipPast(string words, char mark)
    {
        while (
            !SkipLineBreaks().RestOfLine().StartsWith(words, StringComparison.OrdinalIgnoreCase) && _next < _text.Length
        )
        {
            SkipLine();
        }

        _next += UpTo([mark, '\n']).Length;
        Expect(mark, $"a line that starts with '{words}' and has a '{mark}'");
        return this;
    }

    public void SkipLine()
    {
        _next += UpTo("\n").Length;
        SkipLineBreaks();
    }

    public void EndLine()
    {
        if (!AtEndOfLine())
        {
            throw Expected("the end of the line");
        }

        SkipLineBreaks();
    }

    public void EndText()
    {
        SkipLineBreaks();
        if (_next < _text.Length)
        {
            throw Expected("the end of the file");
        }
    }

    public bool AtEndOfLine()
    {
        SkipBlanks();
        return _next == _text.Length || _text[_next] is '\n' or '#';
    }

    /// <summary>Moves to the next field, on whichever line it stands.</summary>
    public Fields SkipLineBreaks()
    {
        while (AtEndOfLine() && _next < _text.Length)
        {
            source.Cancellation.ThrowIfCancellationRequested();
            _next = Math.Min(_next + UpTo("\n").Length + 1, _text.Length);
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SkipBlanks()
    {
        while (_next < _text.Length && _text[_next] is ' ' or '\t' or '\f')
        {
            _next++;
        }
    }

    private ReadOnlySpan<char> FieldHere() => UpTo(" \t\n");

    private ReadOnlySpan<char> UpTo(scoped ReadOnlySpan<char> marks)
    {
        ReadOnlySpan<char> rest = _text.AsSpan(_next);
        int length = rest.IndexOfAny(marks);
        return length >= 0 ? rest[..length] : rest;
    }

    private ProblemFormatException Expected(string what)
    {
        string found = FieldHere() switch
        {
            _ when _next == _text.Length => "the end of the file: is it cut off?",
            [] => "the end of the line",
            var field => Quoting.Excerpt(field),
        };
        return source.Error(_next, $"expected {what}, but found {found}");
    }
}
