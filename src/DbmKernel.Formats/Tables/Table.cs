using DbmKernel.Formats.Documents;

namespace DbmKernel.Formats.Tables;

/// <summary>
/// A header and the rows under it, from a text or a sheet. The rows can be walked any number of times.
/// </summary>
internal abstract class Table(ProblemBuilder builder, Header header)
{
    /// <summary>Rows are walked several times, and each is checked and warned of once.</summary>
    private int _checkedUpTo = -1;

    public Header Header => header;

    /// <summary>What parts the cells in a text, which hints at its decimal mark.</summary>
    public abstract char Separator { get; }

    /// <summary>
    /// The lists of predecessors that were put together from several cells, by offset, each with the error to give if
    /// it turns out to be no such list.
    /// </summary>
    public Dictionary<int, ProblemFormatException> JoinedLists { get; } = [];

    protected ProblemBuilder Builder => builder;

    /// <summary>
    /// The rows that hold data, each with a cell for every heading. A list is good until the next is taken.
    /// </summary>
    public IEnumerable<List<Cell>> Rows()
    {
        bool isAfterBlank = false;
        foreach (List<Cell> row in AllRows())
        {
            bool isNew = row[0].Offset > _checkedUpTo;
            _checkedUpTo = Math.Max(_checkedUpTo, row[0].Offset);
            if (isAfterBlank && header.IsOfTasks && StartsAnotherTable(row))
            {
                if (isNew)
                {
                    SayThatTheRestIsNotRead(row);
                }

                yield break;
            }

            isAfterBlank = IsBlank(row);
            if (isAfterBlank && isNew)
            {
                TableReader.CheckRemark(builder, row[0]);
            }

            if (!RepeatsHeader(row) && Prepare(row, isNew))
            {
                yield return row;
            }
        }
    }

    /// <summary>Every row under the header, as it stands.</summary>
    protected abstract IEnumerable<List<Cell>> AllRows();

    /// <summary>Checks a row, and fills it out. False for one that holds no data.</summary>
    protected abstract bool Prepare(List<Cell> row, bool isNew);

    protected void Pad(List<Cell> row)
    {
        while (row.Count < header.Cells.Length)
        {
            row.Add(new Cell(row[^1].Offset, default));
        }
    }

    /// <summary>Whether a row is empty, or a remark that starts with #.</summary>
    protected static bool IsBlank(List<Cell> row) =>
        FilledCount(row) switch
        {
            0 => true,
            1 => row[0].Text is ['#', ..],
            _ => false,
        };

    /// <summary>The number of cells up to the last that has text.</summary>
    protected static int FilledCount(List<Cell> row) => row.FindLastIndex(static cell => !cell.IsEmpty) + 1;

    private bool RepeatsHeader(List<Cell> row) =>
        row[0].Text.SequenceEqual(header.Cells[0].Text)
        && FilledCount(row) > 1
        && row.Zip(header.Cells).All(pair => pair.First.Text.SequenceEqual(pair.Second.Text));

    /// <summary>A task has a number somewhere, and is not called "ID" or "Name".</summary>
    private bool StartsAnotherTable(List<Cell> row)
    {
        List<Cell> filled = row.FindAll(cell => !cell.IsEmpty);
        return filled.Count > 1
            && !RepeatsHeader(row)
            && !filled.Exists(cell => char.IsAsciiDigit(cell.Text[0]))
            && TaskHeadings.ColumnOf(Headings.Letters(filled[0].ToString())) is Column.Id or Column.Name;
    }

    /// <summary>GanttProject lists its resources under its tasks.</summary>
    private void SayThatTheRestIsNotRead(List<Cell> row)
    {
        if (Header.TryRead(row) is null)
        {
            int line = builder.Source.LineOf(row[0].Offset);
            builder.Document.Notes.Add($"The second table, from line {line}, lists no tasks and is not read.");
        }
        else
        {
            builder.Document.Warn(
                row[0].Offset,
                "a second table starts here, and is not read: give it the first's columns, or a file of its own"
            );
        }
    }
}
