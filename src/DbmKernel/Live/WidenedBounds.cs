namespace DbmKernel;

/// <summary>A variable whose bounds were widened to admit a move.</summary>
public readonly record struct WidenedBounds
{
    internal WidenedBounds(Variable variable, Window bounds)
    {
        Variable = variable;
        Bounds = bounds;
    }

    /// <summary>The variable.</summary>
    public Variable Variable { get; }

    /// <summary>Its new bounds: the tightest of all the bounds on it.</summary>
    public Window Bounds { get; }
}
