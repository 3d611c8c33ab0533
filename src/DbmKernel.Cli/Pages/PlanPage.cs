using System.Globalization;
using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Pictures;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Pages;

/// <summary>
/// A solved plan as a page in which events can be dragged. It carries the result's network, with its windows and its
/// solution, as <c>Plan</c> in <c>Assets/types.d.ts</c>.
/// </summary>
internal sealed class PlanPage
{
    public const int MostEvents = 20_000;
    public const int MostConstraints = 200_000;

    private readonly Request _request;
    private readonly Answer _answer;
    private readonly Schedule _schedule;

    /// <summary>Null for a file with sums, in which nothing can be moved.</summary>
    private readonly Network? _network;
    private readonly Lane[] _lanes;
    private readonly Dictionary<Variable, TaskTimes> _tasks;
    private readonly Variable[] _shown;

    /// <summary>The origin, those that are shown, and then the network's other vertices.</summary>
    private readonly Variable[] _events;
    private readonly Dictionary<Variable, int> _numbers;
    private readonly OrderedDictionary<(SourceLine Line, Resource? Resource), int> _lines = [];

    public PlanPage(Request request, Answer answer)
    {
        _request = request;
        _answer = answer;
        _schedule = answer.Schedule!;
        _network = Problem.System is OctagonSystem ? null : answer.Result!.ToNetwork();
        _lanes = Lane.OfResources(Problem, answer);
        IReadOnlyList<TaskTimes> tasks = Problem.TasksIn(_schedule);
        _tasks = tasks.ToDictionary(task => task.Variable);
        _shown =
        [
            .. tasks.Select(task => task.Variable).Union(Problem.Variables).Except(Wording.Skipped(Problem, _schedule)),
        ];
        _events = [.. _shown.Prepend(Variable.Origin).Union(_network?.Variables ?? [])];
        _numbers = _events.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
    }

    private Problem Problem => _request.Problem;

    /// <summary>This needs no solution, so a file that is too large is refused before its search.</summary>
    public static void RequireFewEvents(Problem problem) => Require(problem.Variables.Count, MostEvents, "events");

    public string Write()
    {
        (ConstraintId Id, Constraint Constraint)[] constraints =
        [
            .. (_network?.Constraints() ?? [])
                .Select(id => (Id: id, Constraint: _network!.ConstraintOf(id)))
                .Where(entry => entry.Constraint is not { Min: null, Max: null }),
        ];
        Require(constraints.Length, MostConstraints, "constraints");
        string plan = JsonLine.ForHtml(_request, json => WriteMembers(json, constraints));
        return HtmlPage.Interactive(
            _request,
            $"as solved: {Wording.Headline(Problem, _answer, name => name)}",
            plan,
            Notes()
        );
    }

