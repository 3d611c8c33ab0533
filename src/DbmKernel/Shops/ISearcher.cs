namespace DbmKernel.Shops;

/// <summary>A method that works on an <see cref="Incumbent"/> in turns, and goes on where it left off.</summary>
internal interface ISearcher
{
    PlanMethod Method { get; }

    /// <summary>A factor on its share of the work, by what it has learned of how well it suits the shop.</summary>
    double Weight => 1;

    /// <summary>True once further turns would be of no use.</summary>
    bool IsDone => false;

    /// <summary>Works until its budget has spent so much in all, or a little more.</summary>
    void RunUntil(long spent);
}
