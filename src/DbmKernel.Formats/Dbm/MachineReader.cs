using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Dbm;

/// <summary>Adds what each <see cref="MachineLine"/> says. A machine or a route may go on over several lines.</summary>
internal sealed class MachineReader(ProblemBuilder builder)
{
    private readonly SourceText _source = builder.Source;
    private readonly Dictionary<string, (Machine Machine, Placed<Literal>? Separation)> _machines = [];
    private readonly Dictionary<(Machine, int Vertex), List<Number>> _uses = [];

    public void Add(MachineLine line)
    {
        if (line.IsRoute)
        {
            AddRoute(line);
        }
        else if (line.Separation is Placed<Literal> separation)
        {
            AddPoint(line.Subject, separation);
        }
        else
        {
            AddTasks(line);
        }
    }

    private void AddPoint(Placed<string> name, Placed<Literal> separation)
    {
        if (_machines.ContainsKey(name.Value))
        {
            throw Taken(name);
        }

        _machines.Add(name.Value, (builder.Table.AddMachine(name.Value, LengthOf(separation)), separation));
    }

    private void AddTasks(MachineLine line)
    {
        if (!_machines.TryGetValue(line.Subject.Value, out var known))
        {
            known = (builder.Table.AddMachine(line.Subject.Value), null);
            _machines.Add(line.Subject.Value, known);
        }

        if (known.Separation is not null)
        {
            throw Taken(line.Subject);
        }

        foreach ((Placed<string> name, Placed<Literal> duration) in line.Items)
        {
            int vertex = builder.Vertex(name.Value, name.Offset);
            if (!_uses.TryAdd((known.Machine, vertex), []))
            {
                throw _source.Error(name.Offset, $"{Quoting.Excerpt(name.Value)} is on this machine already");
            }

            builder.AddTask(known.Machine, vertex, 0, LengthOf(duration), line.Place);
        }
    }

    private void AddRoute(MachineLine line)
    {
        int vertex = builder.Vertex(line.Subject.Value, line.Subject.Offset);
        if (line.Earliest is not null || line.Latest is not null)
        {
            long min = line.Earliest is { } earliest ? BoundOf(vertex, Relation.AtLeast, earliest).Min : Ticks.NoMin;
            long max = line.Latest is { } latest ? BoundOf(vertex, Relation.AtMost, latest).Max : Ticks.NoMax;
            builder.Add(new Row(0, vertex, min, max), line.Place);
        }

        foreach ((Placed<string> name, Placed<Literal> travel) in line.Items)
        {
            if (_machines.GetValueOrDefault(name.Value) is not (Machine point, { } separation))
            {
                throw _source.Error(
                    name.Offset,
                    $"{Quoting.Excerpt(name.Value)} is no point: put a line such as "
                        + $"'point {DbmNames.Write(name.Value)}: 3 apart' before this one"
                );
            }

            long offset = LengthOf(travel);
            RequireNoEarlyReturn(point, vertex, travel, separation.Value.Value);
            if (offset > Limits.MaxConstant - point.Separation)
            {
                throw _source.Error(travel.Offset, "the travel time and the separation together are too large");
            }

            builder.AddTask(point, vertex, offset, point.Separation!.Value, line.Place);
        }
    }

    private void RequireNoEarlyReturn(Machine point, int vertex, Placed<Literal> travel, Number separation)
    {
        _uses.TryAdd((point, vertex), []);
        List<Number> passes = _uses[(point, vertex)];
        bool IsSoonAfter(Number one, Number other) =>
            (Fraction.Of(other) + Fraction.Of(separation) + -Fraction.Of(one)).Sign > 0;

        if (passes.Exists(other => IsSoonAfter(travel.Value.Value, other) && IsSoonAfter(other, travel.Value.Value)))
        {
            throw _source.Error(travel.Offset, "the route passes this point twice within its separation");
        }

        passes.Add(travel.Value.Value);
    }

    private Row BoundOf(int vertex, Relation relation, Placed<Literal> time)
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

    private long LengthOf(Placed<Literal> length)
    {
        (Literal literal, int offset) = length;
        if (literal.IsInstant || literal.Value.Units < 0)
        {
            throw _source.Error(offset, "expected a length of time, 0 or more");
        }

        if (literal.Kind == LiteralKind.Clock)
        {
            builder.Ruler.Styles.NoteClock(offset, isLag: true);
        }

        // Rounding a travel time is safe in neither direction.
        Int128 units = builder.Ruler.Units(literal, offset);
        if (units % builder.Ruler.Grid.StepUnits != 0)
        {
            throw _source.Error(
                offset,
                $"{literal.Value} is not a whole multiple of the step, {builder.Ruler.Grid.Step}"
            );
        }

        return builder.Ruler.TicksUpTo(units, isStrict: false, offset);
    }

    private ProblemFormatException Taken(Placed<string> name) =>
        _source.Error(name.Offset, $"there is a machine or a point named {Quoting.Excerpt(name.Value)} already");
}
