using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Tables;

/// <summary>A row of headings, and which column holds what.</summary>
internal sealed class Header
{
    /// <summary>How far down a complete header is sought once another has been found.</summary>
    private const int RowsCompared = 100;

    public static readonly string Expected =
        "expected a header with the columns from, to, and min or max; or one with id, name, duration and "
        + $"predecessors, within the first {ReadLimits.RowsAboveHeader} rows";

    private const int Kinds = (int)Column.ConstraintDate + 1;

    private readonly int[] _indices = [.. Enumerable.Repeat(-1, Kinds)];
    private readonly Column[] _columns;
    private readonly (string Word, string? Unit)[] _parts;

    private Header(Cell[] cells, Func<string, Column> meaningOf)
    {
        Cells = cells;
        _parts = Array.ConvertAll(cells, cell => Headings.Split(Quoting.Shortened(cell.Text, 100)));
        _columns = Array.ConvertAll(_parts, part => meaningOf(part.Word));

        // The writer's own headings come first, so that a column named "source" beside "from" stays a remark.
        foreach (int index in Enumerable.Range(0, cells.Length).OrderBy(index => !IsOwn(index)))
        {
            if (!Has(_columns[index]))
            {
                _indices[(int)_columns[index]] = index;
            }
        }
    }

    public Cell[] Cells { get; }

    public bool IsOfTasks { get; private init; }

    /// <summary>Whether it has all of from, to, min and max, spelled so.</summary>
    public bool IsComplete =>
        Cells.Index().Where(cell => IsOwn(cell.Index)).DistinctBy(cell => _columns[cell.Index]).Count()
        == Headings.Own.Length;

    /// <summary>The number of cells that a row needs.</summary>
    public int Needed => UsedColumns.Max(column => this[column]) + 1;

    public Column[] UsedColumns =>
        IsOfTasks
            ? [Column.Id, Column.Name, Column.Duration, Column.Predecessors]
            : [Column.From, Subject, Column.Min, Column.Max];

    /// <summary>The column that names what a row of a constraint table bounds.</summary>
    public Column Subject => Has(Column.To) ? Column.To : Column.Name;

    /// <summary>The column that links cite tasks by where none is headed as an id, or -1.</summary>
    public int IndexOfOtherId =>
        ((Column[])[Column.OtherId, Column.UniqueId, Column.Wbs, Column.OutlineNumber])
            .Select(column => this[column])
            .FirstOrDefault(index => index >= 0, -1);

    private bool HasBound => Has(Column.Min) || Has(Column.Max);

    /// <summary>The index of a column, or -1.</summary>
    public int this[Column column] => _indices[(int)column];

    /// <summary>
    /// Picks the header among what the first rows could be. A title such as "Event, deadline" can pass for a header, so
    /// a complete one wins.
    /// </summary>
    public static T? Choose<T>(IEnumerable<T?> byRow, Func<T, Header> headerOf)
        where T : class
    {
        T? first = null;
        foreach ((int row, T? candidate) in byRow.Take(ReadLimits.RowsAboveHeader).Index())
        {
            if (first is not null && row >= RowsCompared)
            {
                break;
            }

            if (candidate is not null && headerOf(candidate).IsComplete)
            {
                return candidate;
            }

            first ??= candidate;
        }

        return first;
    }

    /// <summary>The header that a row is, or null if it is none.</summary>
    public static Header? TryRead(List<Cell> row)
    {
        if (row.Count < 2)
        {
            return null;
        }

        var constraints = new Header([.. row], Headings.InConstraintTable);
        if (constraints.IsComplete)
        {
            return constraints;
        }

        var tasks = new Header([.. row], TaskHeadings.ColumnOf) { IsOfTasks = true };
        tasks.ChooseIds();
        bool listsTasks = tasks.Has(Column.Duration) && (tasks.Has(Column.Id) || tasks.Has(Column.Name));
        if (listsTasks && tasks.Has(Column.Predecessors) && !constraints.IsOfLinks(tasks))
        {
            return tasks;
        }

        bool hasSubject = constraints.Has(Column.To) || (constraints.Has(Column.Name) && !constraints.Has(Column.From));
        if (constraints.HasBound && hasSubject)
        {
            return constraints;
        }

        return listsTasks && tasks.Has(Column.Successors) ? tasks : null;
    }

    public bool Has(Column column) => this[column] >= 0;

    /// <summary>Every column that holds one kind of thing.</summary>
    public int[] IndicesOf(Column column) =>
        [.. Enumerable.Range(0, Cells.Length).Where(index => _columns[index] == column)];

    public string NameOf(Column column) => NameAt(this[column]);

    public string NameAt(int index) => Quoting.Excerpt(Cells[index].Text);

    public string WordAt(int index) => _parts[index].Word;

    /// <summary>The unit that a heading gives to the plain numbers under it.</summary>
    public string? UnitAt(int index) => _parts[index].Unit;

    /// <summary>Refuses two headings for one thing, unless only one of them is the writer's own.</summary>
    public void RequireDistinct(SourceText source)
    {
        foreach ((int index, Column column) in _columns.Index())
        {
            int chosen = this[column];
            if (
                index != chosen
                && column != Column.Predecessors
                && UsedColumns.Contains(column)
                && IsOwn(index) == IsOwn(chosen)
            )
            {
                throw source.Error(
                    Cells[index].Offset,
                    $"the header names one thing twice, as {NameOf(column)} and "
                        + $"{Quoting.Excerpt(Cells[index].Text)}: rename or remove one"
                );
            }
        }
    }

    /// <summary>
    /// Whether each row is a link from one thing to another, although the header could be one of tasks too. A task has
    /// a start, an end and a lag as well.
    /// </summary>
    private bool IsOfLinks(Header tasks)
    {
        if (!HasBound || !Has(Column.From) || !Has(Column.To))
        {
            return false;
        }

        return IsOwn(this[Column.From])
            || IsOwn(this[Column.To])
            || !(tasks.Has(Column.Name) || tasks.Has(Column.Finish));
    }

    /// <summary>Settles which column the links cite, and which lists them.</summary>
    private void ChooseIds()
    {
        if (!Has(Column.Predecessors) && Has(Column.UniqueIdPredecessors) && Has(Column.UniqueId))
        {
            Promote(Column.UniqueIdPredecessors, Column.Predecessors);
            Promote(Column.UniqueId, Column.Id);
        }
        else if (!Has(Column.Predecessors) && Has(Column.WbsPredecessors) && Has(Column.Wbs))
        {
            Promote(Column.WbsPredecessors, Column.Predecessors);
            _indices[(int)Column.Id] = this[Column.Wbs];
        }
        else if (!Has(Column.Id) && !Has(Column.Name))
        {
            _indices[(int)Column.Id] = IndexOfOtherId;
        }
    }

    private void Promote(Column column, Column to)
    {
        Array.ForEach(IndicesOf(to), index => _columns[index] = Column.OtherId);
        _columns[this[column]] = to;
        _indices[(int)to] = this[column];
    }

    private bool IsOwn(int index) => Headings.Own.Contains(Cells[index].ToString(), StringComparer.OrdinalIgnoreCase);
}
