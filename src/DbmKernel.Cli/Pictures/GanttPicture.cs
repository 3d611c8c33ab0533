using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Pictures;

/// <summary>
/// A lane for each resource or point, with a bar for each task or pass in its job's colour. A line joins the tasks of
/// the critical path. Under a shared resource is its load against its capacity.
/// </summary>
internal sealed class GanttPicture
{
    private const int Top = 92;
    private const int RowHeight = 27;
    private const int BarHeight = 22;
    private const int LaneGap = 11;
    private const int ProfileHeight = 44;
    private const int NameCells = 20;
    private const double SmallCell = 5.4;

    /// <summary>Steps of this many degrees keep neighbouring hues far apart, however many there are.</summary>
    private const double GoldenAngle = 137.508;

    private readonly Svg _svg = new();
    private readonly Request _request;
    private readonly Answer _answer;
    private readonly Lane[] _lanes;
    private readonly Jobs _jobs;
    private readonly HashSet<Variable> _critical;
    private readonly List<(Booking Booking, double Y)> _criticalBars = [];
    private readonly (long First, long Last) _span;
    private readonly TimeAxis _axis;
    private readonly double _left;

    public GanttPicture(Request request, Answer answer, Lane[] lanes)
    {
        _request = request;
        _answer = answer;
        _lanes = lanes;
        _jobs = new Jobs(request.Problem, answer.Result!, lanes);
        _left = Svg.Margin + 16 + (7.5 * lanes.Max(lane => Table.WidthOf(Shortened(lane.Name))));
        Booking last = lanes.SelectMany(lane => lane.Bookings).MaxBy(booking => booking.End);
        _span = (lanes.Min(lane => lane.Bookings[0].Start), last.End);
        _axis = new TimeAxis(request.Problem, _span.First, _span.Last, _left, Svg.Width - (2 * Svg.Margin));
        _critical = HasCosts
            ? []
            :
            [
                .. answer
                    .Result!.ToNetwork()
                    .WhyNotEarlier(request.Problem.Objective ?? last.Holder)
                    .Select(link => link.From),
            ];
    }

    private Notation Notation => _request.Problem.Notation;

    private bool HasCosts => _answer.Objective?.Kind == ScoreKind.Cost;

    public string Draw()
    {
        _svg.Title(_request.File, Wording.Headline(_request.Problem, _answer, Shortened));
        _svg.Text(Svg.Margin, 48, Legend(), "note");
        double bottom = Top + _lanes.Sum(HeightOf) - 10;
        foreach (long mark in _axis.Marks())
        {
            _svg.Text(_axis.X(mark), Top - 17, Notation.Instant(mark), "note mid");
            _svg.Path("grid", null, (_axis.X(mark), Top - 10), (_axis.X(mark), bottom));
        }

        double top = Top;
        foreach (Lane lane in _lanes)
        {
            DrawLane(lane, top);
            top += HeightOf(lane);
        }

        DrawCriticalPath();
        return _svg.Finish(_svg.Notes([.. Remarks(), .. _request.Problem.Notes], bottom + Svg.Margin));
    }

    private static double HeightOf(Lane lane) =>
        (RowHeight * (lane.Rows.Max() + 1)) + (lane.IsShared ? ProfileHeight + LaneGap : 0) + LaneGap;

    private static string Shortened(string name) => Svg.Shortened(name, NameCells);

    private string Legend()
    {
        string bars = Array.TrueForAll(_lanes, lane => lane.IsPoint)
            ? "Bar: from the moment of passing, for the point's separation. Colour: who passes."
            : $"Bar: a task.{(_jobs.AreTasks ? "" : " Colour: its job.")}";
        return HasCosts ? bars : $"{bars} Black: the critical path.";
    }

    private IEnumerable<string> Remarks()
    {
        if (Array.Exists(_lanes, lane => lane.IsShared))
        {
            yield return "Under a shared resource: its load in blue, and its capacity as a dashed line.";
        }

        if (
            Array.Exists(_lanes, lane =>
                lane.Bookings.Any(booking => booking.Setup > 0)
                || (!lane.IsShared && lane.Resource?.Capacities.Count > 1)
            )
        )
        {
            yield return "Thin grey bar: a set-up time or a separation. Tall grey bar: the machine is not available.";
        }

        if (Wording.LeftOut(_request.Problem, _answer.Schedule!, Shortened) is string leftOut)
        {
            yield return leftOut;
        }
    }

    private void DrawLane(Lane lane, double top)
    {
        _svg.Text(_left - 16, top + 15, Shortened(lane.Name), "end");
        foreach ((long from, long to, _) in lane.IsShared ? [] : CapacitiesOf(lane).Where(step => step.Capacity == 0))
        {
            _svg.Box(
                _axis.X(from),
                top - 3,
                _axis.X(to) - _axis.X(from),
                BarHeight + 6,
                "#cbd2d9",
                $"{lane.Name} is not available, {Period(from, to)}"
            );
        }

        foreach ((int row, Booking booking) in lane.Rows.Zip(lane.Bookings))
        {
            DrawBar(lane, booking, top + (RowHeight * row));
        }

        if (lane.IsShared)
        {
            DrawProfile(lane, top + HeightOf(lane) - LaneGap - 4);
        }
    }

