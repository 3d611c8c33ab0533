using System.Diagnostics.CodeAnalysis;

namespace DbmKernel.Formats.Solving;

/// <summary>A request that cannot be met. The message is for the user, and is shown after the file's name.</summary>
[SuppressMessage("Design", "CA1032", Justification = "It never reaches a caller of the library.")]
[SuppressMessage("Design", "CA1064", Justification = "It never reaches a caller of the library.")]
internal sealed class UsageException(string message) : Exception(message);
