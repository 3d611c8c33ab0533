using DbmKernel.Formats;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Solving;

namespace DbmKernel.Cli.Output;

/// <summary>
/// The name, earliest, latest and value of each numeric variable, and then of each Bool. Under a calendar a task has
/// its end too.
/// </summary>
internal sealed class AnswerRows(Problem problem, Answer answer, string unbounded, Variable[]? only = null)
{
    private readonly Variable[] _variables = only ?? Wording.ShownVariables(problem);
    private readonly Dictionary<int, long>? _endOfVertex = problem.Notation.WorkingTime is null
        ? null
        : problem.Document.Tasks.TimesIn(answer.Values).ToDictionary(times => times.Task.Vertex, times => times.End);

    public int Count => _variables.Length;

    public string[] Header(string first) =>
        [
            first,
            "earliest",
            "latest",
            "value",
            .. When(_endOfVertex is not null, "ends"),
            .. When(answer.IsHeld, "float", "critical"),
        ];

    public string[] CellsOf(int row)
    {
        Variable variable = _variables[row];
        string value = Wording.ValueOf(problem, variable, answer.Values![variable.Index]);
        if (problem.Document.RoleOf(variable.Vertex) == VariableRole.Boolean)
        {
            return [variable.Name, "", "", value, .. When(answer.IsHeld, "", "")];
        }

        Window window = answer.Windows[variable.Index];
        string Limit(long? ticks) => ticks is long limit ? problem.Document.Show(variable, limit) : unbounded;
        string slack = window.Max - window.Min is long room ? problem.Notation.Duration(room) : unbounded;
        string ends =
            _endOfVertex?.TryGetValue(variable.Vertex, out long end) == true
                ? problem.Notation.Instant(end, isEnd: true)
                : "";
        return
        [
            variable.Name,
            Limit(window.Min),
            Limit(window.Max),
            value,
            .. When(_endOfVertex is not null, ends),
            .. When(answer.IsHeld, slack, Wording.IsCritical(window) ? "yes" : ""),
        ];
    }

    private static string[] When(bool isShown, params string[] cells) => isShown ? cells : [];
}
