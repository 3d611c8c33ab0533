namespace DbmKernel.Formats;

/// <summary>Where a constraint came from.</summary>
/// <param name="Number">The line, from 1.</param>
/// <param name="Text">The statement as written in a <c>.dbm</c> file; for other formats, the constraint in that notation.</param>
public readonly record struct SourceLine(int Number, string Text);
