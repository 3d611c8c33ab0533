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
    private readonly PhraseValues _values = new(builder);
    private readonly Dictionary<string, (ResourceTable Machine, Placed<Literal>? Separation)> _machines = [];
    private readonly Dictionary<(ResourceTable, int Vertex), List<Number>> _uses = [];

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

        _machines.Add(name.Value, (builder.Table.AddMachine(name.Value, _values.LengthOf(separation)), separation));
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

            builder.Tasks.Hold(known.Machine, vertex, 0, _values.LengthOf(duration), line.Place);
        }
    }

    private void AddRoute(MachineLine line)
    {
        int vertex = builder.Vertex(line.Subject.Value, line.Subject.Offset);
        if (line.Earliest is not null || line.Latest is not null)
        {
            long min = line.Earliest is { } earliest
                ? _values.BoundOf(vertex, Relation.AtLeast, earliest).Min
                : Ticks.NoMin;
            long max = line.Latest is { } latest ? _values.BoundOf(vertex, Relation.AtMost, latest).Max : Ticks.NoMax;
            builder.Add(new Row(0, vertex, min, max), line.Place);
        }

        foreach ((Placed<string> name, Placed<Literal> travel) in line.Items)
        {
            if (_machines.GetValueOrDefault(name.Value) is not (ResourceTable point, { } separation))
            {
                throw _source.Error(
                    name.Offset,
                    $"{Quoting.Excerpt(name.Value)} is no point: put a line such as "
                        + $"'point {DbmNames.Write(name.Value)}: 3 apart' before this one"
                );
            }

            long offset = _values.LengthOf(travel);
            RequireNoEarlyReturn(point, vertex, travel, separation.Value.Value);
            if (offset > Limits.MaxConstant - point.Separation)
            {
                throw _source.Error(travel.Offset, "the travel time and the separation together are too large");
            }

            builder.Tasks.Hold(point, vertex, offset, point.Separation!.Value, line.Place);
        }
    }

    private void RequireNoEarlyReturn(ResourceTable point, int vertex, Placed<Literal> travel, Number separation)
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

    private ProblemFormatException Taken(Placed<string> name) =>
        _source.Error(name.Offset, $"there is a machine or a point named {Quoting.Excerpt(name.Value)} already");
}
