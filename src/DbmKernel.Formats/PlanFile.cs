using DbmKernel.Formats.Saved;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats;

/// <summary>
/// Saves a <see cref="LivePlan"/> and loads it again: its model, its times and modes, its facts and its present time.
/// </summary>
/// <remarks>
/// Handles do not outlive a process: find them again by name or label, through the plan's <see cref="LivePlan.Model"/>.
/// </remarks>
public static class PlanFile
{
    /// <summary>Writes a plan as JSON with a version mark. The stream stays open.</summary>
    /// <exception cref="ArgumentException">
    /// A name or a label has half a surrogate pair; nothing has been written.
    /// </exception>
    public static void Save(LivePlan plan, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(plan);
        ArgumentNullException.ThrowIfNull(stream);
        stream.Write(new PlanWriter(plan).ToBytes());
    }

    /// <summary>Reads a stream to its end.</summary>
    /// <param name="stream">What <see cref="Save"/> wrote.</param>
    /// <param name="name">What errors call it.</param>
    /// <exception cref="ProblemFormatException">It is cut off, damaged, or from a later release.</exception>
    public static LivePlan Load(Stream stream, string name = "input")
    {
        ArgumentNullException.ThrowIfNull(stream);
        return PlanReader.Read(StreamBytes.ReadAll(stream, name, CancellationToken.None), name);
    }
}
