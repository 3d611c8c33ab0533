using DbmKernel.Cli.Answers;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Output;

/// <summary>
/// The name, earliest, latest and value of each numeric variable, and then of each Bool. A task may have its end and
/// its resources too.
/// </summary>
internal sealed class AnswerRows
{
    private readonly Problem _problem;
    private readonly Answer _answer;
    private readonly string _unbounded;
    private readonly Variable[] _variables;
    private readonly HashSet<Variable> _booleans;
    private readonly Dictionary<Variable, TaskTimes>? _tasks;
    private readonly bool _showsUses;

    /// <summary>
    /// With nothing to write for an open end, it is for CSV, whose columns grow only where a plan is not whole without.
    /// </summary>
    public AnswerRows(Problem problem, Answer answer, string unbounded, Variable[]? only = null)
    {
        _problem = problem;
        _answer = answer;
        _unbounded = unbounded;
        _variables = [.. (only ?? Wording.ShownVariables(problem)).Except(Wording.Skipped(problem, answer.Schedule!))];
        _booleans = [.. problem.Booleans];
        IReadOnlyList<Activity> tasks = problem.Model.Activities;
        _showsUses = tasks.Any(task =>
            task.Modes.Count > 1 || (unbounded.Length > 0 && task.Modes[0].Resources.Count > 0)
        );
        bool namesEnds = tasks is [Activity first, ..] && problem.FindVariable($"{first}.end") is not null;
        _tasks =
            _showsUses || namesEnds || problem.Notation.Calendar is not null
                ? problem.TasksIn(answer.Schedule!).ToDictionary(task => task.Variable)
                : null;
    }

    public int Count => _variables.Length;

    public string[] Header(string first) =>
        [
            first,
            "earliest",
            "latest",
            "value",
            .. When(_tasks is not null, "ends"),
            .. When(_showsUses, "uses"),
            .. When(_answer.IsHeld, "float", "critical"),
        ];

    public string[] CellsOf(int row)
    {
        Variable variable = _variables[row];
        string value = _problem.Show(variable, _answer.Schedule![variable]);
        if (_booleans.Contains(variable))
        {
            return [variable.Name, "", "", value, .. When(_answer.IsHeld, "", "")];
        }

        Window window = _answer.WindowOf(variable);
        string Limit(long? ticks) => ticks is long limit ? _problem.Show(variable, limit) : _unbounded;
        string slack = window.Max - window.Min is long room ? _problem.Notation.Duration(room) : _unbounded;
        TaskTimes? task = _tasks?.TryGetValue(variable, out TaskTimes times) == true ? times : null;
        string uses = string.Join(
            " and ",
            (task?.Mode?.Resources ?? []).Select(use =>
                use.Amount == 1 ? use.Resource.Name : $"{use.Amount} {use.Resource}"
            )
        );
        return
        [
            variable.Name,
            Limit(window.Min),
            Limit(window.Max),
            value,
            .. When(_tasks is not null, task is { End: long end } ? _problem.Notation.Instant(end, isEnd: true) : ""),
            .. When(_showsUses, _unbounded.Length == 0 ? Table.CsvCell(uses) : uses),
            .. When(_answer.IsHeld, slack, Wording.IsCritical(window) ? "yes" : ""),
        ];
    }

    private static string[] When(bool isShown, params string[] cells) => isShown ? cells : [];
}
