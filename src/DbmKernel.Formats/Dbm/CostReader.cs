using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Dbm;

/// <summary>
/// Reads the statements that say what a solution costs.
/// <code>
/// objective  = [ "first" ] ("minimize" | "maximize") sum
/// sum        = term { ("+" | "-") term }
/// term       = { "+" | "-" } [ number ["*"] ] ( name | "(" sum ")" ) [ "*" number ]
/// preference = "prefer" chain [ "cost" number [ "per" unit ] ]
/// </code>
/// </summary>
internal sealed class CostReader(DbmLexer lexer, ProblemBuilder builder, ChainReader chains, DbmDoubts doubts)
{
    private readonly List<(string Name, Number Weight, int Offset)> _terms = [];
    private readonly List<(
        List<(string Name, Number Weight, int Offset)> Terms,
        bool IsMaximized,
        int Offset
    )> _priorities = [];
    private int? _objectiveOffset;
    private bool _isMaximized;

    /// <summary>
    /// Where a preference's chain ends: at a bare <c>cost</c> that follows an operand and comes before no relation.
    /// </summary>
    public static int EndOfChain(DbmLexer lexer, int start, int end)
    {
        DbmToken previous = DbmToken.End;
        lexer.StartLine(start, end);
        while (lexer.Token != DbmToken.End)
        {
            int offset = lexer.Offset;
            bool followsOperand = previous is DbmToken.Name or DbmToken.Literal or DbmToken.Close or DbmToken.Bar;
            bool mayBeKeyword = followsOperand && lexer.Spelling is "cost";
            previous = lexer.Token;
            lexer.Advance();
            if (mayBeKeyword && lexer.Token is DbmToken.Literal or DbmToken.Minus or DbmToken.End)
            {
                return offset;
            }
        }

        return end;
    }

    /// <summary>The lexer stands after the keyword.</summary>
    public void ReadPreference(int start, int end)
    {
        int chainStart = lexer.Offset;
        int chainEnd = EndOfChain(lexer, chainStart, end);
        lexer.StartLine(chainStart, chainEnd);
        chains.Read();
        if (lexer.Token != DbmToken.End)
        {
            throw lexer.Expected("an operator, 'cost' and a number, or the end of the line");
        }
        Price? price = chainEnd < end ? ReadPrice(chainEnd + "cost".Length, end) : null;
        var place = new TextRange(start, lexer.PreviousEnd - start);

        foreach ((Row row, Row? orElse) in chains.Parts)
        {
            if (orElse is not null)
            {
                throw builder.Source.Error(start, "a preference cannot be an either/or");
            }

            builder.Prefer(row, price, place);
        }
    }

    /// <summary>The lexer stands after the keyword.</summary>
    public void ReadObjective(int start, bool isMaximized, bool isPriority)
    {
        if (_objectiveOffset is not null && !isPriority)
        {
            throw builder.Source.Error(
                start,
                "only one line can minimize or maximize: write the terms as one sum, or put 'first' before the others"
            );
        }

        int first = _terms.Count;
        ReadSum(Number.Whole(1), depth: 0);
        lexer.Require(DbmToken.End, "+, - or the end of the line");
        if (isPriority)
        {
            _priorities.Add((_terms[first..], isMaximized, start));
            _terms.RemoveRange(first, _terms.Count - first);
            return;
        }

        _objectiveOffset = start;
        _isMaximized = isMaximized;
    }

    /// <summary>Looks the names up, once all are known.</summary>
    public void Finish()
    {
        foreach ((var terms, bool isMaximized, int start) in _priorities)
        {
            int[] VerticesOf(int sign) =>
                [
                    .. terms
                        .Where(term => term.Weight == Number.Whole(sign))
                        .Select(term => VertexOf(term.Name, term.Offset)),
                ];
            (int[] plus, int[] minus) = (VerticesOf(1), VerticesOf(-1));
            if (plus.Length > 1 || minus.Length > 1 || plus.Length + minus.Length < terms.Count)
            {
                throw builder.Source.Error(start, "after 'first', expected one variable or the difference of two");
            }

            builder.Document.Priorities.Add(new Priority(minus.FirstOrDefault(), plus.FirstOrDefault(), isMaximized));
        }

        if (_objectiveOffset is not int offset)
        {
            return;
        }

        Document document = builder.Document;
        List<(int Vertex, Number Weight)> weights = _terms.ConvertAll(term =>
            (VertexOf(term.Name, term.Offset), term.Weight)
        );
        if (
            document.Pricing is null
            && !_isMaximized
            && weights is [(int vertex, Number weight)]
            && weight == Number.Whole(1)
        )
        {
            document.Objective = vertex;
            return;
        }

        document.Pricing ??= new Pricing { Offset = offset };
        document.Pricing.IsMaximized = _isMaximized;
        document.Pricing.Weights.AddRange(weights);
    }

