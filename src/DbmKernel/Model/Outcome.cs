namespace DbmKernel;

/// <summary>What solving gives: a value when the system is feasible, and a conflict when it is not.</summary>
/// <typeparam name="T">The solved form.</typeparam>
public readonly record struct Outcome<T>
    where T : class
{
    private readonly T? _value;
    private readonly Conflict? _conflict;

    internal Outcome(T value) => _value = value;

    internal Outcome(Conflict conflict) => _conflict = conflict;

    /// <summary>Tells whether the system has a solution.</summary>
    public bool IsFeasible => _value is not null;

    /// <summary>The solved form.</summary>
    /// <exception cref="InvalidOperationException">The system is infeasible.</exception>
    public T Value => _value ?? throw new InvalidOperationException($"The system is infeasible. {_conflict}");

    /// <summary>The proof that there is no solution.</summary>
    /// <exception cref="InvalidOperationException">The system is feasible.</exception>
    public Conflict Conflict =>
        _conflict ?? throw new InvalidOperationException("The system is feasible, so there is no conflict.");

    /// <summary>Writes "feasible", or explains the conflict.</summary>
    public override string ToString() => _conflict?.ToString() ?? "feasible";
}
