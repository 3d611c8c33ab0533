using System.Runtime.CompilerServices;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Numbers;

/// <summary>
/// The unread part of a value. A copy is a bookmark: a reader tries a shape on one, and keeps it if it fits.
/// </summary>
internal ref struct Cursor(ReadOnlySpan<char> text)
{
    public ReadOnlySpan<char> Rest { get; private set; } = text;

    /// <summary>The next character, or zero at the end.</summary>
    public readonly char Next => Rest.IsEmpty ? '\0' : Rest[0];

    public readonly bool IsAtNumber => Rest is [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..];

    public void Skip(int length) => Rest = Rest[length..];

    /// <summary>Passes over any run of these characters, and tells whether there was one.</summary>
    public bool SkipAny(ReadOnlySpan<char> characters)
    {
        int before = Rest.Length;
        Rest = Rest.TrimStart(characters);
        return Rest.Length < before;
    }

    public bool Accept(char character)
    {
        bool isThere = Rest.StartsWith(character);
        if (isThere)
        {
            Skip(1);
        }

        return isThere;
    }

    /// <summary>Takes the next word if it is one of these, in any case.</summary>
    public bool AcceptWord(params ReadOnlySpan<string> words)
    {
        Cursor ahead = this;
        ReadOnlySpan<char> found = ahead.Word();
        foreach (string word in words)
        {
            if (found.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                this = ahead;
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<char> Digits()
    {
        int length = 0;
        while (length < Rest.Length && char.IsAsciiDigit(Rest[length]))
        {
            length++;
        }

        return Take(length);
    }

    public ReadOnlySpan<char> Word()
    {
        int length = 0;
        while (length < Rest.Length && (char.IsLetter(Rest[length]) || Rest[length] == '_'))
        {
            length++;
        }

        return Take(length);
    }

    /// <summary>What has been read since a bookmark, for a message.</summary>
    public readonly string Since(Cursor start) => Quoting.Excerpt(start.Rest[..^Rest.Length]);

    private ReadOnlySpan<char> Take(int length)
    {
        ReadOnlySpan<char> taken = Rest[..length];
        Skip(length);
        return taken;
    }
}
