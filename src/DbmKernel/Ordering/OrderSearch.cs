using System.Diagnostics;
using DbmKernel.Graph;
using DbmKernel.Search;
using DbmKernel.Shops;
using DbmKernel.Storage;

namespace DbmKernel.Ordering;

/// <summary>How a search for an order ended.</summary>
/// <param name="Status">What it found.</param>
/// <param name="Methods">The methods that ran.</param>
internal sealed record OrderOutcome(PlanStatus Status, PlanMethod[] Methods)
{
    public Conflict? Conflict { get; init; }

    public Int128? Bound { get; init; }

    /// <summary>The best order, for the table that was given.</summary>
    public Candidate? Best { get; init; }
}

/// <summary>Makes every choice that a table leaves open, or proves that none will do.</summary>
internal static class OrderSearch
{
    /// <summary>
    /// Up to this many rows, a conflict among the plain constraints is found whatever the time limit.
    /// </summary>
    private const int RowsAlwaysChecked = 20_000;

    /// <param name="table">The table. It must not change while the result is in use.</param>
    /// <param name="goal">What to minimise.</param>
    /// <param name="options">The limits.</param>
    /// <param name="start">A schedule to start near, which need not fit.</param>
    public static OrderOutcome Solve(ConstraintTable table, Goal goal, PlanOptions options, Draft? start = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.TimeLimit ?? TimeSpan.Zero, TimeSpan.Zero, nameof(options));
        ArgumentOutOfRangeException.ThrowIfNegative(options.WorkLimit ?? 0, nameof(options));
        long started = Stopwatch.GetTimestamp();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(options.CancellationToken);
        if (options.TimeLimit is { TotalMilliseconds: < int.MaxValue } limit)
        {
            // The budget watches the clock, but the other engines watch only a token.
            stop.CancelAfter(limit);
        }

        var reporter = new ProgressReporter(options.Gap);
        try
        {
            return Solve(
                table,
                goal,
                options,
                start,
                reporter,
                new Budget(started, options.TimeLimit, options.WorkLimit, stop.Token)
            );
        }
        catch (OperationCanceledException) when (!reporter.WasCancelledByListener)
        {
            return new(PlanStatus.Unknown, []);
        }
    }

    private static OrderOutcome Solve(
        ConstraintTable source,
        Goal wanted,
        PlanOptions options,
        Draft? start,
        ProgressReporter reporter,
        Budget budget
    )
    {
        (ConstraintTable table, Goal goal) = ModeChoices.Guard(source, wanted);
        SystemView view = table.View;
        long[] plainSolution = new long[view.VertexCount];
        CancellationToken cancellation =
            view.RowCount > RowsAlwaysChecked ? budget.Cancellation : CancellationToken.None;
        if (ExtremeSolution.Find(view.Rows, plainSolution, latest: false, cancellation) is { } cycle)
        {
            return new(PlanStatus.Infeasible, [PlanMethod.Network]) { Conflict = view.ConflictOf(cycle) };
        }

        budget.Check();
        bool isBounded = goal.Objective is int objective && Goal.HasLeastValue(view, objective);
        var incumbent = new Incumbent(table, goal with { IsBounded = isBounded });
        incumbent.Prove(isBounded ? plainSolution[goal.Objective!.Value] : null);
        start = start?.FilledFrom(plainSolution);
        Shop? shop = null;
        Budget.RunUntilStopped(() =>
        {
            if (start is not null)
            {
                incumbent.Offer(start.Values, table.HasModes ? start.Modes : [], budget);
            }

            shop = new Shop(table, plainSolution, budget);
            new Portfolio(shop, incumbent, options.Seed, () => reporter.Report(incumbent)).Run(
                options.Threads,
                start,
                budget
            );
        });
        reporter.Report(incumbent);
        if (incumbent.Refutation is List<int> refuted)
        {
            var shrinker = new ConflictShrinker(shop!, refuted, budget);
            Budget.RunUntilStopped(shrinker.Shrink);
            return new(PlanStatus.Infeasible, incumbent.Methods)
            {
                Conflict = ConflictOf(source, shop!, shrinker.Rows),
            };
        }

        PlanStatus status = incumbent switch
        {
            { Best: null } => PlanStatus.Unknown,
            { Best.Score: null } => PlanStatus.Unbounded,
            { IsSettled: true, Goal.IsAnyOrder: false } => PlanStatus.Optimal,
            _ => PlanStatus.Feasible,
        };
        return new(status, incumbent.Methods)
        {
            Bound = status == PlanStatus.Unbounded ? null : incumbent.Bound,
            Best =
                table == source || incumbent.Best is null ? incumbent.Best : Unguarded(incumbent.Best, table, source),
        };
    }

    private static Candidate Unguarded(Candidate best, ConstraintTable guarded, ConstraintTable source)
    {
        int[] alternatives =
        [
            .. source.Clauses.Select(clause => best.Order.Alternatives[ClauseRows.Find(guarded.Clauses, clause.Row)]),
        ];
        var order = new Order(alternatives, best.Order.Modes[..source.VertexCount], best.Order.Handovers);
        return new Candidate(order, best.Values[..source.VertexCount], best.Score);
    }

    private static Conflict ConflictOf(ConstraintTable source, Shop shop, List<int> rows)
    {
        SystemView view = shop.Table.View;
        Window[] windows = shop.IsInRange
            ? AllWindows.Of([.. rows.Select(row => view.RowAt(row))], shop.PlainSolution.AsSpan(1))
            : new Window[view.VariableCount];
        return new Conflict(
            rows.Where(row => row < source.RowCount).Select(view.IdOf),
            shortfall: null,
            source.Describe
        )
        {
            Overloads = ResourceConflict.Among(shop, rows).ConvertAll(conflict => conflict.ToOverload(view, windows)),
        };
    }
}
