namespace DbmKernel;

/// <summary>A stretch of time for which a resource is held.</summary>
/// <param name="Holder">The start of the activity, or the variable of what passes a point.</param>
/// <param name="Start">When it is taken.</param>
/// <param name="End">When it is free again.</param>
/// <param name="Amount">How much of it is taken.</param>
public readonly record struct Booking(Variable Holder, long Start, long End, int Amount)
{
    /// <summary>The set-up time or separation that it needs after the booking before it.</summary>
    public long Setup { get; init; }
}
