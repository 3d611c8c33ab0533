namespace DbmKernel.Model;

/// <summary>Constraints of a conflict that are told as one, such as those of one machine.</summary>
/// <param name="Constraints">The constraints.</param>
/// <param name="Describe">Tells them, given a way to write a length of time.</param>
internal sealed record ConflictPart(ConstraintId[] Constraints, Func<Func<long, string>, string> Describe);
