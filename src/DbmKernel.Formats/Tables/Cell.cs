namespace DbmKernel.Formats.Tables;

/// <summary>A cell's text, without its quotes and outer spaces, and its place in the source.</summary>
/// <param name="Offset">Where it starts.</param>
/// <param name="Content">Its text.</param>
/// <param name="IsNumber">Whether a workbook stores it as a number, so that its point cannot mark thousands.</param>
internal readonly record struct Cell(int Offset, ReadOnlyMemory<char> Content, bool IsNumber = false)
{
    public ReadOnlySpan<char> Text => Content.Span;

    public bool IsEmpty => Content.IsEmpty;

    public override string ToString() => Content.ToString();
}
