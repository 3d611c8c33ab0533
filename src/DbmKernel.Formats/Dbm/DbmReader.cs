using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Dbm;

/// <summary>
/// Reads <c>.dbm</c> text.
/// <code>
/// line  = "step" literal | "minimize" name | "variable" name | chain { "or" chain }
/// chain = side relation side { relation side }
/// side  = sum | "|" sum "|"
/// sum   = term { ("+" | "-") term }
/// term  = { "+" | "-" } ( name | literal | literal ["*"] name | "(" sum ")" )
/// </code>
/// </summary>
internal sealed class DbmReader(ProblemBuilder builder)
{
    private const string RelationCharacters = "<=>≤≥⩽⩾≦≧＜＝＞";

    private readonly DbmLexer _lexer = new(builder.Source);

    // What one chain requires: each part is a row, or either of two.
    private readonly List<(Row Row, Row? OrElse)> _parts = [];
    private readonly List<Row> _alternatives = [];
    private (string Name, int Offset)? _objective;

    private static SearchValues<char> RelationMarks => field ??= SearchValues.Create(RelationCharacters);

    public static void Read(ProblemBuilder builder) => new DbmReader(builder).ReadLines();

    private void ReadLines()
    {
        string text = builder.Source.Text;

        // Most lines are one row, and a quarter more covers the variables. No statement is shorter than four characters.
        builder.Table.ReserveRows((int)Math.Min(Math.Min(text.AsSpan().Count('\n') * 5L / 4, text.Length / 4), ReadLimits.Constraints) + 8);
        for (int start = 0, end; start < text.Length; start = end + 1)
        {
            _lexer.StartLine(start, end = builder.Source.EndOfLine(start));
            if (_lexer.Token != DbmToken.End && !TryReadDirective(start, end))
            {
                ReadConstraint();
            }
        }

        if (_objective is var (name, offset))
        {
            if (!builder.VertexOfName.TryGetValue(name, out int vertex))
            {
                throw builder.Source.Error(offset, $"expected a variable to minimize, but no constraint names {SourceText.Excerpt(name)}");
            }

            builder.Objective = vertex;
        }
    }

    /// <summary>The keywords are ordinary names when an operator follows them.</summary>
    private bool TryReadDirective(int start, int end)
    {
        ReadOnlySpan<char> keyword = _lexer.Spelling;
        if (keyword is not ("step" or "minimize" or "minimise" or "variable"))
        {
            return false;
        }

        _lexer.Advance();
        if (_lexer.Token is DbmToken.Relation or DbmToken.Plus or DbmToken.Minus && builder.Source.Text.AsSpan(start..end).ContainsAny(RelationMarks))
        {
            _lexer.StartLine(start, end);
            return false;
        }

        if (keyword is "step")
        {
            builder.StateStep(_lexer.Token == DbmToken.Literal ? _lexer.Literal : throw _lexer.Expected("a step above 0"), _lexer.Offset);
        }
        else if (_lexer.Token != DbmToken.Name)
        {
            throw _lexer.Expected("a variable's name");
        }
        else if (keyword is "variable")
        {
            builder.Vertex(_lexer.Name, _lexer.Offset);
        }
        else
        {
            if (_objective is not null)
            {
                throw builder.Source.Error(start, "only one variable can be minimized");
            }

            _objective = (_lexer.Name.ToString(), _lexer.Offset);
        }

        _lexer.Advance();
        Require(DbmToken.End, "the end of the line");
        return true;
    }

    private void ReadConstraint()
    {
        int start = _lexer.Offset;
        ReadChain();
        _alternatives.Clear();
        for (bool more = _lexer.Token == DbmToken.Or; more;)
        {
            if (_parts.Count != 1)
            {
                throw builder.Source.Error(start, "each alternative must bound one difference; a chain over several cannot stand beside 'or'");
            }

            (Row row, Row? orElse) = _parts[0];
            _alternatives.AddRange(orElse is Row other ? [row, other] : [row]);
            _parts.Clear();
            if (more = Accept(DbmToken.Or))
            {
                ReadChain();
            }
        }

        var place = new TextRange(start, _lexer.PreviousEnd - start);
        Require(DbmToken.End, "an operator, 'or' or the end of the line");
        foreach ((Row row, Row? orElse) in _parts)
        {
            builder.AddAnyOf(orElse is Row other ? [row, other] : [row], place);
        }

        if (_alternatives.Count > 0)
        {
            builder.AddAnyOf(CollectionsMarshal.AsSpan(_alternatives), place);
        }
    }

