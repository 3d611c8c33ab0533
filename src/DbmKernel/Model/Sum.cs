using System.Diagnostics.CodeAnalysis;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>At most two variables with signs, such as <c>x + y</c>, <c>-x - y</c> or <c>2 * x</c>.</summary>
[SuppressMessage("Usage", "CA2225", Justification = Term.OperatorsAreTheNotation)]
public readonly record struct Sum
{
    internal Sum(Variable first, int firstSign, Variable second, int secondSign)
    {
        First = first;
        FirstSign = firstSign;
        Second = second;
        SecondSign = secondSign;
    }

    internal Variable First { get; }

    internal int FirstSign { get; }

    internal Variable Second { get; }

    internal int SecondSign { get; }

    /// <summary>Adds a second variable.</summary>
    /// <exception cref="InvalidOperationException">The sum has two already.</exception>
    public static Sum operator +(Sum left, Variable right) => left.With(right, 1);

    /// <summary>Subtracts a second variable.</summary>
    /// <exception cref="InvalidOperationException">The sum has two already.</exception>
    public static Sum operator -(Sum left, Variable right) => left.With(right, -1);

    /// <summary>Requires the sum to be at most the constant.</summary>
    public static SumConstraint operator <=(Sum left, long right) => left.Between(null, right);

    /// <summary>Requires the sum to be at least the constant.</summary>
    public static SumConstraint operator >=(Sum left, long right) => left.Between(right, null);

    /// <summary>Requires the sum to equal the constant.</summary>
    public static SumConstraint operator ==(Sum left, long right) => left.Between(right, right);

    /// <summary>Cannot be used: the language asks for it beside <c>==</c>.</summary>
    [Obsolete("An octagon cannot hold 'not equal'.", error: true)]
    public static SumConstraint operator !=(Sum left, long right) => default;

    /// <summary>Requires <c>min &lt;= this &lt;= max</c>. A null end is no bound.</summary>
    public SumConstraint Between(long? min, long? max) => new(this, Ticks.MinOf(min), Ticks.MaxOf(max));

    /// <summary>Writes the sum as, for example, <c>-x - y</c>.</summary>
    public override string ToString()
    {
        string first = FirstSign < 0 ? $"-{First}" : First.Name;
        return SecondSign switch
        {
            0 => first,
            < 0 => $"{first} - {Second}",
            _ => $"{first} + {Second}",
        };
    }

    private Sum With(Variable variable, int sign)
    {
        if (SecondSign != 0)
        {
            throw new InvalidOperationException("A sum can have at most two variables.");
        }

        return new(First, FirstSign, variable, sign);
    }
}
