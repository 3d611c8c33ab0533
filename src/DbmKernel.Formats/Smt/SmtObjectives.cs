using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Smt;

/// <summary>
/// Reads a check's <c>minimize</c> and <c>maximize</c> commands. Several count in their order, as in Z3.
/// </summary>
internal sealed class SmtObjectives(ProblemBuilder builder, SmtTerms terms, SmtArithmetic arithmetic)
{
    /// <param name="commands">The commands.</param>
    /// <param name="order">The value of the option <c>:opt.priority</c>, if it was set.</param>
    public void Read(SExpression[] commands, SExpression? order)
    {
        Document document = builder.Document;
        if (commands.Length > 1 && order is { Symbol: not "lex" } other)
        {
            throw Error(
                other,
                $"the priority {other.Label} is not supported: several objectives count in their order, as with lex"
            );
        }

        if (commands is [SExpression first, ..] && document.Objective is not null)
        {
            throw Error(first, $"the script names its objective in {SmtInfo.Objective} already");
        }

        Priority[] objectives = Array.ConvertAll(commands, ObjectiveOf);
        document.Priorities.AddRange(objectives.SkipLast(1));
        if (objectives is [.., { From: 0, IsMaximized: false } least])
        {
            document.Objective = least.To;
        }
        else if (objectives is [.., var last])
        {
            document.Pricing = new Pricing { Offset = commands[^1].Offset, IsMaximized = last.IsMaximized };
            document.Pricing.Weights.AddRange([(last.To, Number.Whole(1)), (last.From, Number.Whole(-1))]);
            document.Pricing.Weights.RemoveAll(term => term.Vertex == 0);
        }

        if (
            builder.IsOverReals
            && document.HasStrictRelation
            && (objectives.Length > 0 || document.Objective is not null)
        )
        {
            document.Notes.Add(
                "Over the reals, a strict bound is held one step inside, so a best value that rests on one is "
                    + "not attained."
            );
        }
    }

    private Priority ObjectiveOf(SExpression command)
    {
        SExpression term = command.Items![1];
        if (Array.FindIndex(command.Items, 2, item => item.Symbol is ":lower" or ":upper") is >= 0 and int limit)
        {
            throw Error(
                command.Items[limit],
                $"{command.Items[limit].Label} is not supported: assert the bound instead"
            );
        }

        try
        {
            (int From, int To)? ends = terms.Evaluate(term) is Amount amount ? EndsOf(amount, term.Place) : null;
            return ends is (int from, int to)
                ? new Priority(from, to, command.Head == "maximize")
                : throw new FormatException(
                    $"expected to {command.Head} a variable or a difference, plus a constant, or an 'ite' of variables"
                );
        }
        catch (FormatException error) when (error is not ProblemFormatException)
        {
            throw Error(term, error.Message);
        }
    }

    /// <summary>A constant or a choice goes into a helper.</summary>
    private (int From, int To)? EndsOf(Amount amount, TextRange place)
    {
        int? VertexFor(Amount point) => arithmetic.VertexFor(point, "objective", place);
        if (
            amount is Amount.Sum { Terms.Length: 2 } sum
            && Array.FindAll(sum.Terms, term => term.Factor == -Fraction.One) is [(int from, _)]
        )
        {
            return VertexFor(sum.Plus(Amount.Sum.OfVertex(from))) is int to ? (from, to) : null;
        }

        return VertexFor(amount) is int vertex ? (0, vertex)
            : VertexFor(SmtArithmetic.Negate(amount)) is int negated ? (negated, 0)
            : null;
    }

    private ProblemFormatException Error(SExpression where, string reason) =>
        builder.Source.Error(where.Offset, reason);
}
