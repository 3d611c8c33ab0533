namespace DbmKernel.Model;

/// <summary>What a constraint carries beside its numbers.</summary>
/// <param name="Label">The caller's own words.</param>
/// <param name="Through">The name of the retired variable that left the constraint behind.</param>
/// <param name="IsHard">Whether it may never be loosened.</param>
internal readonly record struct Note(string? Label, string? Through = null, bool IsHard = false)
{
    public bool IsEmpty => Label is null && Through is null && !IsHard;

    /// <summary>A constraint's text, followed by what explains it.</summary>
    public string Explain(string text) =>
        (Label, Through) switch
        {
            (null, null) => text,
            (_, null) => $"{text} ({Label})",
            (null, _) => $"{text} (through {Through})",
            _ => $"{text} ({Label}, through {Through})",
        };
}
