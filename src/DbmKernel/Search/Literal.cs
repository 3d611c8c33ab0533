using System.Runtime.InteropServices;

namespace DbmKernel.Search;

/// <summary>
/// The statement that a side is at most a bound. Variable v has the side 2v, which is v, and the side 2v + 1, which is
/// -v, so every bound is an upper one. A Boolean is a variable from 0 to 1.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Literal(int Side, long Bound)
{
    /// <summary>Variable 0 is the constant 0.</summary>
    public static Literal True => new(0, 0);

    public int Variable => Side >> 1;

    /// <summary>On whole numbers, the opposite of <c>x &lt;= b</c> is <c>-x &lt;= -b - 1</c>.</summary>
    public static Literal operator !(Literal literal) => new(literal.Side ^ 1, ~literal.Bound);

    public static Literal AtMost(int variable, long bound) => new(2 * variable, bound);

    public static Literal AtLeast(int variable, long bound) => new((2 * variable) + 1, -bound);

    /// <summary>Takes values by variable.</summary>
    public bool HoldsAt(ReadOnlySpan<long> values) => ((Side & 1) == 0 ? values[Variable] : -values[Variable]) <= Bound;
}
