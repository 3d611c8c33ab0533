namespace DbmKernel.Live;

/// <summary>What the search for <see cref="ImpliedArcs"/> made of an arc.</summary>
internal enum ArcRole : byte
{
    Plain,

    /// <summary>It came after the search began, and takes no part.</summary>
    New,

    /// <summary>It may lie on a path that implies another.</summary>
    Witness,

    /// <summary>A path of witnesses is shorter, so it lies on no shortest path.</summary>
    Implied,
}
