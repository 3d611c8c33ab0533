using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Pictures;

/// <summary>
/// A row for each variable, in order of value: its window as a band, its value as a dot or, for a task, as a bar, and
/// arrows for the constraints that have no slack.
/// </summary>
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
    private readonly Schedule _values;
    private readonly Variable[] _rows;
    private readonly Dictionary<Variable, long> _durations;
    private readonly TimeAxis _axis;
    private readonly double _left;
    private readonly double _right;

    public WindowPicture(Request request, Answer answer)
    {
        _request = request;
        _answer = answer;
        _values = answer.Schedule!;
        _durations = Problem
            .TasksIn(_values)
            .Where(task => task.Mode?.Duration > 0)
            .ToDictionary(task => task.Variable, task => task.End - task.Start);
        _rows =
        [
            .. Problem
                .Variables.Except(Wording.Skipped(Problem, _values))
                .OrderBy(variable => _values[variable])
                .Take(MostRows),
        ];
        long[] shown = [.. _rows.SelectMany(TicksShownFor).OfType<long>().DefaultIfEmpty()];
        int nameCells = _rows.Select(row => Table.WidthOf(Svg.Shortened(row.Name, NameCells))).DefaultIfEmpty().Max();
        int valueCells = _rows.Select(row => ValueOf(row).Length).DefaultIfEmpty().Max();
        _left = Svg.Margin + 10 + (CellWidth * nameCells);
        _right = Svg.Width - Svg.Margin - 10 - (CellWidth * valueCells);
        _axis = new TimeAxis(Problem, shown.Min(), shown.Max(), _left + OpenEnd, _right - OpenEnd);
    }

    private Problem Problem => _request.Problem;

    private UncertainSystem? Uncertain => Problem.System as UncertainSystem;

    private bool IsRoomy => _rows.Length <= RoomyRows;

    private double RowHeight => IsRoomy ? 26 : 11;

    private double CellWidth => IsRoomy ? 7.5 : 6;

    public string Draw()
    {
        int count = Problem.Variables.Count;
        string order = Problem.System is DisjunctiveSystem ? ", under the order found" : "";
        string part = _rows.Length < count ? $"; the first {_rows.Length} of {count} variables" : "";
        _svg.Title(_request.File, $"feasible, step {Problem.Notation.Step}{order}{part}");
        _svg.Text(Svg.Margin, 48, Key(), "note");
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
            DrawValue(_rows[row], Y(row));
        }

        double bottom = Y(Math.Max(0, _rows.Length - 1)) + RowHeight + 12;
        return _svg.Finish(_svg.Notes([.. Legend(), .. _request.Notes], bottom));
    }

    private string[] Legend() =>
        Uncertain is null ? [] : ["Dashed purple: an uncertain duration. Ring: an event that is observed, not chosen."];

    private string Key()
    {
        string range = _answer.IsHeld ? "float" : "window";
        string marks =
            _durations.Count > 0
                ? $"Band: {range}, to the latest end and pointed where unbounded. Bar: task"
                : $"Bar: {range}, pointed where unbounded. Dot: value";
        return _answer.IsHeld
            ? $"{marks}, orange if critical. Arrow: a constraint with no slack."
            : $"{marks}. Orange: a constraint with no slack.";
    }

    private long?[] TicksShownFor(Variable variable)
    {
        Window window = _answer.WindowOf(variable);
        return [_values[variable], EndOf(variable), window.Min, window.Max + _durations.GetValueOrDefault(variable)];
    }

    private long EndOf(Variable variable) => _values[variable] + _durations.GetValueOrDefault(variable);

    private void DrawValue(Variable variable, double y)
    {
        bool isCritical = _answer.IsHeld && Wording.IsCritical(_answer.WindowOf(variable));
        bool isObserved = Uncertain?.IsObserved(variable) == true;
        string remarks = $"{(isCritical ? ", critical" : "")}{(isObserved ? ", observed" : "")}";
        string style = isCritical ? "bad" : "value";
        double x = _axis.X(_values[variable]);
        double radius = (IsRoomy ? 4.5 : 2.5) + (isCritical ? 1 : 0);
        if (_durations.ContainsKey(variable))
        {
            string period = $"{ValueOf(variable)} to {Problem.Notation.Instant(EndOf(variable), isEnd: true)}";
            double width = Math.Max(_axis.X(EndOf(variable)) - x, 1);
            _svg.Bar(x, y - radius, width, 2 * radius, $"{variable}, {period}{remarks}", style);
            return;
        }

        _svg.Dot(x, y, radius, $"{variable} = {ValueOf(variable)}{remarks}", isObserved ? $"{style} observed" : style);
    }

    private string ValueOf(Variable variable) => Problem.Show(variable, _values[variable]);

    private double Y(int row) => Top + (AxisHeight * (1 + (row / RowsPerAxis))) + (RowHeight * (row + 0.5));

    private void DrawAxis(int firstRow, int lastRow)
    {
        double top = Y(firstRow) - (RowHeight / 2);
        double bottom = Y(lastRow) + (RowHeight / 2);
        foreach (long mark in _axis.Marks())
        {
            double x = _axis.X(mark);
            _svg.Text(x, top - 7, Problem.Notation.Instant(mark), "note mid");
            _svg.Path("grid", null, (x, top), (x, bottom));
        }
    }

    private void DrawWindow(Variable variable, double y)
    {
        Window window = _answer.WindowOf(variable);
        double half = RowHeight * 0.27;
        double baseline = y + (IsRoomy ? 4 : 3);
        double from = window.Min is long min ? _axis.X(min) : _left + half;
        double to = window.Max is long max ? _axis.X(max + _durations.GetValueOrDefault(variable)) : _right - half;
        string style = IsRoomy ? "end" : "end small";
        _svg.Text(_left - 10, baseline, Svg.Shortened(variable.Name, NameCells), style);
        _svg.Text(Svg.Width - Svg.Margin, baseline, ValueOf(variable), style);
        _svg.Bar(
            from,
            y - half,
            Math.Max(to - from, 1),
            2 * half,
            $"{variable}: {Wording.InWords(window, Problem.Notation.Instant)}"
        );
        if (window.Min is null)
        {
            _svg.Path("window", null, (from + 2, y - half), (_left, y), (from + 2, y + half));
        }

        if (window.Max is null)
        {
            _svg.Path("window", null, (to - 2, y - half), (_right, y), (to - 2, y + half));
        }
    }

    /// <summary>
    /// An arrow runs to the variable that is held back. A crowded picture shows one for each. An uncertain duration is
    /// always shown.
    /// </summary>
    private void DrawBindingConstraints()
    {
        Dictionary<Variable, int> rowOf = _rows.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        foreach (Activity task in Problem.Model.Activities.Where(task => rowOf.ContainsKey(task.Start)))
        {
            if (Problem.FindVariable($"{task}.end") is Variable end)
            {
                rowOf.TryAdd(end, rowOf[task.Start]);
            }
        }

        HashSet<ConstraintId> uncertain = [.. Uncertain?.Durations ?? []];
        HashSet<(int, int)> drawn = [];
        foreach ((ConstraintId id, Constraint constraint) in _answer.Result!.Constraints)
        {
            if (
                !rowOf.TryGetValue(constraint.From, out int from)
                || !rowOf.TryGetValue(constraint.To, out int to)
                || from == to
            )
            {
                continue;
            }

            long lag = _values[constraint.To] - _values[constraint.From];
            (int holder, int held) = lag == constraint.Max && !uncertain.Contains(id) ? (to, from) : (from, to);
            (int, int) key = IsRoomy ? (Math.Min(held, holder), Math.Max(held, holder)) : (held, 0);

            // Of an equality's two sides, the one that runs forward in time reads better.
            (holder, held) = constraint.Min == constraint.Max && held < holder ? (held, holder) : (holder, held);
            if (uncertain.Contains(id) || ((lag == constraint.Min || lag == constraint.Max) && drawn.Add(key)))
            {
                DrawArrow(
                    Problem.SourceOf(id),
                    holder,
                    held,
                    uncertain.Contains(id) ? "uncertain"
                        : IsRoomy ? "arrow"
                        : "arrow faint"
                );
            }
        }
    }

    private void DrawArrow(SourceLine line, int fromRow, int toRow, string style)
    {
        // An arrow leaves a task at its end, unless it leads to something that starts before that.
        Variable holder = _rows[fromRow];
        double x = _axis.X(EndOf(holder) <= _values[_rows[toRow]] ? EndOf(holder) : _values[holder]);
        double y = Y(fromRow);
        double across = _axis.X(_values[_rows[toRow]]) - x;
        double down = Y(toRow) - y;
        double share = 1 - (5 / double.Hypot(across, down));
        (double, double) head = (x + (share * across), y + (share * down));
        _svg.Path(style, $"line {line.Number}: {line.Text}", (x, y), head);
    }
}
