using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Smt;

/// <summary>Evaluates SMT-LIB terms to linear expressions and formulas. A <c>let</c> binding is evaluated once, however often it is used.</summary>
internal sealed class SmtTerms(ProblemBuilder builder)
{
    private readonly Dictionary<string, Stack<object>> _bindings = [];
    private long _pairs;

    public Formula FormulaOf(SExpression term) => Evaluate(term) as Formula ?? throw Error(term, $"expected a Boolean term, but found {term.Label}");

    /// <summary>Drops constant operands, so that <c>(and true x)</c> is x wherever it stands.</summary>
    private static Formula Join(int offset, bool isAll, IEnumerable<Formula> operands)
    {
        Formula[] kept = [.. operands.Where(operand => operand is not Formula.Junction { Operands: [] } constant || constant.IsAll != isAll)];
        return kept.Length == 1 ? kept[0] : Array.Find(kept, operand => operand is Formula.Junction { Operands: [] }) ?? new Formula.Junction(offset, isAll, kept);
    }

    private static Formula Negate(int offset, Formula operand) =>
        operand is Formula.Junction { Operands: [] } constant ? new Formula.Junction(offset, !constant.IsAll, []) : new Formula.Not(offset, operand);

    private Linear LinearOf(SExpression term) => Evaluate(term) as Linear? ?? throw Error(term, $"expected a number or a variable, but found the Boolean term {term.Label}");

    private object Evaluate(SExpression term)
    {
        object value = term.Items switch
        {
            null => EvaluateAtom(term),
            [{ Atom: "let" }, { Items: { } bindings }, var body] => EvaluateLet(bindings, body),
            [{ Atom: "not" }, var operand] => Negate(term.Offset, FormulaOf(operand)),
            [{ Atom: "and" or "or" } name, .. var operands] => Join(term.Offset, name.Atom == "and", Array.ConvertAll(operands, FormulaOf)),
            [{ Atom: "=>" }, .. [_, ..] premises, var conclusion] =>
                Join(term.Offset, isAll: false, [.. premises.Select(premise => Negate(premise.Offset, FormulaOf(premise))), FormulaOf(conclusion)]),
            [{ Atom: "<" or "<=" or "=" or ">=" or ">" or "distinct" }, _, _, ..] => Compare(term),
            [{ Atom: "+" or "-" } name, .. [_, ..] operands] => AddUp(operands, name.Atom == "-" ? -1 : 1),
            [{ Atom: "/" }, _, _] => Linear.OfConstant(UnitsOf(NumberOf(term), term)),
            _ => throw Error(term, $"{term.Label} is not supported in this form: expected clauses of difference atoms"),
        };
        if (value is Formula { Depth: > ReadLimits.SmtNesting })
        {
            throw SExpression.TooDeep(builder.Source, term.Offset);
        }

        return value;
    }

    private object EvaluateAtom(SExpression term) => term.Atom switch
    {
        _ when _bindings.TryGetValue(term.Atom!, out Stack<object>? values) && values.Count > 0 => values.Peek(),
        _ when builder.VertexOfName.TryGetValue(term.Atom!, out int vertex) => Linear.OfVertex(vertex),
        "true" or "false" => new Formula.Junction(term.Offset, term.Atom == "true", []),
        [>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..] when !term.IsQuoted => Linear.OfConstant(UnitsOf(NumberOf(term), term)),
        _ => throw Error(term, $"{term.Label} is not declared"),
    };

    private object EvaluateLet(SExpression[] bindings, SExpression body)
    {
        // The bindings of one let are parallel: none sees another.
        (string Name, object Value)[] bound = Array.ConvertAll(bindings, binding =>
            binding.Items is [{ Atom: string name }, var term] ? (name, Evaluate(term)) : throw Error(binding, "expected a binding: (name term)"));
        foreach ((string name, object value) in bound)
        {
            _bindings.TryAdd(name, []);
            _bindings[name].Push(value);
        }

        object result = Evaluate(body);
        foreach ((string name, _) in bound)
        {
            _bindings[name].Pop();
        }

        return result;
    }

    private Linear AddUp(SExpression[] operands, int laterSign)
    {
        Linear sum = default;
        for (int index = 0; index < operands.Length; index++)
        {
            sum.Add(LinearOf(operands[index]), index > 0 || operands.Length == 1 ? laterSign : 1, builder.Source, operands[index].Offset);
        }

        return sum;
    }

    private Formula Compare(SExpression term)
    {
        Linear[] sides = Array.ConvertAll(term.Items![1..], operand =>
            Evaluate(operand) as Linear? ?? throw Error(term, $"{term.Label} between Boolean terms is not supported"));
        Formula.Atom Atom(int left, int right, Relation relation)
        {
            Linear difference = sides[left];
            difference.Add(sides[right], -1, builder.Source, term.Offset);
            return new Formula.Atom(term.Offset, difference, relation);
        }

        IEnumerable<int> later = Enumerable.Range(1, sides.Length - 1);
        if (term.Items[0].Atom == "distinct")
        {
            _pairs += (long)sides.Length * (sides.Length - 1) / 2;
            if (_pairs > ReadLimits.SmtExpansion)
            {
                throw SmtClauses.TooWide(builder.Source, term.Offset);
            }

            return Join(term.Offset, isAll: true, later.SelectMany(right => Enumerable.Range(0, right).Select(left => Negate(term.Offset, Atom(left, right, Relation.Equal)))));
        }

        Relation relation = term.Items[0].Atom switch { "<" => Relation.Less, "<=" => Relation.AtMost, "=" => Relation.Equal, ">=" => Relation.AtLeast, _ => Relation.Greater };
        return sides.Length == 2 ? Atom(0, 1, relation) : Join(term.Offset, isAll: true, later.Select(right => Atom(right - 1, right, relation)));
    }

    private Number NumberOf(SExpression term)
    {
        switch (term.Items)
        {
            case null when !term.Atom.AsSpan().ContainsAnyExceptInRange('-', '9'):
                return Literal.ReadAll(term.Atom, builder.Source, term.Offset).Value.WithoutTrailingZeros();
            case [{ Atom: "-" }, var operand]:
                Number positive = NumberOf(operand);
                return positive with { Units = -positive.Units };
            case [{ Atom: "/" }, var above, var below] when NumberOf(below) is { Scale: 0 } divisor && divisor.Units != 0:
                Number? quotient = NumberOf(above);
                while (quotient is Number rest && rest.Units % divisor.Units != 0)
                {
                    quotient = rest.Scale < ReadLimits.DecimalPlaces ? (rest with { Scale = rest.Scale + 1 }).Times(10) : null;
                }

                if (quotient is not Number exact)
                {
                    throw Error(term, "'/' is supported only where the quotient is an exact decimal");
                }

                return exact with { Units = exact.Units / divisor.Units };
            default:
                throw Error(term, $"expected a number, but found {term.Label}; '/' takes only a number and a whole divisor other than 0");
        }
    }

    // The numbers carry no unit, so they say nothing about the style of times.
    private Int128 UnitsOf(Number number, SExpression term)
    {
        if (number.Scale != 0 && !builder.IsOverReals)
        {
            throw Error(term, $"expected a whole number, as the sort is Int, but found {number}");
        }

        return builder.Units(number, term.Offset);
    }

    private ProblemFormatException Error(SExpression where, string reason) => builder.Source.Error(where.Offset, reason);
}
