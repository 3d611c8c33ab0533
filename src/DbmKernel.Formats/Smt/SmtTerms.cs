using System.Collections.Immutable;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Smt;

/// <summary>
/// Evaluates terms: numerals, names, <c>let</c> and defined functions. Each binding is evaluated once, however often it
/// is used.
/// </summary>
internal sealed class SmtTerms(SourceText source, SmtArithmetic arithmetic, SmtClauses clauses)
{
    private readonly SmtOperators _operators = new(arithmetic, clauses);
    private readonly Dictionary<string, SmtSymbol> _symbols = [];
    private ImmutableDictionary<string, SmtValue> _bindings = [];
    private int _depth;

    /// <summary>The name that <c>(! term :named name)</c> gives.</summary>
    public static SExpression? NameOf(SExpression term)
    {
        int key = term.Head == "!" ? Array.FindIndex(term.Items!, item => item.Symbol == ":named") : -1;
        return key > 1 && key + 1 < term.Items!.Length ? term.Items[key + 1] : null;
    }

    public void Declare(SExpression name, SmtSymbol symbol)
    {
        if (name.Symbol is null || !_symbols.TryAdd(name.Symbol, symbol))
        {
            throw source.Error(name.Offset, $"expected a new name, but found {name.Label}");
        }
    }

    /// <summary>
    /// Declares the names that <c>:named</c> gives inside a term. Each holds from there on, wherever the term stands.
    /// </summary>
    public void DeclareNamed(SExpression body, string[] parameters)
    {
        foreach (SExpression part in SmtSurvey.ListsIn(body).Reverse())
        {
            if (
                NameOf(part) is SExpression name
                && (parameters.Length == 0 || SmtSurvey.IsClosed(part, body, parameters))
            )
            {
                Declare(name, new SmtSymbol(name.Offset) { Context = parameters.Length == 0 ? body : part });
            }
        }
    }

    public SmtSymbol? Find(string name) => _symbols.GetValueOrDefault(name);

    public Formula FormulaOf(SExpression term) =>
        Evaluate(term) as Formula
        ?? throw source.Error(term.Offset, $"expected a Boolean term, but found {term.Label}");

    public SmtValue Evaluate(SExpression term)
    {
        clauses.CountSteps(1, term.Place);
        _depth++;
        SmtValue? value = _depth <= ReadLimits.SmtNesting ? EvaluateLocated(term) : null;
        if (value is null or Formula { Depth: > ReadLimits.SmtNesting })
        {
            throw SmtParser.TooDeep(source, term.Offset);
        }

        _depth--;
        return value;
    }

    /// <summary>Gives a fault in the arithmetic the place of the innermost term.</summary>
    private SmtValue EvaluateLocated(SExpression term)
    {
        try
        {
            return term.Items switch
            {
                null => EvaluateAtom(term),
                [{ Symbol: "let" }, { Items: { } bindings }, var body] => EvaluateLet(bindings, body),
                [{ Symbol: "!" }, var body, ..] => EvaluateAnnotated(term, body),
                [{ Symbol: "as" }, var name, _] => Evaluate(name),
                [{ Symbol: "forall" or "exists" or "match" or "let" or "_" or null }, ..] or [] => throw Unsupported(
                    term
                ),
                [var name, ..] => Apply(term, name, EvaluateAll(term.Items.AsSpan(1))),
            };
        }
        catch (FormatException error) when (error is not ProblemFormatException)
        {
            throw source.Error(term.Offset, error.Message);
        }
    }

    private SmtValue[] EvaluateAll(ReadOnlySpan<SExpression> terms)
    {
        var values = new SmtValue[terms.Length];
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = Evaluate(terms[index]);
        }

