using System.Runtime.InteropServices;
using DbmKernel.Formats.Saved;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats;

/// <summary>
/// A plan for a <see cref="Problem"/>, in the JSON that the tool writes. Another program may have written it.
/// </summary>
public sealed class SavedPlan
{
    private readonly Problem _problem;

    private SavedPlan(Problem problem, SavedSolution saved)
    {
        _problem = problem;
        Schedule = saved.Schedule;
        Widened = saved.Widened.AsReadOnly();
    }

    /// <summary>The times and modes, for <see cref="Planner.Check"/> and <see cref="Planner.Replan"/>.</summary>
    public Schedule Schedule { get; }

    /// <summary>The bounds that moves have widened to admit it.</summary>
    public IReadOnlyList<WidenedBounds> Widened { get; }

    /// <summary>Reads a stream to its end.</summary>
    /// <param name="problem">What the plan is for.</param>
    /// <param name="stream">The JSON.</param>
    /// <param name="name">What errors call it.</param>
    /// <param name="allowsChanges">
    /// Whether the problem may have gained and lost names since, as before a replan.
    /// </param>
    /// <exception cref="ProblemFormatException">It is no such JSON, or does not go with the problem.</exception>
    public static SavedPlan Read(Problem problem, Stream stream, string name = "input", bool allowsChanges = false)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(stream);
        var saved = new SavedSolution(problem.Document, problem.Model, allowsChanges);
        saved.Read(name, TextDecoder.ReadVerbatim(stream, name));
        return new SavedPlan(problem, saved);
    }

    /// <summary>A new model of the problem, under the same handles, with those bounds widened again.</summary>
    public PlanModel ToWidenedModel()
    {
        PlanModel model = _problem.NewModel();
        Dictionary<int, Window> widened = Widened.ToDictionary(entry => entry.Variable.Vertex, entry => entry.Bounds);
        Row Widen(Row row) =>
            row.From == 0 && widened.TryGetValue(row.To, out Window bounds)
                ? row with
                {
                    Min = Math.Min(row.Min, bounds.Min ?? Ticks.NoMin),
                    Max = Math.Max(row.Max, bounds.Max ?? Ticks.NoMax),
                }
                : row;

        for (int index = 0; index < model.Table.RowCount && widened.Count > 0; index++)
        {
            model.Table.Rewrite(index, Widen(model.Table.View.RowAt(index)));
        }

        // An alternative that holds as written comes before one that holds only once widened.
        long[] values = Schedule.For(model).Values;
        foreach (ref ClauseRows clause in CollectionsMarshal.AsSpan(widened.Count > 0 ? model.Table.Clauses : null))
        {
            clause = clause with
            {
                Alternatives = [.. clause.Alternatives.OrderBy(row => !row.HoldsAt(values.AsSpan(1))).Select(Widen)],
            };
        }

        return model;
    }
}
