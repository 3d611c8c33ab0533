namespace DbmKernel.Formats.Smt;

/// <summary>That a formula is true, or that it is false.</summary>
internal readonly record struct Claim(Formula Formula, bool IsTrue)
{
    public bool IsConjunction => Formula is Formula.Junction junction && junction.IsAll == IsTrue;

    public bool IsDisjunction => Formula is Formula.Junction junction && junction.IsAll != IsTrue;

    /// <summary>The claims of which a conjunction needs all, and a disjunction one.</summary>
    public Claim[] Operands
    {
        get
        {
            bool isTrue = IsTrue;
            return Array.ConvertAll(((Formula.Junction)Formula).Operands, operand => new Claim(operand, isTrue));
        }
    }

    public Claim WithoutNegations() =>
        Formula is Formula.Not not ? new Claim(not.Operand, !IsTrue).WithoutNegations() : this;
}