    private int VertexOf(string name, int offset)
    {
        if (!builder.HasVariable(name))
        {
            throw builder.Source.Error(
                offset,
                $"expected a variable to {(_isMaximized ? "maximize" : "minimize")}, but no constraint names "
                    + $"{Quoting.Excerpt(name)}"
            );
        }

        return builder.Vertex(name, offset);
    }

    private Price ReadPrice(int start, int end)
    {
        lexer.StartLine(start, end);
        int offset = lexer.Offset;
        string sign = lexer.Accept(DbmToken.Minus) ? "-" : "";
        string amount = $"{sign}{lexer.Spelling}";
        lexer.Advance();
        string? per = null;
        if (lexer.Spelling is "per")
        {
            lexer.Advance();
            int first = lexer.Offset;
            while (lexer.Token != DbmToken.End)
            {
                lexer.Advance();
            }

            per = builder.Source.Text[first..Math.Max(first, lexer.PreviousEnd)];
        }

        if (lexer.Token != DbmToken.End)
        {
            throw lexer.Expected("'per' or the end of the line");
        }

        try
        {
            return Price.Read(amount, per);
        }
        catch (FormatException error)
        {
            throw builder.Source.Error(offset, error.Message);
        }
    }

    private void ReadSum(Number factor, int depth)
    {
        do
        {
            Number signed = factor;
            while (lexer.Token is DbmToken.Plus or DbmToken.Minus)
            {
                signed = lexer.Token == DbmToken.Minus ? -signed : signed;
                lexer.Advance();
            }

            ReadTerm(signed, depth);
        } while (lexer.Token is DbmToken.Plus or DbmToken.Minus);
    }

    private void ReadTerm(Number factor, int depth)
    {
        if (lexer.Token == DbmToken.Literal)
        {
            factor = Times(factor, ReadWeight());
            lexer.Accept(DbmToken.Times);
        }

        int first = _terms.Count;
        if (depth < ReadLimits.Parentheses && lexer.Accept(DbmToken.Open))
        {
            ReadSum(factor, depth + 1);
            lexer.Require(DbmToken.Close, "a closing parenthesis");
        }
        else
        {
            ReadName(factor);
        }

        if (lexer.Accept(DbmToken.Times))
        {
            Number weight = ReadWeight();
            for (int term = first; term < _terms.Count; term++)
            {
                _terms[term] = _terms[term] with { Weight = Times(_terms[term].Weight, weight) };
            }
        }
    }

    private void ReadName(Number weight)
    {
        if (lexer.Token != DbmToken.Name)
        {
            throw lexer.Expected("a variable's name");
        }

        if (lexer.IsBeforeHyphen && !lexer.IsAfterHyphen)
        {
            doubts.NoteHyphen(lexer.Offset);
        }

        _terms.Add((lexer.Name.ToString(), weight, lexer.Offset));
        lexer.Advance();
    }

    private Number ReadWeight()
    {
        if (
            lexer.Token != DbmToken.Literal
            || lexer.Literal is not { Kind: LiteralKind.Plain, IsInfinite: false, Noise: not Noise.Clipped }
        )
        {
            throw lexer.Expected("a plain number as a weight, as in 3*a");
        }

        Number weight = lexer.Literal.Value;
        lexer.Advance();
        return weight;
    }

    private Number Times(Number one, Number other)
    {
        try
        {
            return one * other;
        }
        catch (FormatException error)
        {
            throw builder.Source.Error(lexer.Offset, error.Message);
        }
    }
}
