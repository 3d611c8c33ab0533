using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Solving;

namespace DbmKernel.Cli.Pictures;

/// <summary>
/// A row for each machine or point, with a bar for each task or pass in its job's colour. A line joins the tasks of the
/// critical path.
/// </summary>
internal sealed class GanttPicture
{
    private const int Top = 92;
    private const int RowHeight = 38;
    private const int BarHeight = 22;
    private const int NameCells = 20;
    private const double SmallCell = 5.4;

    /// <summary>Steps of this many degrees keep neighbouring hues far apart, however many there are.</summary>
    private const double GoldenAngle = 137.508;

    private readonly Svg _svg = new();
    private readonly Request _request;
    private readonly Answer _answer;
    private readonly Lane[] _lanes;
    private readonly TimeAxis _axis;
    private readonly double _left;

    public GanttPicture(Request request, Answer answer, Lane[] lanes)
    {
        _request = request;
        _answer = answer;
        _lanes = lanes;
        _left = Svg.Margin + 16 + (7.5 * lanes.Max(lane => Table.WidthOf(Svg.Shortened(lane.Name, NameCells))));
        long first = lanes.Min(lane => lane.Bookings[0].Start);
        long last = lanes.Max(lane => lane.Bookings.Max(booking => booking.Start + booking.Duration));
        _axis = new TimeAxis(Notation, first, last, _left, Svg.Width - (2 * Svg.Margin));
    }

    private Notation Notation => _request.Problem.Notation;

    public string Draw()
    {
        _svg.Title(_request.File, $"feasible, step {Notation.Step}{Result()}");
        _svg.Text(Svg.Margin, 48, Legend(), "note");
        double bottom = Top + (RowHeight * _lanes.Length) - 10;
        foreach (long mark in _axis.Marks())
        {
            _svg.Text(_axis.X(mark), Top - 17, Notation.Instant(mark), "note mid");
            _svg.Path("grid", null, (_axis.X(mark), Top - 10), (_axis.X(mark), bottom));
        }

        foreach ((int row, Lane lane) in _lanes.Index())
        {
            _svg.Text(_left - 16, TopOf(row) + 15, Svg.Shortened(lane.Name, NameCells), "end");
            Array.ForEach(lane.Bookings, booking => DrawBar(lane, booking, TopOf(row)));
        }

        DrawCriticalPath();
        return _svg.Finish(_svg.Notes(_request.Problem.Notes, bottom + Svg.Margin));
    }

    private static double TopOf(int row) => Top + (RowHeight * row);

    private string Result()
    {
        string verdict = _answer.WasStopped ? "the best found" : "optimal";
        return _answer switch
        {
            { Objective: Minimum least } =>
                $", {Svg.Shortened(least.Variable.Name, NameCells)} = {Notation.Instant(least.Value)}, {verdict}",
            { Bill: Bill bill } => $", objective {bill.Total}, {verdict}",
            _ => "",
        };
    }

    private string Legend()
    {
        string bars = Array.TrueForAll(_lanes, lane => lane.IsPoint)
            ? "Bar: from the moment of passing, for the point's separation. Colour: who passes."
            : "Bar: a task. Colour: its job.";
        return _answer.Bill is null ? $"{bars} Black: the critical path." : bars;
    }

    private void DrawBar(Lane lane, Booking booking, double y)
    {
        double x = _axis.X(booking.Start);
        double width = Math.Max(_axis.X(booking.Start + booking.Duration) - x, 0.5);
        string start = Notation.Instant(booking.Start);
        string what = lane.IsPoint
            ? $"passes {lane.Name} at {start}"
            : $"on {lane.Name}, {start} to {Notation.Instant(booking.Start + booking.Duration)}";
        string tip = $"{booking.Variable} {what}{(booking.IsCritical ? ", critical" : "")}";
        string colour = FormattableString.Invariant(
            $"hsl({booking.Job * GoldenAngle % 360:0},65%,{78 - (7 * (booking.Job % 3))}%)"
        );
        _svg.Box(x, y, width, BarHeight, colour, tip);
        string name = booking.Variable.Name;
        string[] labels = lane.IsPoint ? [$"{name} {start}", name] : [name];
        if (Array.Find(labels, label => SmallCell * Table.WidthOf(label) < width) is string fitting)
        {
            _svg.Text(x + (width / 2), y + 14, fitting, "small mid");
        }
    }

    /// <summary>It runs under the bars, so that it hides no name and shows even where they are hair-thin.</summary>
    private void DrawCriticalPath()
    {
        IEnumerable<(Booking Booking, double Y)> critical = _lanes.SelectMany(
            (lane, row) =>
                lane
                    .Bookings.Where(booking => booking.IsCritical)
                    .Select(booking => (booking, TopOf(row) + BarHeight + 2))
        );
        (double X, double Y)? previous = null;
        foreach ((Booking booking, double y) in critical.OrderBy(entry => entry.Booking.Start))
        {
            (double X, double) start = (_axis.X(booking.Start), y);
            (double X, double) end = (_axis.X(booking.Start + booking.Duration), y);
            _svg.Path("critical", null, start, end);
            if (previous is { } before && before.Y != y && Math.Abs(before.X - start.X) < 0.1)
            {
                _svg.Path("handover", null, before, start);
            }

            previous = end;
        }
    }
}
