using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Dbm;

/// <summary>
/// Reads one side of a relation.
/// <code>
/// side = sum | "|" sum "|"
/// sum  = term { ("+" | "-") term }
/// term = { "+" | "-" } ( name | literal | literal ["*"] name | name "*" literal | "(" sum ")" )
/// </code>
/// </summary>
internal sealed class SideReader(DbmLexer lexer, ProblemBuilder builder, DbmDoubts doubts)
{
    private readonly SourceText _source = builder.Source;

    /// <summary>The last bare name read that is also spelled like a value.</summary>
    public (string Name, int Offset)? ValueWord { get; set; }

    public void Read(out Side side)
    {
        side = new Side { Offset = lexer.Offset };
        side.IsAbsolute = lexer.Accept(DbmToken.Bar);
        AddSum(ref side, 1, depth: 0);
        if (side.IsAbsolute)
        {
            lexer.Require(DbmToken.Bar, "a closing |");
        }

        if (side.Infinity is not null && (side.TermCount > 1 || side.IsAbsolute))
        {
            throw _source.Error(
                side.Offset,
                "infinity must stand alone on its side; for a variable of that name, write it in quotes"
            );
        }
    }

    private void AddSum(ref Side side, int sign, int depth)
    {
        do
        {
            int factor = sign;
            while (lexer.Token is DbmToken.Plus or DbmToken.Minus)
            {
                if (lexer.Token == DbmToken.Minus)
                {
                    factor = -factor;
                }

                lexer.Advance();
            }

            AddTerm(ref side, factor, depth);
        } while (lexer.Token is DbmToken.Plus or DbmToken.Minus);
    }

    private void AddTerm(ref Side side, int sign, int depth)
    {
        int offset = lexer.Offset;
        if (lexer.Token == DbmToken.Literal)
        {
            AddLiteralOrProduct(ref side, sign);
        }
        else if (lexer.Accept(DbmToken.Open))
        {
            if (depth == ReadLimits.Parentheses)
            {
                throw _source.Error(
                    offset,
                    $"parentheses nest more than {ReadLimits.Parentheses} deep, which is the limit"
                );
            }

            AddSum(ref side, sign, depth + 1);
            lexer.Require(DbmToken.Close, "a closing parenthesis");
        }
        else
        {
            AddVariable(ref side, sign, offset);
        }
    }

    private void AddLiteralOrProduct(ref Side side, int sign)
    {
        int offset = lexer.Offset;
        Literal literal = lexer.Literal;
        lexer.Advance();
        if (lexer.Token == DbmToken.Name)
        {
            if (literal.Kind != LiteralKind.Plain)
            {
                throw lexer.Expected("an operator after this time; a zone is written as an offset, such as +01:00");
            }

            if (!lexer.IsQuoted)
            {
                doubts.NoteAfterNumber(lexer.Name, offset);
            }
        }
        else if (!lexer.Accept(DbmToken.Times))
        {
            AddLiteral(ref side, literal, sign, offset);
            return;
        }

        AddVariable(ref side, sign * Coefficient(literal, offset), offset);
    }

    private void AddLiteral(ref Side side, in Literal literal, int sign, int offset)
    {
        side.TermCount++;
        if (literal.IsInfinite)
        {
            side.Infinity = sign * (int)literal.Value.Units;
            return;
        }

        side.Sum.AddConstant(builder.Ruler.Units(literal, offset), sign, _source, offset);
        side.HasDuration |= literal.Kind == LiteralKind.Duration;
        if (literal.HasMeridiem && literal.Kind == LiteralKind.Clock)
        {
            builder.Ruler.Styles.NoteClock(offset, isLag: false);
        }

        if (literal.IsInstant)
        {
            side.HasInstant = true;
            side.Instants += sign;
        }
        else if (literal.Kind == LiteralKind.Clock)
        {
            side.ClockOffset ??= offset;
        }
        else if (lexer.Token == DbmToken.Minus)
        {
            doubts.CheckForMonth(offset);
        }
    }

    private void AddVariable(ref Side side, int factor, int offset)
    {
        if (lexer.Token != DbmToken.Name)
        {
            throw lexer.Expected("a name or a number");
        }

        ReadOnlySpan<char> name = lexer.Name;
        if (lexer.IsBeforeHyphen && !lexer.IsAfterHyphen)
        {
            doubts.NoteHyphen(lexer.Offset);
        }

        if (name[0] is 'i' or 'I' or 'u' or 'U' or 'P' && !lexer.IsQuoted && DbmNames.IsValue(name))
        {
            ValueWord = (name.ToString(), lexer.Offset);
        }

        int vertex = builder.Vertex(name, lexer.Offset);
        lexer.Advance();
        if (lexer.Accept(DbmToken.Times))
        {
            if (lexer.Token != DbmToken.Literal)
            {
                throw lexer.Expected("the coefficient 2, since variables cannot be multiplied");
            }

            factor *= Coefficient(lexer.Literal, lexer.Offset);
            lexer.Advance();
        }

        side.TermCount++;
        side.Sum.AddVertex(vertex, factor, _source, offset);
    }

    private int Coefficient(in Literal literal, int offset)
    {
        Number number = literal.Value.WithoutTrailingZeros();
        bool isPlain = literal.Kind == LiteralKind.Plain && !literal.IsInfinite;
        if (!isPlain || (number != Number.Whole(1) && number != Number.Whole(2)))
        {
            throw Linear.BadCoefficient(_source, offset);
        }

        return (int)number.Units;
    }
}
