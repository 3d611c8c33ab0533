using System.Diagnostics.CodeAnalysis;

namespace DbmKernel.Cli.Requests;

/// <summary>A request that cannot be met. The message is for the user, and is shown after the file's name.</summary>
[SuppressMessage("Design", "CA1032", Justification = "It never leaves the tool.")]
[SuppressMessage("Design", "CA1064", Justification = "It never leaves the tool.")]
internal sealed class UsageException(string message) : Exception(message);
