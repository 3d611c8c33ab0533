using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Smt;

/// <summary>Applies the operators of SMT-LIB's Core, Ints and Reals theories to values.</summary>
/// <remarks>A misuse throws a <see cref="FormatException"/>, which the caller gives its place.</remarks>
internal sealed class SmtOperators(SmtArithmetic arithmetic, SmtClauses clauses)
{
    /// <summary>The value, or null if there is no such operator for this many operands.</summary>
    public SmtValue? Apply(string name, SmtValue[] operands, TextRange place) =>
        (name, operands) switch
        {
            ("not", [var operand]) => Formula.Negate(place, AsFormula(operand)),
            ("and" or "or", _) => Formula.Join(place, name == "and", operands.Select(AsFormula)),
            ("=>" or "implies", [_, _, ..]) => Imply(operands, place),
            ("xor", [_, ..]) => Parity(operands, place),
            ("ite", [var condition, Formula then, var otherwise]) => Formula.Choose(
                place,
                AsFormula(condition),
                then,
                AsFormula(otherwise)
            ),
            ("ite", [var condition, Amount then, var otherwise]) => arithmetic.Choose(
                AsFormula(condition),
                then,
                AsAmount(otherwise),
                place
            ),
            ("distinct", [_, ..]) => Distinct(operands, place),
            ("=", [_, _, ..]) => Chain(operands, Relation.Equal, place),
            ("<", [_, _, ..]) => Chain(operands, Relation.Less, place),
            ("<=", [_, _, ..]) => Chain(operands, Relation.AtMost, place),
            (">=", [_, _, ..]) => Chain(operands, Relation.AtLeast, place),
            (">", [_, _, ..]) => Chain(operands, Relation.Greater, place),
            ("-", [var operand]) => SmtArithmetic.Negate(AsAmount(operand)),
            ("-", [_, ..]) => Fold(operands, arithmetic.Subtract, place),
            ("+", [_, ..]) => Fold(operands, arithmetic.Add, place),
            ("*", [_, ..]) => Fold(operands, arithmetic.Multiply, place),
            ("/", [_, _, ..]) => Fold(operands, arithmetic.Divide, place),
            ("abs", [var operand]) => Magnitude(AsAmount(operand), place),
            ("to_real", [var operand]) => AsAmount(operand),
            _ => null,
        };

    private static Formula AsFormula(SmtValue value) =>
        value as Formula ?? throw new FormatException("expected a Boolean term as operand, but found a number");

    private static Amount AsAmount(SmtValue value) =>
        value as Amount
        ?? throw new FormatException("expected a number or a variable as operand, but found a Boolean term");

    private static Amount Fold(SmtValue[] operands, Func<Amount, Amount, TextRange, Amount> operation, TextRange place)
    {
        Amount total = AsAmount(operands[0]);
        foreach (SmtValue operand in operands.AsSpan(1))
        {
            total = operation(total, AsAmount(operand), place);
        }

        return total;
    }

    private static Formula Imply(SmtValue[] operands, TextRange place)
    {
        IEnumerable<Formula> failedPremises = operands[..^1]
            .Select(premise => Formula.Negate(place, AsFormula(premise)));
        return Formula.Join(place, isAll: false, failedPremises.Append(AsFormula(operands[^1])));
    }

    /// <summary>By halves, which keeps a long list shallow.</summary>
    private static Formula Parity(ReadOnlySpan<SmtValue> operands, TextRange place)
    {
        int half = operands.Length / 2;
        return half == 0
            ? AsFormula(operands[0])
            : Formula.Differ(place, Parity(operands[..half], place), Parity(operands[half..], place));
    }

    private Amount Magnitude(Amount amount, TextRange place)
    {
        Formula isPositive = arithmetic.Compare(amount, Relation.AtLeast, new Amount.Sum([], Fraction.Zero), place);
        return arithmetic.Choose(isPositive, amount, SmtArithmetic.Negate(amount), place);
    }

    private Formula Chain(SmtValue[] operands, Relation relation, TextRange place)
    {
        var links = new Formula[operands.Length - 1];
        for (int index = 0; index < links.Length; index++)
        {
            links[index] = Compare(operands[index], relation, operands[index + 1], place);
        }
        return links is [Formula only] ? only : Formula.Join(place, isAll: true, links);
    }

    private Formula Distinct(SmtValue[] operands, TextRange place)
    {
        clauses.CountSteps((long)operands.Length * (operands.Length - 1) / 2, place);
        List<Formula> pairs = [];
        for (int right = 1; right < operands.Length; right++)
        {
            for (int left = 0; left < right; left++)
            {
                pairs.Add(Formula.Negate(place, Compare(operands[left], Relation.Equal, operands[right], place)));
            }
        }

        return Formula.Join(place, isAll: true, pairs);
    }

    private Formula Compare(SmtValue left, Relation relation, SmtValue right, TextRange place)
    {
        if (left is Formula formula && relation == Relation.Equal)
        {
            return Formula.Negate(place, Formula.Differ(place, formula, AsFormula(right)));
        }

        return arithmetic.Compare(AsAmount(left), relation, AsAmount(right), place);
    }
}
