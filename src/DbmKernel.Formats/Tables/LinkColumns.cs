using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Tables;

/// <summary>Reads the links of a row: its lists, with the types and lags that stand in columns of their own.</summary>
internal sealed class LinkColumns
{
    private readonly TaskColumns _columns;
    private readonly LinkLists _lists;
    private readonly List<(int List, int Type, int Lag)> _groups = [];
    private readonly bool _hasPredecessors;

    public LinkColumns(TaskColumns columns, LinkLists lists, List<Cell[]> rows)
    {
        Header header = columns.Header;
        _columns = columns;
        _lists = lists;
        _hasPredecessors = header.Has(Column.Predecessors);

        // "Type" and "Link" head many things, so a column holds link types only if some cell is one.
        int[] types = Array.FindAll(header.IndicesOf(Column.LinkType), index =>
            rows.Exists(row => HasLinkType(row[index]))
        );
        int[] lags = header.IndicesOf(Column.Lag);
        int[] main = header.IndicesOf(_hasPredecessors ? Column.Predecessors : Column.Successors);
        _groups.AddRange(main.Select(list => (list, PartnerOf(list, main, types), PartnerOf(list, main, lags))));
        _groups.AddRange(header.IndicesOf(Column.Successors).Except(main).Select(list => (list, -1, -1)));
        columns.MarkUsed(_groups.SelectMany(group => (int[])[group.List, group.Type, group.Lag]));
        columns.MarkUsed(Column.UniqueIdPredecessors, Column.WbsPredecessors);
    }

    public IEnumerable<TaskLink> Read(Cell[] row)
    {
        List<TaskLink> all = [];
        foreach ((int list, int type, int lag) in _groups)
        {
            bool namesSuccessors = TaskHeadings.ColumnOf(_columns.Header.WordAt(list)) == Column.Successors;
            List<TaskLink> links = ReadList(row[list], list, isRedundant: namesSuccessors && _hasPredecessors);
            Cell[] types = Shares(row, type, links.Count);
            Cell[] lags = Shares(row, lag, links.Count);
            foreach ((int place, TaskLink link) in links.Index())
            {
                TaskLink placed = link with { ListColumn = list, LagColumn = list, NamesSuccessor = namesSuccessors };
                all.Add(WithLag(WithType(placed, types[place], type), lags[place], lag));
            }
        }

        WarnOfLoneLag(row, all.Count);
        return all;
    }

    private static bool HasLinkType(Cell cell) => Parts(cell).Any(part => LinkType.TryRead(part) is not null);

    private static string[] Parts(Cell cell) =>
        cell.ToString().Split(cell.Text.Contains(';') ? [';', '\n'] : [',', '\n'], StringSplitOptions.TrimEntries);

    private static bool IsNoLag(Cell cell) => TaskColumns.MeansNone(cell.Text) || cell.Text is "0";

    /// <summary>
    /// The column of types or lags that goes with a list: the one with its number, or its place, or else the next to
    /// its right.
    /// </summary>
    private int PartnerOf(int list, int[] lists, int[] partners)
    {
        string NumberOf(int index) =>
            _columns.Header.WordAt(index)[Headings.WithoutNumber(_columns.Header.WordAt(index)).Length..];

        if (Array.Exists(partners, partner => NumberOf(partner).Length > 0) && lists.Length > 1)
        {
            return partners.FirstOrDefault(partner => NumberOf(partner) == NumberOf(list), -1);
        }

        return partners.Length == lists.Length
            ? partners[Array.IndexOf(lists, list)]
            : partners.FirstOrDefault(partner => partner > list, -1);
    }

    /// <summary>Successors beside predecessors say the same again, so a fault in them stops nothing.</summary>
    private List<TaskLink> ReadList(Cell cell, int column, bool isRedundant)
    {
        try
        {
            return _lists.Read(cell, column);
        }
        catch (ProblemFormatException error) when (isRedundant)
        {
            _columns.Warn(cell.Offset, $"this cell is not used: {error.Reason}");
            return [];
        }
    }

    /// <summary>What a cell says of each link of a list: the same of all, or one thing of each.</summary>
    private Cell[] Shares(Cell[] row, int column, int links)
    {
        Cell cell = column < 0 ? default : row[column];
        bool isDecimal =
            !cell.Text.ContainsAny(';', '\n')
            && _columns.Table.Separator == ';'
            && cell.Text.ContainsAnyInRange('0', '9');
        if (links < 2 || isDecimal || Parts(cell) is not { Length: > 1 } parts)
        {
            return [.. Enumerable.Repeat(cell, links)];
        }

        return parts.Length == links
            ? Array.ConvertAll(parts, part => cell with { Content = part.AsMemory() })
            : throw _columns.Values.Error(
                cell,
                column,
                $"expected one entry, or one for each of the {links} links, but found {parts.Length}"
            );
    }

    private TaskLink WithType(TaskLink link, Cell cell, int column)
    {
        if (TaskColumns.MeansNone(cell.Text))
        {
            return link;
        }

        LinkType type = LinkType.TryRead(cell.ToString())
            ?? throw _columns.Values.Error(
                cell,
                column,
                $"expected FS, SS, FF or SF, but found {Quoting.Excerpt(cell.Text)}"
            );
        return (link.Type ?? type) == type
            ? link with
            {
                Type = type,
            }
            : throw _columns.Values.Error(cell, column, "the link has another type where it is listed: keep one");
    }

    private TaskLink WithLag(TaskLink link, Cell cell, int column)
    {
        if (IsNoLag(cell))
        {
            return link;
        }

        return link.Lag.IsEmpty
            ? link with
            {
                Lag = cell,
                LagColumn = column,
            }
            : throw _columns.Values.Error(cell, column, "the link has a lag where it is listed too: keep one");
    }

    private void WarnOfLoneLag(Cell[] row, int links)
    {
        Cell lag = _columns.CellOf(row, Column.Lag);
        if (links == 0 && lag.Text.ContainsAnyInRange('1', '9'))
        {
            _columns.Warn(lag.Offset, "this lag is not used, since its row lists no link");
        }
    }
}
