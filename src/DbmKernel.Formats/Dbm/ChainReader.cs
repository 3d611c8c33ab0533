using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Dbm;

/// <summary>One thing that a chain requires: a row, or either of two.</summary>
internal readonly record struct ChainPart(Row Row, Row? OrElse = null);

/// <summary>Reads <c>side relation side { relation side }</c> into rows.</summary>
internal sealed class ChainReader(DbmLexer lexer, ProblemBuilder builder, DbmDoubts doubts)
{
    private readonly SideReader _sides = new(lexer, builder, doubts);
    private readonly SourceText _source = builder.Source;

    /// <summary>What the last chain requires.</summary>
    public List<ChainPart> Parts { get; } = [];

    /// <summary>
    /// What it is about: its second side, if it has three or starts with a constant, and else its first.
    /// </summary>
    public Linear Subject { get; private set; }

    public void Read()
    {
        Parts.Clear();
        _sides.ValueWord = null;
        _sides.Read(out Side left);
        int sides = 1;
        do
        {
            bool isNotEqual = lexer.Accept(DbmToken.NotEqual);
            Relation relation = lexer.Relation;
            if (!isNotEqual)
            {
                lexer.Require(DbmToken.Relation, "a relation such as <= or >=");
            }

            _sides.Read(out Side right);
            NoteValueWord(left, right);
            sides++;
            if (sides <= 3)
            {
                Subject = sides == 2 && left.Sum.VariableCount == 0 ? right.Sum : left.Sum;
            }

            Relate(left, isNotEqual ? null : relation, right);
            left = right;
        } while (lexer.Token is DbmToken.Relation or DbmToken.NotEqual);
    }

    /// <summary>A null relation is "not equal".</summary>
    private void Relate(in Side left, Relation? relation, in Side right)
    {
        int offset = left.Offset;
        if (left.Infinity is not null || right.Infinity is not null)
        {
            RelateToInfinity(left, relation, right);
            return;
        }

        Linear difference = left.Sum;
        difference.Add(right.Sum, -1, _source, offset);
        if (builder.Ruler.Styles.Kind != LiteralKind.Plain || (left.ClockOffset ?? right.ClockOffset) is not null)
        {
            CheckTimes(left, right, difference);
        }

        if (left.IsAbsolute)
        {
            RelateAbsolute(left, relation, right, offset);
        }
        else if (right.IsAbsolute)
        {
            RelateAbsolute(right, relation?.Mirror(), left, offset);
        }
        else if (relation is Relation known)
        {
            Add(RowOf(difference, known, offset));
        }
        else
        {
            Parts.Add(new(RowOf(difference, Relation.Less, offset), RowOf(difference, Relation.Greater, offset)));
        }
    }

    /// <summary>Events and points in time must balance: what is left over is a duration.</summary>
    private void CheckTimes(in Side left, in Side right, in Linear difference)
    {
        bool hasInstant = left.HasInstant || right.HasInstant;
        bool isOnOneEvent = difference.Weight != 0 && !hasInstant;
        if (difference.VariableCount > 0 && difference.Weight == 0 && left.Instants != right.Instants)
        {
            throw _source.Error(
                left.Offset,
                "a date or a time of day cannot bound a difference: write a duration, such as 2h, or bound "
                    + "one event alone"
            );
        }

        if ((left.ClockOffset ?? right.ClockOffset) is int clock)
        {
            builder.Ruler.Styles.NoteClock(clock, isLag: !isOnOneEvent);
        }
        else if (isOnOneEvent && (left.HasDuration || right.HasDuration))
        {
            builder.NoteDurationAsBound(left.Offset);
        }
    }

    private void RelateToInfinity(in Side left, Relation? relation, in Side right)
    {
        Side finite = right.Infinity is null ? right : left;
        Relation? towards = right.Infinity is null ? relation?.Mirror() : relation;
        int sign = right.Infinity ?? left.Infinity!.Value;
        bool alwaysHolds = towards switch
        {
            null => true,
            < Relation.Equal => sign >= 0,
            > Relation.Equal => sign <= 0,
            _ => false,
        };
        if (!alwaysHolds || finite.Infinity is not null)
        {
            throw _source.Error(
                left.Offset,
                "no value reaches infinity: write 'a <= inf' or 'a >= -inf' for an open end; for a variable "
                    + "of that name, write it in quotes"
            );
        }

        (int from, int to) = finite.Sum.Ends(_source, finite.Offset);
        Add(to == 0 ? Row.Empty with { To = from } : Row.Empty with { From = from, To = to });
    }

    private void RelateAbsolute(in Side inner, Relation? given, in Side limit, int offset)
    {
        if (limit.IsAbsolute || limit.Sum.VariableCount > 0)
        {
            throw _source.Error(offset, "expected a constant on the other side of |...|");
        }

        if (given is not Relation relation)
        {
            throw _source.Error(offset, "write '|a - b| != c' as two lines: a - b != c and b - a != c");
        }

        // No magnitude equals a negative number, which is also true of "at most".
        if (relation == Relation.Equal && limit.Sum.Constant < 0)
        {
            relation = Relation.AtMost;
        }

        Linear less = inner.Sum;
        Linear more = inner.Sum;
        less.Add(limit.Sum, -1, _source, offset);
        more.Add(limit.Sum, 1, _source, offset);
        Row above = RowOf(less, relation, offset);
        Row below = RowOf(more, relation.Mirror(), offset);
        if (relation >= Relation.Equal)
        {
            Parts.Add(new(above, below));
        }
        else
        {
            Add(above);
            Add(below);
        }
    }

    private void NoteValueWord(in Side left, in Side right)
    {
        if (_sides.ValueWord is not (string name, int offset) || left.Sum.VariableCount + right.Sum.VariableCount < 2)
        {
            return;
        }

        // Nobody subtracts infinity, so inside a sum that word leaves no doubt.
        bool standsAlone = (offset >= right.Offset ? right : left).TermCount == 1;
        if (offset >= left.Offset && (standsAlone || !DbmNames.IsInfinity(name)))
        {
            doubts.NoteValueWord(name, offset);
        }
    }

    private Row RowOf(in Linear expression, Relation relation, int offset)
    {
        (int from, int to) = expression.Ends(_source, offset);
        return builder.ToRow(from, to, relation, -expression.Constant, offset);
    }

    private void Add(in Row row)
    {
        if (Parts is [.., (Row last, null)] && RowMerging.Merge(last, row) is Row merged)
        {
            Parts[^1] = new(merged);
        }
        else
        {
            Parts.Add(new(row));
        }
    }
}
