using System.Diagnostics;
using DbmKernel.Graph;
using DbmKernel.Ordering;
using DbmKernel.Planning;
using DbmKernel.Shops;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>Solves, checks and replans a <see cref="PlanModel"/>, by whichever methods it needs.</summary>
/// <remarks>
/// With resources or alternatives the problem is NP-hard, so set a time limit on large ones. A combination that no
/// method solves throws a <see cref="NotSupportedException"/> with the reason, and a value beyond
/// <see cref="Limits.MaxValue"/> an <see cref="OverflowException"/>.
/// </remarks>
public static class Planner
{
    /// <summary>Finds a plan, the best if the model has an objective, or the constraints that conflict.</summary>
    public static PlanResult Solve(PlanModel model, PlanOptions options = default)
    {
        RequireSolvable(model, options);
        return new PlanResult(model, Optimize(model, model.Snapshot(), options));
    }

    /// <summary>
    /// Tests a schedule, from any source, by plain code that shares nothing with the solvers. The result is feasible,
    /// with the objective, or lists what is <see cref="PlanResult.Violated"/>. Only what the schedule leaves open, such
    /// as modes, is searched for.
    /// </summary>
    /// <exception cref="ArgumentException">A variable has no time.</exception>
    public static PlanResult Check(PlanModel model, Schedule schedule)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(schedule);
        Combinations.Require(Combinations.OfModel(model));
        return new ScheduleCheck(model, schedule).Run();
    }

    /// <summary>
    /// Plans again after the model has changed. An activity that started before now keeps its start and its mode, and
    /// no other starts before now. The sum of how far the starts move is made as small as it can be, starting from the
    /// old order. In a model with no activities, read "variable" for "activity".
    /// </summary>
    /// <remarks>
    /// New activities cost nothing to place. One that was left out stays out, and another optional one goes only if it
    /// must.
    /// </remarks>
    public static PlanResult Replan(PlanModel model, Schedule before, long now, PlanOptions options = default)
    {
        ArgumentNullException.ThrowIfNull(before);
        RequireSolvable(model, options);
        (long[] values, int[] modes) = before.For(model);
        var history = new History(model);
        history.Advance(Ticks.Constant(now), vertex => values[vertex], modes);
        return new Replanning(model, history, new Draft(values, modes), values).Run(options);
    }

    /// <summary>
    /// Loosens bounds and differences by as few ticks in all as will do, and solves what that leaves. Hard ones, and so
    /// activities' durations, never give.
    /// </summary>
    /// <exception cref="NotSupportedException">The model is infeasible, and has sums or choices.</exception>
    public static PlanResult Repair(PlanModel model, PlanOptions options = default)
    {
        RequireSolvable(model, options);
        ConstraintTable table = model.Snapshot();
        if (Combinations.OfRepair(model) is string reason)
        {
            PlanResult solved = Solve(model, options);
            return solved.Status == PlanStatus.Infeasible ? throw new NotSupportedException(reason) : solved;
        }

        bool Gives(int row) =>
            !model.Definitions.Contains(row)
            && !table.Uncertain.Contains(row)
            && !model.Truths.Contains(table.View.RowAt(row).To);
        Outcome<Repair> repair = Optimizer.Repair(
            new ConstraintSystem(table),
            id => Gives(id.Row) ? 1 : null,
            options.ForKernels
        );
        return repair.IsFeasible
            ? new PlanResult(model, Optimize(model, repair.Value.System.Table, options))
            {
                Loosened = repair.Value.Loosened,
            }
            : new PlanResult(
                model,
                new Run(table, PlanStatus.Infeasible, [PlanMethod.Simplex]) { Conflict = repair.Conflict }
            );
    }

    /// <summary>Minimises the model's priorities in turn, holding each, and then its objective.</summary>
    internal static Run Optimize(PlanModel model, ConstraintTable table, PlanOptions options, Draft? draft = null)
    {
        Goal goal = options.AcceptsAnyPlan ? new Goal(null, null) : model.Goal;
        long started = Stopwatch.GetTimestamp();
        ConstraintTable stated = table;
        Run? earlier = null;
        foreach (Row priority in options.AcceptsAnyPlan ? [] : model.Priorities)
        {
            var costs = new CostModel();
            costs.Minimize(table.View[priority.To]);
            costs.Maximize(table.View[priority.From]);
            Goal own = priority is { From: 0, To: not 0 } ? new Goal(priority.To, null) : new Goal(null, costs);
            earlier = After(
                earlier,
                MethodChoice.Solve(
                    table,
                    own,
                    options.Since(started) with
                    {
                        Gap = null,
                        HoldsObjective = false,
                    },
                    draft: draft
                )
            );
            if (earlier.Values is not long[] values)
            {
                return WithoutHolds(earlier, stated);
            }

            table = table.Copy();
            table.Add(
                priority with
                {
                    Max = Ticks.Within(values[priority.To] - values[priority.From], Limits.MaxConstant),
                }
            );
            draft = new Draft(values, earlier.Order?.Modes ?? []);
        }

        Run last = MethodChoice.Solve(table, goal, options.Since(started), model.HasSums, draft);
        if (earlier is null)
        {
            return last;
        }

        bool isSettled = goal.IsAnyOrder && last.Values is not null;
        return WithoutHolds(After(earlier, isSettled ? last with { Status = PlanStatus.Optimal } : last), stated);
    }

    internal static void RequireSolvable(PlanModel model, PlanOptions options)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(
            (uint)options.Method,
            (uint)PlanMethod.Elimination,
            nameof(options)
        );
        Combinations.Require(
            Combinations.OfModel(model) ?? (options.AcceptsAnyPlan ? null : Combinations.OfObjective(model))
        );
    }

    /// <summary>
    /// A later stage is optimal only if the earlier was, and falls back on that one's plan if it is stopped.
    /// </summary>
    internal static Run After(Run? earlier, Run later)
    {
        if (earlier is null)
        {
            return later;
        }

        Run kept =
            later.Status == PlanStatus.Unknown ? earlier with { Status = PlanStatus.Feasible, Bound = null } : later;
        return kept with
        {
            Status = kept.Status == PlanStatus.Optimal ? earlier.Status : kept.Status,
            Methods = [.. earlier.Methods.Union(later.Methods)],
        };
    }

    /// <summary>
    /// The rows that hold the priorities shape the windows, but are no constraints of the model, so no result has them.
    /// </summary>
    private static Run WithoutHolds(Run run, ConstraintTable stated) =>
        run.Values is null
            ? run
            : run with
            {
                Table = stated,
                Windows = run.Windows ?? AllWindows.Of(run.Ordered().View.Rows, run.Values.AsSpan(1)),
            };
}
