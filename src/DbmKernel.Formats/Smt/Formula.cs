using DbmKernel.Formats.Numbers;

namespace DbmKernel.Formats.Smt;

/// <summary>A Boolean term. <c>let</c> shares nodes, so a formula is a graph that may be far smaller than its expansion.</summary>
internal abstract class Formula(int offset, int depth)
{
    public int Offset => offset;

    public int Depth => depth;

    /// <summary><c>Expression Relation 0</c>.</summary>
    internal sealed class Atom(int offset, Linear expression, Relation relation) : Formula(offset, 0)
    {
        public Linear Expression => expression;

        public Relation Relation => relation;
    }

    internal sealed class Not(int offset, Formula operand) : Formula(offset, operand.Depth + 1)
    {
        public Formula Operand => operand;
    }

    /// <summary>All of the operands or any of them. With none, that is true or false.</summary>
    internal sealed class Junction(int offset, bool isAll, Formula[] operands) : Formula(offset, 1 + operands.Select(operand => operand.Depth).DefaultIfEmpty().Max())
    {
        public bool IsAll => isAll;

        public Formula[] Operands => operands;
    }
}