    private void ReadChain()
    {
        _parts.Clear();
        int offset = _lexer.Offset;
        bool leftIsAbsolute = ReadSide(out Linear left);
        do
        {
            Relation relation = _lexer.Relation;
            Require(DbmToken.Relation, "a relation such as <= or >=");
            int rightOffset = _lexer.Offset;
            bool rightIsAbsolute = ReadSide(out Linear right);
            if (leftIsAbsolute || rightIsAbsolute)
            {
                (Linear inner, Linear limit, relation) = leftIsAbsolute ? (left, right, relation) : (right, left, Mirror(relation));
                RelateAbsolute(inner, relation, limit.IsConstant && leftIsAbsolute != rightIsAbsolute
                    ? limit
                    : throw builder.Source.Error(offset, "expected a constant on the other side of |...|"), offset);
            }
            else
            {
                AddPart(RowOf(left, relation, right, -1, offset));
            }

            left = right;
            leftIsAbsolute = rightIsAbsolute;
            offset = rightOffset;
        }
        while (_lexer.Token == DbmToken.Relation);
    }

    private static Relation Mirror(Relation relation) => (Relation)(-(int)relation);

    private void RelateAbsolute(in Linear inner, Relation relation, in Linear limit, int offset)
    {
        // No magnitude equals a negative number, which is also true of "at most".
        relation = relation == Relation.Equal && limit.Constant < 0 ? Relation.AtMost : relation;
        Row above = RowOf(inner, relation, limit, -1, offset);
        Row below = RowOf(inner, Mirror(relation), limit, 1, offset);
        if (relation >= Relation.Equal)
        {
            _parts.Add((above, below));
        }
        else
        {
            AddPart(above);
            AddPart(below);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Row RowOf(Linear left, Relation relation, in Linear right, int rightFactor, int offset)
    {
        left.Add(right, rightFactor, builder.Source, offset);
        return builder.ToRow(left, relation, offset);
    }

    private void AddPart(in Row row)
    {
        if (_parts is [.., (Row last, null)] && RowMerging.Merge(last, row) is Row merged)
        {
            _parts[^1] = (merged, null);
        }
        else
        {
            _parts.Add((row, null));
        }
    }

    private bool ReadSide(out Linear side)
    {
        bool isAbsolute = Accept(DbmToken.Bar);
        side = default;
        AddSum(ref side, 1, depth: 0);
        if (isAbsolute)
        {
            Require(DbmToken.Bar, "a closing |");
        }

        return isAbsolute;
    }

    private void AddSum(ref Linear sum, int sign, int depth)
    {
        do
        {
            int factor = sign;
            for (; _lexer.Token is DbmToken.Plus or DbmToken.Minus; _lexer.Advance())
            {
                factor = _lexer.Token == DbmToken.Minus ? -factor : factor;
            }

            AddTerm(ref sum, factor, depth);
        }
        while (_lexer.Token is DbmToken.Plus or DbmToken.Minus);
    }

    private void AddTerm(ref Linear sum, int factor, int depth)
    {
        int offset = _lexer.Offset;
        if (_lexer.Token == DbmToken.Literal)
        {
            Literal literal = _lexer.Literal;
            _lexer.Advance();
            if (_lexer.Token == DbmToken.Name && _lexer.Spelling is "m" or "M" or "H" or "S" or "hr" or "mins" && !builder.VertexOfName.ContainsKey(_lexer.Name.ToString()))
            {
                throw _lexer.Expected("one of the units d, h, min, s and ms, or * before a variable");
            }

            if (!Accept(DbmToken.Times) && _lexer.Token != DbmToken.Name)
            {
                sum.Add(Linear.OfConstant(builder.Units(literal, offset)), factor, builder.Source, offset);
                return;
            }

            factor *= Coefficient(literal, offset);
        }
        else if (Accept(DbmToken.Open))
        {
            AddSum(ref sum, factor, depth < ReadLimits.Parentheses ? depth + 1 : throw builder.Source.Error(offset, $"parentheses nest more than {ReadLimits.Parentheses} deep, which is the limit"));
            Require(DbmToken.Close, "a closing parenthesis");
            return;
        }

        if (_lexer.Token != DbmToken.Name)
        {
            throw _lexer.Expected("a name or a number");
        }

        int vertex = builder.Vertex(_lexer.Name, _lexer.Offset);
        _lexer.Advance();
        if (Accept(DbmToken.Times))
        {
            factor *= Coefficient(_lexer.Token == DbmToken.Literal ? _lexer.Literal : throw _lexer.Expected("the coefficient 2, since variables cannot be multiplied"), _lexer.Offset);
            _lexer.Advance();
        }

        sum.Add(Linear.OfVertex(vertex), factor, builder.Source, offset);
    }

    private int Coefficient(in Literal literal, int offset)
    {
        if (literal.Kind != LiteralKind.Plain || literal.Value.WithoutTrailingZeros() is not { Scale: 0, Units: var units } || units != 1 && units != 2)
        {
            throw Linear.BadCoefficient(builder.Source, offset);
        }

        return (int)units;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Accept(DbmToken token)
    {
        bool isThere = _lexer.Token == token;
        if (isThere)
        {
            _lexer.Advance();
        }

        return isThere;
    }

    private void Require(DbmToken token, string what)
    {
        if (!Accept(token))
        {
            throw _lexer.Expected(what);
        }
    }
}
