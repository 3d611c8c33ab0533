namespace DbmKernel.Search;

/// <summary>One kind of constraint, as the <see cref="Engine"/> sees it.</summary>
internal interface IPropagator
{
    /// <summary>The sides whose changes wake it, or null for every change.</summary>
    IEnumerable<int>? WakingSides { get; }

    /// <summary>
    /// Tightens bounds through <see cref="Trail.TrySet(Literal, Reason)"/>. False once that or <see cref="Trail.Fail"/>
    /// has recorded a conflict.
    /// </summary>
    bool Propagate();

    /// <summary>Adds literals that imply one that it set, or a weaker one, and that were true before it did.</summary>
    /// <param name="literal">What is to be explained.</param>
    /// <param name="data">What it put into the <see cref="Reason"/>.</param>
    /// <param name="moment">The length of the trail at that time.</param>
    /// <param name="reasons">Gets the literals.</param>
    void Explain(Literal literal, int data, int moment, List<Literal> reasons);

    /// <summary>Forgets what it learned from the changes that have just been undone.</summary>
    void Backtrack() { }

    /// <summary>
    /// Judges a candidate solution, by variable, once nothing is left to decide. To refuse it, it records a conflict,
    /// makes a decision, or adds literals and clauses. So a constraint need not be stated in full beforehand.
    /// </summary>
    bool Accepts(long[] values) => true;
}
