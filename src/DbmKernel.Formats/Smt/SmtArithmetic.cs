using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Smt;

/// <summary>
/// Adds, scales and compares numeric terms. An <c>ite</c> is carried outwards until a comparison makes a formula of
/// it. Once a term has many cases, a helper variable stands for it, so that nested choices do not multiply.
/// </summary>
/// <remarks>
/// A term that cannot be held throws a <see cref="FormatException"/>, which the caller gives its place.
/// </remarks>
internal sealed class SmtArithmetic(ProblemBuilder builder, SmtClauses clauses)
{
    private const int FewCases = 16;

    /// <summary>For choices among differences, which no variable can stand for.</summary>
    private const int MostCases = 1024;
    private const int MostVariables = 64;

    public Amount Constant(Fraction value, int offset)
    {
        RequireWholeIfInt(value);
        // The step is at least as fine as every number written, whether or not it ends up in a bound.
        UnitsOf(value, offset);
        return new Amount.Sum([], value);
    }

    public Amount Add(Amount left, Amount right, TextRange place) => Combine(left, right, place, Plus);

    public Amount Subtract(Amount left, Amount right, TextRange place) =>
        left is Amount.Sum one && right is Amount.Sum other ? Short(one.Minus(other)) : Add(left, Negate(right), place);

    public static Amount Negate(Amount amount) => Map(amount, sum => sum.Times(-Fraction.One));

    public Amount Multiply(Amount left, Amount right, TextRange place) => Combine(left, right, place, Times);

    public Amount Divide(Amount left, Amount right, TextRange place) => Combine(left, right, place, Over);

    public Amount Choose(Formula condition, Amount then, Amount otherwise, TextRange place)
    {
        if (then.Cases + otherwise.Cases > FewCases)
        {
            then = Simplest(then, place);
            otherwise = Simplest(otherwise, place);
        }

        RequireFewEnough(then.Cases + otherwise.Cases);
        return new Amount.Choice(condition, then, otherwise);
    }

    public Formula Compare(Amount left, Relation relation, Amount right, TextRange place)
    {
        Amount difference = Subtract(left, right, place);
        return difference is Amount.Sum sum ? AtomOf(sum, relation, place) : Decide(difference, relation, place);
    }

    /// <summary>
    /// A variable that equals a term, or null if the term is not a point in time in each of its cases.
    /// </summary>
    public int? VertexFor(Amount amount, string helperName, TextRange place)
    {
        if (!IsPoint(amount))
        {
            return null;
        }

        if (amount is Amount.Sum { Terms: [var only], Constant.Sign: 0 })
        {
            return only.Vertex;
        }

        int vertex = clauses.AddHelper(helperName, place);
        Amount difference = Map(amount, sum => sum.Minus(Amount.Sum.OfVertex(vertex)));
        clauses.Define(Decide(difference, Relation.Equal, place));
        return vertex;
    }

    private static bool IsPoint(Amount amount) =>
        amount switch
        {
            Amount.Choice choice => IsPoint(choice.Then) && IsPoint(choice.Otherwise),
            Amount.Sum { Terms: [var only] } => only.Factor == Fraction.One,
            _ => amount is Amount.Sum { Terms: [] },
        };

    private static Amount Map(Amount amount, Func<Amount.Sum, Amount> change) =>
        amount is Amount.Choice choice
            ? new Amount.Choice(choice.Condition, Map(choice.Then, change), Map(choice.Otherwise, change))
            : change((Amount.Sum)amount);

    private static void RequireFewEnough(int cases)
    {
        if (cases > MostCases)
        {
            throw new FormatException(
                $"this term chooses among more than {MostCases} differences, which is the limit: compare "
                    + "inside each 'ite' instead"
            );
        }
    }

    private static Amount.Sum Plus(Amount.Sum left, Amount.Sum right) => Short(left.Plus(right));

    private static Amount.Sum Short(Amount.Sum sum)
    {
        if (sum.Terms.Length > MostVariables)
        {
            throw NoDifference();
        }

        return sum;
    }

    private static Amount.Sum Times(Amount.Sum left, Amount.Sum right) =>
        (left.Terms, right.Terms) switch
        {
            ([], _) => right.Times(left.Constant),
            (_, []) => left.Times(right.Constant),
            _ => throw new FormatException("'*' of two variables is not supported: one factor must be a constant"),
        };

