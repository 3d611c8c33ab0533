using DbmKernel.Formats;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Solving;

namespace DbmKernel.Cli.Output;

/// <summary>The name, earliest, latest and value of each numeric variable, and then of each Bool.</summary>
internal sealed class AnswerRows(Problem problem, Answer answer, string unbounded)
{
    private readonly Variable[] _variables = Wording.ShownVariables(problem);

    public int Count => _variables.Length;

    public string[] CellsOf(int row)
    {
        Variable variable = _variables[row];
        string value = Wording.ValueOf(problem, variable, answer.Values![variable.Index]);
        if (problem.Document.RoleOf(variable.Vertex) == VariableRole.Boolean)
        {
            return [variable.Name, "", "", value];
        }

        Window window = answer.Windows[variable.Index];
        return [variable.Name, End(window.Min), End(window.Max), value];
    }

    private string End(long? ticks) => ticks is long value ? problem.Notation.Instant(value) : unbounded;
}
