namespace DbmKernel.Storage;

// What a table holds beside plain rows. Each such constraint has its place, and so its id, by a row.
internal sealed partial class ConstraintTable
{
    /// <summary>A cache for <see cref="SourceOf"/>, which checks each entry before it trusts it.</summary>
    private Dictionary<long, ConstraintId>? _usageOfStamp;

    /// <summary>The either/or constraints, in row order.</summary>
    public List<ClauseRows> Clauses => field ??= [];

    public List<ResourceTable> Resources => field ??= [];

    public UncertainRows Uncertain => field ??= new();

    /// <summary>By the row of each usage: its resource.</summary>
    public Dictionary<int, ResourceTable> Tasks => field ??= [];

    /// <summary>By the vertex of each one's start.</summary>
    public Dictionary<int, ActivityRows> Activities => field ??= [];

    /// <summary>By the vertex of each start and end of an activity that may be left out: that of its start.</summary>
    public Dictionary<int, int> Optional => field ??= [];

    /// <summary>The names of the families of activities. Each one's key is the complement of its place.</summary>
    public List<string> Families => field ??= [];

    /// <summary>The vertex that no activity ends after, or 0.</summary>
    public int Makespan { get; set; }

    /// <summary>Whether the rows alone do not say it all, so that a search must find an order.</summary>
    public bool HasChoices => Clauses.Count > 0 || HasModes || Resources.Exists(resource => resource.CanBind);

    /// <summary>How many either/or constraints there are, with those that the resources stand for.</summary>
    public long ChoiceCount => Clauses.Count + Resources.Sum(resource => resource.PairCount);

    public bool HasModes => Activities.Values.Any(activity => activity.HasChoice);

    /// <summary>Whether clauses on pairs of tasks would say all that its resources and activities do.</summary>
    public bool IsDisjunctive =>
        !HasModes
        && Resources.TrueForAll(resource =>
            resource is { IsCumulative: false, Setups: null }
            && resource.Tasks.ToArray().All(task => task.Amount == 1 && resource.IsHeldBy(task))
        );

    public ConstraintId AddClause(Row[] alternatives)
    {
        Clauses.Add(new ClauseRows(RowCount, alternatives));
        return Add(Row.Empty);
    }

    /// <summary>Adds what <see cref="AlternativesOf"/> gave: one alternative alone is a plain row.</summary>
    public ConstraintId AddAlternatives(Row[] alternatives) =>
        alternatives is [Row only] ? Add(only) : AddClause(alternatives);

    /// <exception cref="ArgumentException">It cannot be an uncertain duration.</exception>
    public ConstraintId AddUncertain(in Constraint duration)
    {
        Row row = View.ToRow(duration);
        if (Uncertain.FaultOf(row) is string fault)
        {
            throw new ArgumentException($"Cannot add {duration}: {fault}.", nameof(duration));
        }

        Uncertain.Add(RowCount, row);
        return Add(row, duration.Note);
    }

    public int FamilyKey(string name)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        if (!Families.Contains(name))
        {
            Families.Add(name);
        }

