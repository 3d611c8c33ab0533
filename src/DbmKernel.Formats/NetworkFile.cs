using DbmKernel.Formats.Saved;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats;

/// <summary>
/// Saves a live <see cref="Network"/> and loads it again: its variables at their indices, its solution, its constraints
/// with their labels and hardness, and its present time. Checkpoints and snapshots are not saved.
/// </summary>
/// <remarks>
/// Handles do not outlive a process: find them again through <see cref="Network.Variables"/> and
/// <see cref="Network.Constraints"/>.
/// </remarks>
public static class NetworkFile
{
    /// <summary>Writes a network as JSON with a version mark. The stream stays open.</summary>
    /// <exception cref="ArgumentException">
    /// A name or a label has half a surrogate pair; nothing has been written.
    /// </exception>
    public static void Save(Network network, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(stream);
        NetworkWriter.Write(network, stream);
    }

    /// <summary>Reads a stream to its end.</summary>
    /// <param name="stream">What <see cref="Save"/> wrote.</param>
    /// <param name="name">What errors call it.</param>
    /// <exception cref="ProblemFormatException">It is cut off, damaged, or from a later release.</exception>
    public static Network Load(Stream stream, string name = "input")
    {
        ArgumentNullException.ThrowIfNull(stream);
        return NetworkReader.Read(StreamBytes.ReadAll(stream, name, CancellationToken.None), name);
    }
}
