namespace DbmKernel.Sequencing.Shops;

/// <summary>A method that works on a <see cref="Standing"/> in turns, and goes on where it left off.</summary>
internal interface ISearcher
{
    /// <summary>Works until its budget has spent so much in all, or a little more.</summary>
    void RunUntil(long spent);
}