        return ~Families.IndexOf(name);
    }

    /// <summary>
    /// Makes an activity optional, or not, and brings its row up to date with that and with its modes.
    /// </summary>
    public void Restate(ActivityRows activity, long? skipPrice)
    {
        activity.SkipPrice = skipPrice;
        if (activity.End != 0)
        {
            Rewrite(activity.Row, activity.DurationRange());
        }

        Optional.Remove(activity.Start);
        Optional.Remove(activity.End);
        if (skipPrice is not null)
        {
            (Optional[activity.Start], Optional[activity.End]) = (activity.Start, activity.Start);
        }
    }

    public ResourceTable AddMachine(string name, long? separation = null)
    {
        Resources.Add(new ResourceTable(name, separation));
        return Resources[^1];
    }

    public ConstraintId AddTask(ResourceTable resource, int vertex, long offset, long duration)
    {
        AddUsage(resource, new Usage(vertex, offset, duration, RowCount));
        return Add(Row.Empty);
    }

    /// <summary>Adds a usage whose row is there already.</summary>
    public void AddUsage(ResourceTable resource, in Usage usage)
    {
        Tasks.Add(usage.Row, resource);
        resource.Add(usage);
    }

    public Usage UsageAt(int row) => Tasks[row].UsageAt(row);

    /// <summary>Puts a resource with some of another's usages in its place.</summary>
    public void Replace(int index, ResourceTable resource)
    {
        Array.ForEach([.. Resources[index].Tasks], usage => Tasks.Remove(usage.Row));
        Array.ForEach([.. resource.Tasks], usage => Tasks.Add(usage.Row, resource));
        Resources[index] = resource;
    }

    public long SetupBetween(ResourceTable? resource, in Usage first, in Usage second) =>
        resource?.Setups?.Between(Activities[first.Vertex], Activities[second.Vertex]) ?? 0;

    /// <summary>Whether some rows bound an activity that is left out under the modes, which are by vertex.</summary>
    public bool NamesAbsent(ReadOnlySpan<Row> rows, ReadOnlySpan<int> modes)
    {
        for (int end = 0; end < 2 * rows.Length && Optional.Count > 0; end++)
        {
            int vertex = end % 2 == 0 ? rows[end / 2].From : rows[end / 2].To;
            if (Optional.TryGetValue(vertex, out int start) && modes[start] == ActivityRows.Absent)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// A table with the same choices and uncertain rows too, which later additions to this one do not reach.
    /// </summary>
    /// <param name="keeps">Leaves the other usages out.</param>
    public ConstraintTable Copy(Func<Usage, bool>? keeps = null)
    {
        var copy = new ConstraintTable(View) { Makespan = Makespan };
        copy.Clauses.AddRange(Clauses);
        copy.Families.AddRange(Families);
        Uncertain.Indexes.ForEach(index => copy.Uncertain.Add(index, _rows[index]));
        foreach (ResourceTable resource in Resources)
        {
            copy.Resources.Add(resource.Emptied());
            foreach (Usage task in resource.Tasks)
            {
                if (keeps?.Invoke(task) != false)
                {
                    copy.AddUsage(copy.Resources[^1], task);
                }
            }
        }

        foreach ((int start, ActivityRows activity) in Activities)
        {
            copy.Activities.Add(start, activity with { });
        }

        foreach ((int vertex, int start) in Optional)
        {
            copy.Optional.Add(vertex, start);
        }

        return copy;
    }

    /// <summary>
    /// The id itself or, for a handover that an order has put after all rows, that of the usage that it is for.
    /// </summary>
    public ConstraintId SourceOf(ConstraintId id)
    {
        if (View.Has(id))
        {
            return id;
        }

        if (_usageOfStamp?.TryGetValue(id.Stamp, out ConstraintId known) == true && View.Has(known))
        {
            return known;
        }

        _usageOfStamp = Tasks.Keys.Select(View.IdOf).ToDictionary(usage => usage.Stamp);
        return _usageOfStamp.GetValueOrDefault(id.Stamp, id);
    }

    /// <summary>Rewrites a row under its id.</summary>
    public void Rewrite(int index, in Row row) => Set(index, row with { Stamp = _rows[index].Stamp });

    /// <summary>A clause's alternatives, or a plain row alone.</summary>
    public Row[] AlternativesOf(int row)
    {
        bool isEmpty = _rows[row] is { HasMin: false, HasMax: false };
        int clause = isEmpty ? ClauseRows.Find(Clauses, row) : -1;
        return clause < 0 ? [_rows[row]] : Clauses[clause].Alternatives;
    }

    /// <summary>Each row's alternatives, and then the clauses that plain machines stand for.</summary>
    public IEnumerable<Row[]> AllAlternatives() =>
        Enumerable.Range(0, RowCount).Select(AlternativesOf).Concat(Resources.SelectMany(machine => machine.Clauses()));

    public IReadOnlyList<ConstraintId> Violations(ReadOnlySpan<long> values)
    {
        View.RequireOneValueEach(values);
        if (!IsDisjunctive)
        {
            throw new NotSupportedException(
                "Values alone cannot be checked against capacities, modes or set-ups: use Planner.Check."
            );
        }

        List<ConstraintId> violated = [];
        int nextClause = 0;
        for (int row = 0; row < RowCount; row++)
        {
            bool isClause = nextClause < Clauses.Count && Clauses[nextClause].Row == row;
            if (!AnyHolds(isClause ? Clauses[nextClause++].Alternatives : [View.RowAt(row)], values))
            {
                violated.Add(View.IdOf(row));
            }
        }

        foreach (ResourceTable machine in Resources)
        {
            violated.AddRange(machine.Overlaps(values).Select(pair => View.IdOf(machine.Tasks[pair.Intruder].Row)));
        }

        violated.Sort((one, other) => one.Row - other.Row);
        return violated;
    }

    /// <summary>Writes a constraint out, with its variables' names.</summary>
    public string Describe(ConstraintId id)
    {
        SystemView view = View;
        if (id.Partner != 0)
        {
            (Usage one, Usage other) = (UsageAt(view.RowOf(id with { Partner = 0 })), UsageAt(id.Partner));
            return $"{view.Describe(one.Before(other))} or {view.Describe(other.Before(one))}";
        }

        if (Tasks.TryGetValue(view.RowOf(id), out ResourceTable? resource))
        {
            Usage task = UsageAt(id.Row);
            return resource.Describe(task, view[task.Vertex].Name);
        }

        string text = string.Join(" or ", AlternativesOf(id.Row).Select(row => view.Describe(row)));
        return view.NoteOf(id.Row).Explain(Uncertain.Contains(id.Row) ? $"uncertain {text}" : text);
    }

    private static bool AnyHolds(ReadOnlySpan<Row> alternatives, ReadOnlySpan<long> values)
    {
        foreach (ref readonly Row alternative in alternatives)
        {
            if (alternative.HoldsAt(values))
            {
                return true;
            }
        }

        return false;
    }
}
