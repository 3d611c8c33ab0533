using DbmKernel.Storage;

namespace DbmKernel.Graph;

/// <summary>An entry in a vertex's list of arcs.</summary>
/// <param name="Length">The arc's length.</param>
/// <param name="Other">The vertex at its far end.</param>
/// <param name="Tag">The row and side that it comes from: see <see cref="Row"/>.</param>
internal readonly record struct Arc(long Length, int Other, int Tag);
