using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Solving;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Pictures;

/// <summary>A row for each variable, in order of value: its window as a bar, its value as a dot, and arrows for the constraints that have no slack.</summary>
internal sealed class WindowPicture
{
    private const int RoomyRows = 60;
    private const int MostRows = 5000;
    private const int RowsPerAxis = 50;
    private const int Top = 64;
    private const int AxisHeight = 26;
    private const int NameCells = 28;
    private const int OpenEnd = 22;

    private readonly Svg _svg = new();
    private readonly Request _request;
    private readonly Answer _answer;
    private readonly long[] _values;
    private readonly Variable[] _rows;
    private readonly TimeAxis _axis;
    private readonly double _left;
    private readonly double _right;

    public WindowPicture(Request request, Answer answer)
    {
        _request = request;
        _answer = answer;
        _values = answer.Values!;
        _rows = [.. Problem.System.Variables.OrderBy(variable => _values[variable.Index]).Take(MostRows)];
        long[] shown = [.. _rows.SelectMany(row => new[] { _values[row.Index], answer.Windows[row.Index].Max, answer.Windows[row.Index].Min }).OfType<long>().DefaultIfEmpty()];
        _left = Svg.Margin + 10 + (CellWidth * _rows.Select(row => Table.WidthOf(Svg.Shortened(row.Name, NameCells))).DefaultIfEmpty().Max());
        _right = Svg.Width - Svg.Margin - 10 - (CellWidth * _rows.Select(row => Report.End(Problem, _values[row.Index]).Length).DefaultIfEmpty().Max());
        _axis = new TimeAxis(Problem.Notation, shown.Min(), shown.Max(), _left + OpenEnd, _right - OpenEnd);
    }

    private Problem Problem => _request.Problem;

    private bool IsRoomy => _rows.Length <= RoomyRows;

    private double RowHeight => IsRoomy ? 26 : 11;

    private double CellWidth => IsRoomy ? 7.5 : 6;

    public string Draw()
    {
        string order = Problem.FirstClause is null ? "" : ", under the order found";
        string part = _rows.Length < _values.Length ? $"; the first {_rows.Length} of {_values.Length} variables" : "";
        _svg.Text(Svg.Margin, 28, $"{Svg.Shortened(Path.GetFileName(_request.File), 40)}: feasible, step {Problem.Notation.Step}{order}{part}", "title");
        _svg.Text(Svg.Margin, 48, "Bar: window, pointed where unbounded. Dot: value. Orange: a constraint with no slack.", "note");
        for (int row = 0; row < _rows.Length; row++)
        {
            if (row % RowsPerAxis == 0)
            {
                DrawAxis(row, Math.Min(row + RowsPerAxis, _rows.Length) - 1);
            }

            DrawWindow(_rows[row], Y(row));
        }

        DrawBindingConstraints();
        for (int row = 0; row < _rows.Length; row++)
        {
            _svg.Dot(_axis.X(_values[_rows[row].Index]), Y(row), IsRoomy ? 4.5 : 2.5, $"{_rows[row]} = {Report.End(Problem, _values[_rows[row].Index])}");
        }

        double bottom = Y(Math.Max(0, _rows.Length - 1)) + RowHeight + 12;
        if (Report.Caveat(Problem) is string caveat)
        {
            _svg.Text(Svg.Margin, bottom, caveat, "note");
            bottom += Svg.Margin;
        }

        return _svg.Finish(bottom);
    }

    private double Y(int row) => Top + (AxisHeight * (1 + (row / RowsPerAxis))) + (RowHeight * (row + 0.5));

    private void DrawAxis(int firstRow, int lastRow)
    {
        foreach (long mark in _axis.Marks())
        {
            _svg.Text(_axis.X(mark), Y(firstRow) - (RowHeight / 2) - 7, Problem.Notation.Instant(mark), "note mid");
            _svg.Path("grid", null, (_axis.X(mark), Y(firstRow) - (RowHeight / 2)), (_axis.X(mark), Y(lastRow) + (RowHeight / 2)));
        }
    }

    private void DrawWindow(Variable variable, double y)
    {
        Window window = _answer.Windows[variable.Index];
        double half = RowHeight * 0.27;
        double baseline = y + (IsRoomy ? 4 : 3);
        double from = window.Min is long min ? _axis.X(min) : _left + half;
        double to = window.Max is long max ? _axis.X(max) : _right - half;
        _svg.Text(_left - 10, baseline, Svg.Shortened(variable.Name, NameCells), IsRoomy ? "end" : "end small");
        _svg.Text(Svg.Width - Svg.Margin, baseline, Report.End(Problem, _values[variable.Index]), IsRoomy ? "end" : "end small");
        _svg.Bar(from, y - half, Math.Max(to - from, 1), 2 * half, $"{variable}: {Report.InWords(window, Problem.Notation.Instant)}");
        if (window.Min is null)
        {
            _svg.Path("window", null, (from + 2, y - half), (_left, y), (from + 2, y + half));
        }

        if (window.Max is null)
        {
            _svg.Path("window", null, (to - 2, y - half), (_right, y), (to - 2, y + half));
        }
    }

    /// <summary>An arrow runs to the variable that is held back. A crowded picture shows one for each.</summary>
    private void DrawBindingConstraints()
    {
        Dictionary<int, int> rowOfVertex = _rows.Index().ToDictionary(entry => entry.Item.Vertex, entry => entry.Index);
        HashSet<(int, int)> drawn = [];
        for (int tag = 0; tag < 2 * _answer.View.Rows.Length; tag++)
        {
            (int held, int holder, long length) = _answer.View.Rows[tag >> 1].ArcOf(tag);
            if (held != holder && rowOfVertex.TryGetValue(held, out int toRow) && rowOfVertex.TryGetValue(holder, out int fromRow)
                && _values[holder - 1] - _values[held - 1] == length && drawn.Add(IsRoomy ? (Math.Min(held, holder), Math.Max(held, holder)) : (held, 0)))
            {
                // Of an equality's two sides, the one that runs forward in time reads better.
                (held, holder, toRow, fromRow) = IsEquality(tag >> 1) && toRow < fromRow ? (holder, held, fromRow, toRow) : (held, holder, toRow, fromRow);
                double x = _axis.X(_values[holder - 1]);
                double y = Y(fromRow);
                double across = _axis.X(_values[held - 1]) - x;
                double down = Y(toRow) - y;
                double share = 1 - (5 / double.Hypot(across, down));
                SourceLine line = Problem.SourceOf(_answer.View.IdOf(tag >> 1));
                _svg.Path(IsRoomy ? "arrow" : "arrow faint", $"line {line.Number}: {line.Text}", (x, y), (x + (share * across), y + (share * down)));
            }
        }
    }

    private bool IsEquality(int row) => _answer.View.Rows[row].Min == _answer.View.Rows[row].Max;
}
