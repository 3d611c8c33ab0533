using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Tables;

/// <summary>A row of headings, and which column holds what.</summary>
internal sealed class Header
{
    public const int RowsAbove = 100;

    public const string Expected =
        "expected a header with the columns from, to, and min or max; or one with id, name, duration and predecessors";

    private const int Kinds = (int)Column.Predecessors + 1;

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

    /// <summary>The index of a column, or -1.</summary>
    public int this[Column column] => _indices[(int)column];

    /// <summary>The header that a row is, or null if it is none.</summary>
    public static Header? TryRead(List<Cell> row)
    {
        if (row.Count < 2)
        {
            return null;
        }

        var constraints = new Header([.. row], Headings.InConstraintTable);
        bool hasBound = constraints.Has(Column.Min) || constraints.Has(Column.Max);
        if (hasBound && constraints.Has(Column.To) && constraints.Has(Column.From))
        {
            return constraints;
        }

        var tasks = new Header([.. row], Headings.InTaskTable) { IsOfTasks = true };
        if (
            tasks.Has(Column.Duration)
            && tasks.Has(Column.Predecessors)
            && (tasks.Has(Column.Id) || tasks.Has(Column.Name))
        )
        {
            return tasks;
        }

        bool hasSubject = constraints.Has(Column.To) || (constraints.Has(Column.Name) && !constraints.Has(Column.From));
        return hasBound && hasSubject ? constraints : null;
    }

    public bool Has(Column column) => this[column] >= 0;

    public string NameOf(Column column) => Quoting.Excerpt(Cells[this[column]].Text);

    /// <summary>The unit that a heading gives to the plain numbers under it.</summary>
    public string? UnitOf(Column column) => Has(column) ? _parts[this[column]].Unit : null;

    /// <summary>The columns that are not read, with their words.</summary>
    public IEnumerable<(Cell Cell, string Word)> Unused()
    {
        HashSet<int> used = [.. UsedColumns.Select(column => this[column])];
        IEnumerable<int> others = Enumerable.Range(0, Cells.Length).Where(index => !used.Contains(index));
        return others.Select(index => (Cells[index], _parts[index].Word));
    }

    /// <summary>Refuses two headings for one thing, unless only one of them is the writer's own.</summary>
    public void RequireDistinct(SourceText source)
    {
        foreach ((int index, Column column) in _columns.Index())
        {
            int chosen = this[column];
            if (index != chosen && UsedColumns.Contains(column) && IsOwn(index) == IsOwn(chosen))
            {
                throw source.Error(
                    Cells[index].Offset,
                    $"the header names one thing twice, as {NameOf(column)} and "
                        + $"{Quoting.Excerpt(Cells[index].Text)}: rename or remove one"
                );
            }
        }
    }

    private bool IsOwn(int index) => Headings.Own.Contains(Cells[index].ToString(), StringComparer.OrdinalIgnoreCase);
}