        return values;
    }

    private SmtValue EvaluateAtom(SExpression term)
    {
        if (term.Symbol is string name && _bindings.TryGetValue(name, out SmtValue? bound))
        {
            return bound;
        }

        if (Visible(term) is SmtSymbol symbol)
        {
            return Call(term, symbol, []);
        }

        if (term.Symbol is "true" or "false")
        {
            return Formula.Of(term.Place, term.Symbol == "true");
        }

        // To the standard -5 is a symbol, but where none is declared, solvers take it for a number.
        bool mayBeNumber = term.Kind == SExpressionKind.Numeral || source.Text[term.Offset] == '-';
        if (mayBeNumber && Fraction.Parse(term.Atom!) is Fraction number)
        {
            return arithmetic.Constant(number, term.Offset);
        }

        throw new FormatException(
            term.Symbol is null
                ? $"expected a number or a name, but found {term.Label}"
                : $"{term.Label} is not declared"
        );
    }

    private SmtValue EvaluateLet(SExpression[] bindings, SExpression body)
    {
        // The bindings of one let are parallel: none sees another.
        ImmutableDictionary<string, SmtValue> inner = _bindings;
        foreach (SExpression binding in bindings)
        {
            if (binding.Items is not [{ Symbol: string name }, var term])
            {
                throw source.Error(binding.Offset, "expected a binding: (name term)");
            }

            inner = inner.SetItem(name, Evaluate(term));
        }

        return EvaluateUnder(inner, body);
    }

    private SmtValue EvaluateUnder(ImmutableDictionary<string, SmtValue> bindings, SExpression body)
    {
        ImmutableDictionary<string, SmtValue> outer = _bindings;
        _bindings = bindings;
        SmtValue value = Evaluate(body);
        _bindings = outer;
        return value;
    }

    private SmtValue EvaluateAnnotated(SExpression term, SExpression body)
    {
        SmtValue value = Evaluate(body);
        if (NameOf(term) is SExpression name && Visible(name) is { Context: not null } named)
        {
            named.Values.TryAdd([], value);
        }

        return value;
    }

    private SmtValue Apply(SExpression term, SExpression name, SmtValue[] operands)
    {
        if (Visible(name) is { Parameters.Length: > 0 } function)
        {
            return Call(term, function, operands);
        }

        return _operators.Apply(name.Symbol!, operands, term.Place) ?? throw Unsupported(term);
    }

    private SmtValue Call(SExpression term, SmtSymbol symbol, SmtValue[] arguments)
    {
        if (symbol.Vertex != 0)
        {
            return symbol.IsBoolean ? new Formula.Switch(term.Place, symbol.Vertex) : symbol.AsAmount;
        }

        if (symbol.Context is SExpression context && !symbol.Values.ContainsKey([]))
        {
            EvaluateUnder([], context);
        }

        IEnumerable<bool> given = arguments.Select(argument => argument is Formula);
        if (!given.SequenceEqual(symbol.Parameters.Select(parameter => parameter.IsBoolean)))
        {
            throw new FormatException(
                $"{term.Label} takes {symbol.Parameters.Length} arguments, of the sorts in its definition"
            );
        }

        if (!symbol.Values.TryGetValue(arguments, out SmtValue? value))
        {
            value = EvaluateBody(symbol, arguments);
            symbol.Values.Add(arguments, value);
        }

        return value;
    }

    /// <summary>A body sees its parameters and what was declared before it, and no binding of its caller.</summary>
    private SmtValue EvaluateBody(SmtSymbol function, SmtValue[] arguments)
    {
        ImmutableDictionary<string, SmtValue> bindings = [];
        foreach ((int index, SmtValue argument) in arguments.Index())
        {
            bindings = bindings.SetItem(function.Parameters[index].Name, argument);
        }

        SmtValue value = EvaluateUnder(bindings, function.Body);
        if (value is Formula != function.IsBoolean)
        {
            throw source.Error(function.Body.Offset, "the body does not have the sort that its definition states");
        }

        return value;
    }

    private SmtSymbol? Visible(SExpression name)
    {
        SmtSymbol? symbol = name.Symbol is null ? null : Find(name.Symbol);
        return symbol?.Offset <= name.Offset ? symbol : null;
    }

    private static FormatException Unsupported(SExpression term) =>
        new($"{term.Label} is not supported in this form: expected Boolean operators over difference atoms");
}
