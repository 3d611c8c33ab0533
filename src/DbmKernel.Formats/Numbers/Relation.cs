namespace DbmKernel.Formats.Numbers;

/// <summary>Mirror images are each other's negatives.</summary>
internal enum Relation
{
    Less = -2,
    AtMost = -1,
    Equal = 0,
    AtLeast = 1,
    Greater = 2,
}

internal static class Relations
{
    /// <summary>The relation with its sides swapped.</summary>
    public static Relation Mirror(this Relation relation) => (Relation)(-(int)relation);

    /// <summary>The inequality that holds when this one does not.</summary>
    public static Relation Opposite(this Relation inequality) =>
        inequality switch
        {
            Relation.Less => Relation.AtLeast,
            Relation.AtMost => Relation.Greater,
            Relation.AtLeast => Relation.Less,
            Relation.Greater => Relation.AtMost,
            _ => throw new ArgumentOutOfRangeException(nameof(inequality)),
        };

    /// <summary>Whether a number with this sign stands in the relation to 0.</summary>
    public static bool HoldsFor(this Relation relation, int sign) =>
        relation switch
        {
            Relation.Less => sign < 0,
            Relation.AtMost => sign <= 0,
            Relation.Equal => sign == 0,
            Relation.AtLeast => sign >= 0,
            _ => sign > 0,
        };
}
