using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Dbm;

/// <summary>Turns the values of a <see cref="Phrase"/> into ticks.</summary>
internal sealed class PhraseValues(ProblemBuilder builder)
{
    public Row BoundOf(int vertex, Relation relation, Placed<Literal> time)
    {
        if (time.Value.Kind == LiteralKind.Clock)
        {
            builder.Ruler.Styles.NoteClock(time.Offset, isLag: false);
        }
        else if (time.Value.Kind == LiteralKind.Duration)
        {
            builder.NoteDurationAsBound(time.Offset);
        }

        return builder.ToRow(0, vertex, relation, builder.Ruler.Units(time.Value, time.Offset), time.Offset);
    }

    public long LengthOf(Placed<Literal> length)
    {
        (Literal literal, int offset) = length;
        if (literal.IsInstant || literal.Value.Units < 0)
        {
            throw builder.Source.Error(offset, "expected a length of time, 0 or more");
        }

        if (literal.Kind == LiteralKind.Clock)
        {
            builder.Ruler.Styles.NoteClock(offset, isLag: true);
        }

        // Rounding a travel time is safe in neither direction.
        Int128 units = builder.Ruler.Units(literal, offset);
        if (units % builder.Ruler.Grid.StepUnits != 0)
        {
            throw builder.Source.Error(
                offset,
                $"{literal.Value} is not a whole multiple of the step, {builder.Ruler.Grid.Step}"
            );
        }

        return builder.Ruler.TicksUpTo(units, isStrict: false, offset);
    }
}
