namespace DbmKernel;

/// <summary>A variable whose bounds were widened to admit a move.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Bounds">Its new bounds: the tightest of all the bounds on it.</param>
public readonly record struct WidenedBounds(Variable Variable, Window Bounds);
