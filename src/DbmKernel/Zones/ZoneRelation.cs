namespace DbmKernel;

/// <summary>How one <see cref="Zone"/> lies to another.</summary>
public enum ZoneRelation
{
    /// <summary>Neither includes the other.</summary>
    Different = 0,

    /// <summary>The other includes it, and has more.</summary>
    Subset = 1,

    /// <summary>It includes the other, and has more.</summary>
    Superset = 2,

    /// <summary>They have the same points.</summary>
    Equal = 3,
}