    private static FormatException NoDifference() =>
        new(
            "this atom is a sum of variables, or has unequal factors: expected one that reduces to x - y or "
                + "x, compared with a constant"
        );

    private Amount.Sum Over(Amount.Sum left, Amount.Sum right)
    {
        if (right is not { Terms: [], Constant.Sign: not 0 })
        {
            throw new FormatException("'/' is supported only by a constant other than 0");
        }

        Amount.Sum quotient = left.Times(Fraction.One / right.Constant);
        foreach (Fraction part in quotient.Terms.Select(term => term.Factor).Append(quotient.Constant))
        {
            RequireWholeIfInt(part);
        }

        return quotient;
    }

    private void RequireWholeIfInt(Fraction value)
    {
        if (!value.IsWhole && !builder.IsOverReals)
        {
            throw new FormatException(
                "expected a whole number, as the sort is Int: for fractions, declare the variables Real"
            );
        }
    }

    private Amount Combine(
        Amount left,
        Amount right,
        TextRange place,
        Func<Amount.Sum, Amount.Sum, Amount.Sum> operation
    )
    {
        if (left.Cases * right.Cases > FewCases && left.Cases >= right.Cases)
        {
            left = Simplest(left, place);
        }

        if (left.Cases * right.Cases > FewCases)
        {
            right = Simplest(right, place);
        }

        RequireFewEnough(left.Cases * right.Cases);
        clauses.CountSteps(left.Cases * right.Cases, place);
        return Map(left, one => Map(right, other => operation(one, other)));
    }

    /// <summary>A helper for a choice among points or among their negatives, and otherwise the term itself.</summary>
    private Amount Simplest(Amount amount, TextRange place)
    {
        if (amount is not Amount.Choice choice)
        {
            return amount;
        }

        choice.Helper ??= HelperFor(choice, place) ?? HelperFor(Negate(choice), place)?.Times(-Fraction.One);
        return choice.Helper ?? amount;
    }

    private Amount.Sum? HelperFor(Amount amount, TextRange place) =>
        VertexFor(amount, "ite", place) is int vertex ? Amount.Sum.OfVertex(vertex) : null;

    private Formula Decide(Amount difference, Relation relation, TextRange place) =>
        difference switch
        {
            Amount.Choice choice => Formula.Choose(
                place,
                choice.Condition,
                Decide(choice.Then, relation, place),
                Decide(choice.Otherwise, relation, place)
            ),
            Amount.Sum { Terms: [] } constant => Formula.Of(place, relation.HoldsFor(constant.Constant.Sign)),
            _ => AtomOf((Amount.Sum)difference, relation, place),
        };

    /// <summary>The formula for <c>sum relation 0</c>.</summary>
    private Formula AtomOf(Amount.Sum sum, Relation relation, TextRange place)
    {
        (int from, int to, Fraction factor) = sum.Terms switch
        {
            [] => (0, 0, Fraction.One),
            [var only] => (0, only.Vertex, only.Factor),
            [var one, var other] when one.Factor != -other.Factor => throw NoDifference(),
            [{ Factor.Sign: > 0 } plus, var minus] => (minus.Vertex, plus.Vertex, plus.Factor),
            [var minus, var plus] => (minus.Vertex, plus.Vertex, plus.Factor),
            _ => throw NoDifference(),
        };

        Fraction bound = -sum.Constant / factor;
        Relation oriented = factor.Sign > 0 ? relation : relation.Mirror();
        if (!bound.IsWhole && !builder.IsOverReals)
        {
            if (oriented == Relation.Equal)
            {
                return Formula.Of(place, isTrue: false);
            }

            bound = oriented < Relation.Equal ? bound.Floor() : bound.Floor() + Fraction.One;
            oriented = oriented < Relation.Equal ? Relation.AtMost : Relation.AtLeast;
        }

        return new Formula.Atom(place, from, to, oriented, UnitsOf(bound, place.Start));
    }

    private Int128 UnitsOf(Fraction value, int offset)
    {
        (Number number, long divisor) = value.Split();
        return builder.Ruler.Units(number, divisor, offset);
    }
}
