using System.Buffers;
using System.Runtime.InteropServices;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Smt;

/// <summary>Parses SMT-LIB text to expressions, with no recursion.</summary>
internal sealed class SmtParser(SourceText source)
{
    private static readonly SearchValues<char> Delimiters = SearchValues.Create(" \t\n\f();\"|");

    private readonly string _text = source.Text;
    private readonly List<SExpression> _items = [];
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _words =
        new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly Stack<(int Offset, int FirstItem)> _open = [];

    public static ProblemFormatException TooDeep(SourceText source, int offset) =>
        source.Error(offset, $"expressions nest more than {ReadLimits.SmtNesting} deep, which is the limit");

    /// <summary>The top-level expressions.</summary>
    public List<SExpression> ParseAll()
    {
        int at = 0;
        while (at < _text.Length)
        {
            at = _text[at] switch
            {
                ' ' or '\t' or '\n' or '\f' => at + 1,
                ';' => EndOfComment(at),
                '(' => Open(at),
                ')' => Close(at),
                '|' => ReadBarred(at),
                '"' => ReadText(at),
                _ => ReadWord(at),
            };
        }

        if (_open.Count != 0)
        {
            throw source.Error(_open.Peek().Offset, "expected this parenthesis to be closed: is the file cut off?");
        }

        return _items;
    }

    private int EndOfComment(int start)
    {
        int end = _text.IndexOf('\n', start);
        return end < 0 ? _text.Length : end;
    }

    private int Open(int at)
    {
        source.Cancellation.ThrowIfCancellationRequested();
        if (_open.Count >= ReadLimits.SmtNesting)
        {
            throw TooDeep(source, at);
        }

        _open.Push((at, _items.Count));
        return at + 1;
    }

    private int Close(int at)
    {
        if (_open.Count == 0)
        {
            throw source.Error(at, "expected a command, but found a closing parenthesis");
        }

        (int start, int first) = _open.Pop();
        SExpression[] list = [.. CollectionsMarshal.AsSpan(_items)[first..]];
        _items.RemoveRange(first, list.Length);
        _items.Add(new SExpression(new TextRange(start, at + 1 - start), SExpressionKind.List, null, list));
        return at + 1;
    }

    private int ReadBarred(int start)
    {
        int close = Closing(start, start + 1);
        return AddAtom(start, close + 1, SExpressionKind.Symbol, Shared((start + 1)..close));
    }

    /// <summary>Within a string, two quotes stand for one.</summary>
    private int ReadText(int start)
    {
        int close = Closing(start, start + 1);
        while (_text.AsSpan(close) is ['"', '"', ..])
        {
            close = Closing(start, close + 2);
        }

        string content = _text[(start + 1)..close].Replace("\"\"", "\"", StringComparison.Ordinal);
        return AddAtom(start, close + 1, SExpressionKind.Text, content);
    }

    private int ReadWord(int start)
    {
        int length = _text.AsSpan(start).IndexOfAny(Delimiters);
        int end = length < 0 ? _text.Length : start + length;
        SExpressionKind kind = char.IsAsciiDigit(_text[start]) ? SExpressionKind.Numeral : SExpressionKind.Symbol;
        return AddAtom(start, end, kind, Shared(start..end));
    }

    /// <summary>A script says the same few words again and again, so each is kept once.</summary>
    private string Shared(Range word)
    {
        if (!_words.TryGetValue(_text.AsSpan(word), out string? shared))
        {
            shared = _text[word];
            _words.Set.Add(shared);
        }

        return shared;
    }

    private int Closing(int opening, int from)
    {
        int close = _text.IndexOf(_text[opening], from);
        if (close < 0)
        {
            throw source.Error(opening, $"expected a closing {_text[opening]}: is the file cut off?");
        }

        return close;
    }

    private int AddAtom(int start, int end, SExpressionKind kind, string atom)
    {
        _items.Add(new SExpression(new TextRange(start, end - start), kind, atom, null));
        return end;
    }
}