    /// <summary>The steps of a lane's capacity, as far as the chart shows them.</summary>
    private (long From, long To, int Capacity)[] CapacitiesOf(Lane lane)
    {
        IReadOnlyList<(long? From, int Capacity)> steps = lane.Resource?.Capacities ?? [];
        long Shown(long time) => Math.Clamp(time, _span.First, _span.Last);
        return
        [
            .. steps
                .Select(
                    (step, index) =>
                        (
                            From: Shown(step.From ?? _span.First),
                            To: Shown(steps.ElementAtOrDefault(index + 1).From ?? _span.Last),
                            step.Capacity
                        )
                )
                .Where(step => step.From < step.To),
        ];
    }

    private void DrawProfile(Lane lane, double floor)
    {
        (long From, long To, int Capacity)[] steps = CapacitiesOf(lane);
        int most = steps.Select(step => step.Capacity).Append(1).Max();
        double Y(long load) => floor - ((double)ProfileHeight * load / most);
        (long From, long Load)[] loads = [.. lane.Loads()];
        foreach (((long from, long load), (long to, _)) in loads.Zip(loads.Skip(1)).Where(pair => pair.First.Load > 0))
        {
            _svg.Bar(
                _axis.X(from),
                Y(load),
                _axis.X(to) - _axis.X(from),
                floor - Y(load),
                $"{lane.Name}: {load} in use, {Period(from, to)}",
                "load"
            );
        }

        _svg.Path(
            "capacity",
            $"the capacity of {lane.Name}",
            [
                .. steps.SelectMany(step =>
                    ((double, double)[])[(_axis.X(step.From), Y(step.Capacity)), (_axis.X(step.To), Y(step.Capacity))]
                ),
            ]
        );
        _svg.Text(_left - 6, Y(most) + 3, $"{most}", "note small end");
        _svg.Text(_left - 6, floor + 3, "0", "note small end");
    }

    private string Period(long from, long to) => $"{Notation.Instant(from)} to {Notation.Instant(to)}";

    private void DrawBar(Lane lane, Booking booking, double y)
    {
        double x = _axis.X(booking.Start);
        double width = Math.Max(_axis.X(booking.End) - x, booking.Start == booking.End ? 2.5 : 0.5);
        if (booking.Setup > 0)
        {
            double from = _axis.X(booking.Start - booking.Setup);
            _svg.Box(
                from,
                y + 8,
                x - from,
                BarHeight - 16,
                "#9aa5b1",
                $"{Notation.Duration(booking.Setup)} before {booking.Holder}"
            );
        }

        string name = booking.Holder.Name;
        string start = Notation.Instant(booking.Start);
        string amount = lane.IsShared ? $" uses {booking.Amount}" : "";
        string what = lane.IsPoint
            ? $" passes {lane.Name} at {start}"
            : $"{amount} on {lane.Name}, {Period(booking.Start, booking.End)}";
        bool isCritical = _critical.Contains(booking.Holder);
        int job = _jobs.NumberOf(booking.Holder);
        string colour = FormattableString.Invariant($"hsl({job * GoldenAngle % 360:0},65%,{78 - (7 * (job % 3))}%)");
        _svg.Box(x, y, width, BarHeight, colour, $"{name}{what}{(isCritical ? ", critical" : "")}");
        _criticalBars.AddRange(isCritical ? [(booking, y + BarHeight + 2)] : []);
        string[] labels =
        [
            lane.IsPoint ? $"{name} {start}"
            : lane.IsShared ? $"{name} ({booking.Amount})"
            : name,
            name,
        ];
        if (Array.Find(labels, label => SmallCell * Table.WidthOf(label) < width) is string fitting)
        {
            _svg.Text(x + (width / 2), y + 14, fitting, "small mid");
        }
    }

    /// <summary>It runs under the bars, so that it hides no name and shows even where they are hair-thin.</summary>
    private void DrawCriticalPath()
    {
        bool joinsLanes = !Array.Exists(_lanes, lane => lane.IsShared);
        (double X, double Y)? previous = null;
        foreach ((Booking booking, double y) in _criticalBars.OrderBy(entry => entry.Booking.Start))
        {
            (double X, double) start = (_axis.X(booking.Start), y);
            (double X, double) end = (_axis.X(booking.End), y);
            _svg.Path("critical", null, start, end);
            if (joinsLanes && previous is { } before && before.Y != y && Math.Abs(before.X - start.X) < 0.1)
            {
                _svg.Path("handover", null, before, start);
            }

            previous = end;
        }
    }
}
