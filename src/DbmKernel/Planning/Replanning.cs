using System.Diagnostics;
using DbmKernel.Ordering;
using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Planning;

/// <summary>One replan: the past is fixed, and the rest stays as near to a baseline as it can.</summary>
/// <param name="model">The model as it is now.</param>
/// <param name="history">What has happened.</param>
/// <param name="draft">The plan to start from, with the facts.</param>
/// <param name="baseline">By vertex: the times that a change is measured from, or <see cref="Ticks.NoMin"/>.</param>
internal sealed class Replanning(PlanModel model, History history, Draft draft, long[] baseline)
{
    /// <summary>The modes that were settled beforehand, and for the others those that a search chose.</summary>
    public static int[] Merge(int[] settled, Order? order) =>
        [
            .. settled.Select(
                (mode, vertex) => mode >= ActivityRows.Absent ? mode : order?.Modes.ElementAtOrDefault(vertex) ?? 0
            ),
        ];

    public PlanResult Run(PlanOptions options)
    {
        Combinations.Require(Combinations.OfNetwork(model.HasSums));
        int[] settled = new int[model.Table.VertexCount];
        foreach (ActivityRows activity in model.Table.Activities.Values.Where(activity => activity.HasChoice))
        {
            int mode = draft.Modes[activity.Start];
            bool staysOut =
                mode == ActivityRows.Absent && activity.SkipPrice is not null && !options.ReplansForObjective;
            settled[activity.Start] = staysOut || history.FactAt(activity.Start) is not null ? mode : ActivityRows.Open;
        }

        Run run = options.ReplansForObjective
            ? Planner.Optimize(model, history.Constrain(draft.Values, settled), options, DraftFor(settled))
            : LeastChange(settled, options);
        int[] modes = Merge(settled, run.Order);
        int[] moved = run.Values is long[] values
            ? [.. Priced(modes).Where(vertex => values[vertex] != baseline[vertex]).Order()]
            : [];
        Conflict? conflict = run.Conflict?.WithFacts(
            id => id.Row >= model.Table.RowCount ? run.Table.View.ConstraintOf(id) : null,
            FactsBehindModes(run.Conflict)
        );
        return new PlanResult(model, run with { Conflict = conflict }, modes)
        {
            Now = history.Now,
            Moved = Array.ConvertAll(moved, vertex => model.Table.View[vertex]),
            Change = run.Values is null
                ? null
                : moved.Aggregate(Int128.Zero, (sum, vertex) =>
                    sum + Int128.Abs((Int128)run.Values[vertex] - baseline[vertex])
                ),
        };
    }

    /// <summary>A conflict may rest on the mode in which an activity has started, and not on its time.</summary>
    private IEnumerable<Constraint> FactsBehindModes(Conflict conflict)
    {
        HashSet<int> rows = [.. conflict.Constraints.Select(id => id.Row)];
        bool IsCited(Activity activity) =>
            rows.Contains(activity.Rows.Row) || activity.Demands.Exists(demand => rows.Contains(demand.Row));
        return model
            .Activities.Where(activity =>
                activity.Rows.HasChoice && history.Facts.ContainsKey(activity.Start) && IsCited(activity)
            )
            .Select(activity => (activity.Start == history.Facts[activity.Start]) with { Note = History.Happened });
    }

    /// <summary>The events that have a time to move from, and have not happened.</summary>
    private IEnumerable<int> Priced(int[] modes) =>
        model.Events.Where(vertex =>
            baseline[vertex] != Ticks.NoMin
            && history.FactAt(vertex) is null
            && modes[vertex] != ActivityRows.Absent
            && draft.Modes[vertex] != ActivityRows.Absent
        );

    /// <summary>An activity whose mode is settled has that as its first.</summary>
    private Draft DraftFor(int[] settled) =>
        draft with
        {
            Modes =
            [
                .. draft.Modes.Select(
                    (mode, vertex) =>
                        settled[vertex] >= ActivityRows.Absent || (mode < 0 && !MayStayOut(vertex, mode, settled))
                            ? 0
                            : mode
                ),
            ],
        };

    private bool MayStayOut(int vertex, int mode, int[] settled) =>
        mode == ActivityRows.Absent && settled[vertex] == ActivityRows.Open && model.Table.Optional.ContainsKey(vertex);

    private Run LeastChange(int[] settled, PlanOptions options)
    {
        long started = Stopwatch.GetTimestamp();
        ConstraintTable table = history.Constrain(draft.Values, settled);
        Run? kept = table.Optional.Count == 0 ? null : KeepMost(table, settled, options);
        if (kept is { Values: null })
        {
            return kept;
        }

        int[] present = [.. settled];
        foreach (int start in table.Optional.Values.Distinct())
        {
            present[start] =
                kept!.Order!.Modes[start] == ActivityRows.Absent ? ActivityRows.Absent : ActivityRows.Present;
        }

        table = kept is null ? table : history.Constrain(draft.Values, present);
        var costs = new CostModel();
        foreach (int vertex in Priced(present))
        {
            costs.Target(table.View[vertex], baseline[vertex]);
        }

        Draft first = kept is null
            ? DraftFor(present)
            : new Draft(kept.Values!, Array.ConvertAll(kept.Order!.Modes, mode => Math.Max(mode, 0)));
        Run least = Planner.After(
            kept,
            MethodChoice.Solve(table, new Goal(null, costs), options.Since(started), draft: first)
        );
        present.CopyTo(settled, 0);
        return least;
    }

    /// <summary>
    /// Leaves out optional activities of as little worth as will do. Each is worth something, so none goes needlessly.
    /// </summary>
    private Run KeepMost(ConstraintTable table, int[] settled, PlanOptions options)
    {
        foreach (ActivityRows activity in table.Activities.Values.Where(activity => activity.SkipPrice == 0))
        {
            activity.SkipPrice = 1;
        }

        PlanOptions half = options with { TimeLimit = options.TimeLimit / 2, Gap = null, HoldsObjective = false };
        return MethodChoice.Solve(table, new Goal(null, new CostModel()), half, draft: DraftFor(settled));
    }
}
