using DbmKernel.Support;

namespace DbmKernel.Storage;

/// <summary>
/// Finds the variables that stand for truth values: all that is ever said of one is "at least 1" or "at most 0".
/// Exactly one of the two holds, so the search can take the variable as a Boolean with no edges.
/// </summary>
internal static class Switches
{
    public static Row RowOf(int vertex, bool isOn) =>
        isOn ? new(0, vertex, 1, Ticks.NoMax) : new(0, vertex, Ticks.NoMin, 0);

    public static bool IsSetting(in Row row) =>
        row is { From: 0, To: > 0 } and ({ Min: 1, HasMax: false } or { HasMin: false, Max: 0 });

    /// <summary>For each vertex, whether it is a switch in some clause.</summary>
    public static bool[] Find(ConstraintTable table)
    {
        bool[] isSwitch = new bool[table.VertexCount];
        bool[] isNumber = new bool[table.VertexCount];
        foreach (ClauseRows clause in table.Clauses)
        {
            foreach (Row alternative in clause.Alternatives)
            {
                isSwitch[alternative.To] = true;
                NoteNumbers(alternative, isNumber);
            }
        }

        foreach (Row row in table.View.Rows)
        {
            NoteNumbers(row, isNumber);
        }

        foreach (Usage task in table.Resources.SelectMany(resource => resource.Tasks.ToArray()))
        {
            isNumber[task.Vertex] = true;
        }

        isNumber[0] = true;
        for (int vertex = 0; vertex < isSwitch.Length; vertex++)
        {
            isSwitch[vertex] &= !isNumber[vertex];
        }

        return isSwitch;
    }

    private static void NoteNumbers(in Row row, bool[] isNumber)
    {
        bool saysNothing = row is { From: 0, HasMin: false, HasMax: false };
        if (!saysNothing && !IsSetting(row))
        {
            isNumber[row.From] = true;
            isNumber[row.To] = true;
        }
    }
}
