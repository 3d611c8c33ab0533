using DbmKernel.Formats;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Solving;

namespace DbmKernel.Cli.Output;

/// <summary>The name, earliest, latest and value of each numeric variable, and then of each Bool.</summary>
internal sealed class AnswerRows(Problem problem, Answer answer, string unbounded, Variable[]? only = null)
{
    private readonly Variable[] _variables = only ?? Wording.ShownVariables(problem);

    public string[] Header(string first) =>
        answer.IsHeld
            ? [first, "earliest", "latest", "value", "float", "critical"]
            : [first, "earliest", "latest", "value"];

    public int Count => _variables.Length;

    public string[] CellsOf(int row)
    {
        Variable variable = _variables[row];
        string value = Wording.ValueOf(problem, variable, answer.Values![variable.Index]);
        if (problem.Document.RoleOf(variable.Vertex) == VariableRole.Boolean)
        {
            return answer.IsHeld ? [variable.Name, "", "", value, "", ""] : [variable.Name, "", "", value];
        }

        Window window = answer.Windows[variable.Index];
        string[] cells = [variable.Name, End(window.Min), End(window.Max), value];
        if (!answer.IsHeld)
        {
            return cells;
        }

        string slack = window.Max - window.Min is long ticks ? problem.Notation.Duration(ticks) : unbounded;
        return [.. cells, slack, Wording.IsCritical(window) ? "yes" : ""];
    }

    private string End(long? ticks) => ticks is long value ? problem.Notation.Instant(value) : unbounded;
}
