namespace DbmKernel.Formats.Text;

/// <summary>Something read, and where it stands.</summary>
internal readonly record struct Placed<T>(T Value, int Offset);