    private static void Require(int count, int most, string what)
    {
        if (count > most)
        {
            throw new UsageException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"a page holds up to {most:N0} {what}, but this plan has {count:N0}: plot to an .svg file instead"
                )
            );
        }
    }

    private static JsonLine WriteTicks(JsonLine json, string? name, long? ticks) =>
        ticks is long value ? json.Text(name, value.ToString(CultureInfo.InvariantCulture)) : json.Exact(name, "null");

    private static void WriteWindow(JsonLine json, string name, Window window) => json.Object(name, () =>
        {
            WriteTicks(json, "min", window.Min);
            WriteTicks(json, "max", window.Max);
        });

    private static void WriteLine(JsonLine json, SourceLine line, Resource? resource) =>
        json.Number(null, line.Number)
            .Text(null, Terminal.Printable(line.Text))
            .Text(null, Terminal.Printable(resource?.Name ?? ""));

    private IEnumerable<string> Notes()
    {
        if (_network is null)
        {
            yield return "In a file with sums, events cannot be moved.";
        }

        if (Problem.System is DisjunctiveSystem)
        {
            yield return "Windows and moves are those under the order found.";
        }

        if (Wording.LeftOut(Problem, _schedule, name => name) is string leftOut)
        {
            yield return leftOut;
        }

        foreach (string note in _request.Notes)
        {
            yield return note;
        }
    }

    private int NumberOf(Variable variable) => _numbers[variable];

    private bool IsShown(Variable variable) => variable != Variable.Origin && NumberOf(variable) <= _shown.Length;

    private void WriteMembers(JsonLine json, (ConstraintId Id, Constraint Constraint)[] constraints)
    {
        string file = Path.GetFileName(_request.File);
        Jobs? jobs = Array.Exists(_lanes, lane => !lane.IsShared) ? new Jobs(Problem, _answer.Result!, _lanes) : null;
        json.Text("file", file).Truth("canMove", _network is not null);
        WriteTicks(json, "limit", Limits.MaxValue);
        json.Object("notation", () => NotationJson.WriteMembers(json, Problem.Notation));
        json.Array("events", _events, variable => json.Object(null, () => WriteEvent(json, variable, jobs)));
        json.Array("shown", _shown, variable => json.Number(null, NumberOf(variable)));
        json.Array("lags", constraints, entry => WriteLags(json, entry.Id, entry.Constraint));
        json.Array("lines", _lines.Keys, source =>
            json.Array(null, () => WriteLine(json, source.Line, source.Resource))
        );
        json.Array("resources", _lanes, lane => json.Object(null, () => WriteResource(json, lane)));
        json.Text(
            "saved",
            JsonLine.ForHtml(_request, saved =>
                saved
                    .Text("file", file)
                    .Text("status", _answer.Status)
                    .Ticks("step", 1)
                    .Unit()
                    .Booleans(variable => _schedule[variable])
                    .TextsIfAny("skipped", Array.ConvertAll(Wording.Skipped(Problem, _schedule), start => start.Name))
            )
        );
    }

    private void WriteEvent(JsonLine json, Variable variable, Jobs? jobs)
    {
        bool isTask = _tasks.TryGetValue(variable, out TaskTimes task);
        json.Text("name", variable.Name).Text("label", Terminal.Printable(variable.Name));
        WriteTicks(json, "value", _network?.ValueOf(variable) ?? _schedule[variable]);
        WriteWindow(json, "window", _network?.WindowOf(variable) ?? _answer.WindowOf(variable));
        if (_answer.IsHeld && IsShown(variable))
        {
            WriteWindow(json, "held", _answer.WindowOf(variable));
        }

        if (variable == Problem.End || task.Mode?.Duration == 0)
        {
            json.Truth("isEnd", isTrue: true);
        }

        if (jobs?.FindNumber(variable) is int job)
        {
            json.Number("job", job);
        }

        if (isTask)
        {
            WriteTask(json, task);
        }
    }

    private void WriteTask(JsonLine json, TaskTimes task)
    {
        if (task.Parent is Variable parent)
        {
            json.Number("parent", NumberOf(parent));
        }

        if (task.Mode is not Mode mode)
        {
            json.Truth("isSummary", isTrue: true);
            return;
        }

        WriteTicks(json, "duration", mode.Duration);
        json.Array("uses", mode.Resources, use =>
            json.Object(null, () =>
                json.Text("name", use.Resource.Name)
                    .Text("label", Terminal.Printable(use.Resource.Name))
                    .Number("amount", use.Amount)
            )
        );
    }

    private void WriteLags(JsonLine json, ConstraintId id, Constraint constraint)
    {
        (SourceLine, Resource?) source = (Problem.SourceOf(id), Problem.Model.FindResource(id));
        _lines.TryAdd(source, _lines.Count);
        void Write(Variable before, Variable after, long? gap)
        {
            if (gap is not null)
            {
                json.Array(null, () =>
                    WriteTicks(json.Number(null, NumberOf(before)).Number(null, NumberOf(after)), null, gap)
                        .Number(null, _lines[source])
                );
            }
        }

        Write(constraint.From, constraint.To, constraint.Min);
        Write(constraint.To, constraint.From, -constraint.Max);
    }

    private void WriteResource(JsonLine json, Lane lane)
    {
        string kind = lane switch
        {
            { IsPoint: true } => "point",
            { IsShared: true } => "shared",
            _ => "machine",
        };
        json.Text("label", Terminal.Printable(lane.Name)).Text("kind", kind);
        json.Array("capacities", lane.Resource?.Capacities ?? [], step =>
            json.Object(null, () => WriteTicks(json, "from", step.From).Number("capacity", step.Capacity))
        );
        json.Array("bookings", lane.Bookings, booking => json.Object(null, () =>
            {
                json.Number("event", NumberOf(booking.Holder)).Number("amount", booking.Amount);
                WriteTicks(json, "offset", booking.Start - _schedule[booking.Holder]);
                WriteTicks(json, "length", booking.End - booking.Start);
                WriteTicks(json, "setup", booking.Setup);
            }));
    }
}
