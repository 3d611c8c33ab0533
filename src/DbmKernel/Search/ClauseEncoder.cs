using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>
/// States a shop's rows, clauses and modes to the engine. A pair of alternatives is one Boolean, with an alternative on
/// each literal. Where a system has switches or longer clauses, it is a formula whose atoms recur: each atom is then a
/// Boolean, and only a pair that shares nothing keeps one of its own.
/// </summary>
internal sealed class ClauseEncoder(
    Engine engine,
    VariableMap map,
    Shop shop,
    Subproblem part,
    bool[] isSwitch,
    Budget budget
)
{
    private const int MostModesInPairs = 6;

    private readonly Dictionary<int, (Literal[] Modes, Literal Absent)> _choices = [];
    private readonly Dictionary<int, Literal> _switches = [];

    /// <summary>The literals of atoms that have been given their edges.</summary>
    private readonly HashSet<Literal> _wanted = [];
    private Atoms? _atoms;

    /// <summary>Makes the Booleans of each activity that has a choice. Call it first.</summary>
    public void AddModes()
    {
        foreach (
            ActivityRows activity in shop.Table.Activities.Values.Where(activity =>
                activity.HasChoice && !part.Keeps(activity.Start)
            )
        )
        {
            budget.Spend(100L * activity.Durations.Length);
            Literal[] options = ExactlyOne(
                activity.Durations.Length + (activity.SkipPrice is null ? 0 : 1),
                activity.Row
            );
            Literal absent = activity.SkipPrice is null ? !Literal.True : options[^1];
            _choices.Add(activity.Start, (options[..activity.Durations.Length], absent));
            foreach ((int mode, Literal chosen) in options.Index().Where(_ => options.Length > 1))
            {
                AddEdges(activity.DurationRow(chosen == absent ? ActivityRows.Absent : mode), chosen, activity.Row);
            }

            if (activity.SkipPrice is not null && options.Length > 1)
            {
                AddEdges(Row.Arc(0, activity.Start, 0), absent, activity.Row);
            }
        }
    }

    /// <summary>Adds a row that always holds.</summary>
    /// <param name="row">The row.</param>
    /// <param name="index">What to blame for it.</param>
    public void AddPlain(in Row row, int index)
    {
        if (isSwitch[row.To] && Switches.IsSetting(row))
        {
            engine.Clauses.Add([SettingOf(row)], index);
        }
        else
        {
            AddEdges(row, Literal.True, index);
        }
    }

    public void AddClauses(List<ClauseRows> clauses)
    {
        if (isSwitch.Contains(true) || !clauses.TrueForAll(clause => clause.Alternatives.Length == 2))
        {
            _atoms = new Atoms();
            budget.Spend(40L * clauses.Count);
            clauses.ForEach(clause => Array.ForEach(clause.Alternatives, alternative => _atoms.Count(alternative)));
        }

        foreach (ClauseRows clause in clauses)
        {
            budget.Spend(60);
            AddClause(clause);
        }
    }

    /// <summary>True if the activity of a vertex, if any, runs in a mode.</summary>
    public Literal RunsIn(int vertex, int mode)
    {
        if (_choices.TryGetValue(vertex, out var choice))
        {
            return mode == ActivityRows.Absent ? choice.Absent : choice.Modes[mode];
        }

        int only = part.Centre?.Order.Modes is [_, ..] modes ? modes[vertex] : 0;
        return mode == only ? Literal.True : !Literal.True;
    }

    /// <summary>
    /// The modes that are true, by vertex, or none if no activity has a choice. Also sets the switches' values.
    /// </summary>
    public int[] ReadSolution(long[] values)
    {
        foreach ((int vertex, Literal isOn) in _switches)
        {
            values[vertex] = engine.Trail.IsTrue(isOn) ? 1 : 0;
        }

        int[] modes = [.. part.Centre?.Order.Modes ?? (_choices.Count == 0 ? [] : new int[shop.VertexCount])];
        foreach ((int vertex, (Literal[] options, _)) in _choices)
        {
            modes[vertex] = Array.FindIndex(options, engine.Trail.IsTrue);
        }

        return modes;
    }

    /// <summary>The literals of modes and switches that are true in a solution.</summary>
    public IEnumerable<Literal> TrueIn(Candidate solution) =>
        _choices
            .SelectMany(entry =>
                entry
                    .Value.Modes.Select((chosen, mode) => solution.Order.Modes[entry.Key] == mode ? chosen : !chosen)
                    .Append(
                        solution.Order.Modes[entry.Key] == ActivityRows.Absent
                            ? entry.Value.Absent
                            : !entry.Value.Absent
                    )
            )
            .Concat(_switches.Select(entry => solution.Values[entry.Key] > 0 ? entry.Value : !entry.Value));

    private Literal[] ExactlyOne(int count, int row)
    {
        if (count == 2)
        {
            Literal first = engine.AddBoolean(urgency: 1);
            return [first, !first];
        }

        Literal[] options = [.. Enumerable.Range(0, count).Select(_ => engine.AddBoolean(urgency: 1))];
        engine.Clauses.Add(options, row);
        List<Literal> earlier = [];
        foreach (Literal option in options)
        {
            earlier.ForEach(other => engine.Clauses.Add([!other, !option], row));
            earlier.Add(option);
            if (earlier.Count == MostModesInPairs && count > MostModesInPairs)
            {
                // One Boolean stands for all so far, which keeps the clauses linear in number.
                Literal any = engine.AddBoolean(urgency: 0);
                earlier.ForEach(other => engine.Clauses.Add([!other, any], row));
                engine.Clauses.Add([!any, .. earlier], row);
                earlier = [any];
            }
        }

        return options;
    }

    private void AddClause(ClauseRows clause)
    {
        Literal[] absences = shop.Table.Optional.Count == 0 ? [] : [.. AbsencesOf(clause)];
        if (
            absences.Length == 0
            && clause.Alternatives is [Row first, Row second]
            && StandsAlone(first)
            && StandsAlone(second)
        )
        {
            AddPair(first, second, clause.Row);
            return;
        }

        Literal[] literals = [.. clause.Alternatives.Select(LiteralOf).Concat(absences).Distinct()];
        HashSet<Literal> all = [.. literals];
        if (!literals.Any(literal => all.Contains(!literal)))
        {
            engine.Clauses.Add(literals, clause.Row);
        }
    }

    private IEnumerable<Literal> AbsencesOf(ClauseRows clause) =>
        clause
            .Alternatives.SelectMany(row => (int[])[row.From, row.To])
            .Where(shop.Table.Optional.ContainsKey)
            .Select(vertex => RunsIn(shop.Table.Optional[vertex], ActivityRows.Absent));

    private void AddPair(in Row first, in Row second, int row)
    {
        if (OnlyEdgeOf(first) is not Edge one || OnlyEdgeOf(second) is not Edge other)
        {
            Literal literal = engine.AddBoolean();
            AddEdges(first, literal, row);
            AddEdges(second, !literal, row);
        }
        else if (!AlwaysHolds(one) && !AlwaysHolds(other))
        {
            engine.Orders.Either(one with { Row = row }, other with { Row = row });
        }
    }

    private Edge? OnlyEdgeOf(in Row row) => row.HasMin != row.HasMax ? map.EdgeOf(row, row.HasMin ? 1 : 0) : null;

    private bool AlwaysHolds(in Edge edge) =>
        (Int128)engine.Trail.Upper(edge.Head) - engine.Trail.Lower(edge.Tail) <= edge.Length
        && engine.Trail.Upper(edge.Head) != Ticks.NoMax
        && engine.Trail.Lower(edge.Tail) != Ticks.NoMin;

    private bool StandsAlone(in Row alternative) =>
        _atoms is null || !(isSwitch[alternative.To] || _atoms.IsShared(alternative));

    private Literal SettingOf(in Row setting)
    {
        if (!_switches.TryGetValue(setting.To, out Literal isOn))
        {
            _switches.Add(setting.To, isOn = engine.AddBoolean());
        }

        return setting.HasMin ? isOn : !isOn;
    }

    /// <summary>
    /// A literal gets its edges only if some clause wants it true, so an atom that is false may hold anyway.
    /// </summary>
    private Literal LiteralOf(Row alternative)
    {
        if (isSwitch[alternative.To])
        {
            return Switches.IsSetting(alternative) ? SettingOf(alternative) : Literal.True;
        }

        Literal literal = (_atoms ??= new Atoms()).LiteralOf(alternative, () => engine.AddBoolean());
        if (_wanted.Add(literal))
        {
            AddEdges(alternative, literal, row: -1);
        }

        return literal;
    }

    private void AddEdges(in Row constraint, Literal enabler, int row)
    {
        for (int side = 0; side < 2; side++)
        {
            if (map.EdgeOf(constraint, side) is Edge edge && (edge.Tail != edge.Head || edge.Length < 0))
            {
                engine.Differences.Add(edge with { Enabler = enabler, Row = row });
            }
        }
    }
}
