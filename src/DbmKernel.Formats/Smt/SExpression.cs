using System.Buffers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Smt;

/// <summary>A list or an atom of SMT-LIB text. An atom's text is without its quotes or bars.</summary>
internal readonly record struct SExpression(int Offset, string? Atom, SExpression[]? Items, bool IsQuoted = false)
{
    private static readonly SearchValues<char> Delimiters = SearchValues.Create(" \t\n\f();\"|");

    /// <summary>What to call it in a message: an atom, or a list's operator.</summary>
    public string Label => SourceText.Excerpt(Atom ?? (Items is [{ Atom: string name }, ..] ? name : "("));

    /// <summary>Parses all the top-level expressions, with no recursion, and gives the deepest nesting.</summary>
    public static List<SExpression> ParseAll(SourceText source, out int deepest)
    {
        string text = source.Text;
        List<SExpression> items = [];
        Stack<(int Offset, int FirstItem)> open = [];
        deepest = 0;
        for (int at = 0; at < text.Length; at++)
        {
            int start = at;
            switch (text[at])
            {
                case ' ' or '\t' or '\n' or '\f':
                    break;
                case ';':
                    at = text.IndexOf('\n', at) is >= 0 and int end ? end : text.Length;
                    break;
                case '(':
                    open.Push(open.Count < ReadLimits.SmtNesting ? (at, items.Count) : throw TooDeep(source, at));
                    deepest = Math.Max(deepest, open.Count);
                    break;
                case ')':
                    if (open.Count <= 0)
                    {
                        throw source.Error(at, "expected a command, but found a closing parenthesis");
                    }

                    (start, int first) = open.Pop();
                    SExpression[] list = [.. System.Runtime.InteropServices.CollectionsMarshal.AsSpan(items)[first..]];
                    items.RemoveRange(first, list.Length);
                    items.Add(new SExpression(start, null, list));
                    break;
                case '|' or '"':
                    if (text.IndexOf(text[start], start + 1) is not (>= 0 and int close))
                    {
                        throw source.Error(start, $"expected a closing {text[start]}: is the file cut off?");
                    }

                    at = close;
                    items.Add(new SExpression(start, text[(start + 1)..at], null, IsQuoted: true));
                    break;
                default:
                    at = text.AsSpan(start).IndexOfAny(Delimiters) is >= 0 and int length ? start + length - 1 : text.Length - 1;
                    items.Add(new SExpression(start, text[start..(at + 1)], null));
                    break;
            }
        }

        if (open.Count != 0)
        {
            throw source.Error(open.Peek().Offset, "expected this parenthesis to be closed: is the file cut off?");
        }

        return items;
    }

    public static ProblemFormatException TooDeep(SourceText source, int offset) =>
        source.Error(offset, $"expressions nest more than {ReadLimits.SmtNesting} deep, which is the limit");
}
