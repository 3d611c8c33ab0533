namespace DbmKernel.Formats.Text;

/// <summary>
/// Counts the distinct names of a very large text by their hashes, so that one with too many is refused before they
/// take ten times the memory.
/// </summary>
internal sealed class NameCounter(SourceText source)
{
    private const int SlotBits = 24;

    private readonly ulong[] _hashes = new ulong[1 << SlotBits];
    private int _count;

    /// <summary>Ten million names have three characters each at the least, and something between them.</summary>
    public static bool IsNeededFor(SourceText source) => source.Text.Length > 4 * ReadLimits.Variables;

    public static ProblemFormatException TooMany(SourceText source, int offset) =>
        source.Error(offset, $"there are more than {ReadLimits.Variables} variables, which is the limit");

    public void Add(ReadOnlySpan<char> name, int offset)
    {
        ulong hash = 0;
        foreach (char character in name)
        {
            hash = (hash + character + 1) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 29;
        }

        int slot = (int)(hash >> (64 - SlotBits));
        while (_hashes[slot] != 0 && _hashes[slot] != hash)
        {
            slot = (slot + 1) % _hashes.Length;
        }

        if (_hashes[slot] != hash && ++_count > ReadLimits.Variables)
        {
            throw TooMany(source, offset);
        }

        _hashes[slot] = hash;
    }
}
