using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Documents;

/// <summary>A text and the reader of one problem in it.</summary>
/// <param name="Source">The text.</param>
/// <param name="Read">Fills a builder, and may be called more than once.</param>
/// <param name="Offset">Where the text asks for this problem to be checked, if it does.</param>
internal sealed record Reading(SourceText Source, Action<ProblemBuilder> Read, int Offset = 0)
{
    /// <inheritdoc cref="ProblemBuilder.Build"/>
    public Document Build(bool isFinest = false) => ProblemBuilder.Build(Source, Read, isFinest);
}
