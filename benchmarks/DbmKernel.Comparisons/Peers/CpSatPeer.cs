using System.Diagnostics;
using DbmKernel.Storage;
using DbmKernel.Support;
using Google.OrTools.Sat;

namespace DbmKernel.Comparisons.Peers;

/// <summary>
/// CP-SAT's natural model: an interval for each usage, optional where a task has modes, under no-overlap or cumulative
/// constraints. Either/or constraints and separations between all pairs are Booleans.
/// </summary>
internal sealed class CpSatPeer
{
    private readonly CpModel _model = new();
    private readonly ConstraintTable _table;
    private readonly IntVar[] _times;
    private readonly Dictionary<int, BoolVar[]> _modes = [];
    private readonly long _horizon;

    /// <param name="model">It has no optional task, changing capacity, or set-up between neighbours.</param>
    /// <param name="hint">A schedule to start from.</param>
    public CpSatPeer(PlanModel model, Schedule? hint = null)
    {
        _table = model.Table;
        _horizon = HorizonOf(_table);
        _times = [_model.NewIntVar(0, 0, ""), .. model.Variables.Select(_ => _model.NewIntVar(0, _horizon, ""))];
        for (int row = 0; row < _table.RowCount; row++)
        {
            AddAnyOf(_table.AlternativesOf(row));
        }

        foreach (ActivityRows activity in _table.Activities.Values.Where(activity => activity.HasChoice))
        {
            BoolVar[] modes = _modes[activity.Start] = Array.ConvertAll(activity.Durations, _ => _model.NewBoolVar(""));
            _model.AddExactlyOne(modes);
            _model.Add(
                _times[activity.End] - _times[activity.Start] == LinearExpr.WeightedSum(modes, activity.Durations)
            );
        }

        _table.Resources.ForEach(AddResource);
        AddObjective(model.Costs);
        foreach (Activity activity in hint is null ? [] : model.Activities)
        {
            _model.AddHint(_times[activity.Start.Vertex], hint![activity.Start]);
        }
    }

    public Attempt Solve(TimeSpan limit, int workers = 8)
    {
        using var solver = new CpSolver
        {
            StringParameters = $"num_workers:{workers} max_time_in_seconds:{limit.TotalSeconds}",
        };
        long started = Stopwatch.GetTimestamp();
        CpSolverStatus status = solver.Solve(_model);
        long? best = status is CpSolverStatus.Optimal or CpSolverStatus.Feasible
            ? (long)Math.Round(solver.ObjectiveValue)
            : null;
        return new Attempt(
            best,
            status is CpSolverStatus.Optimal or CpSolverStatus.Infeasible,
            Stopwatch.GetElapsedTime(started)
        );
    }

    /// <summary>The last bound, and then every task and minimum lag in a row.</summary>
    private static long HorizonOf(ConstraintTable table)
    {
        Row[] rows = [.. table.View.Rows];
        ILookup<int, long> lags = rows.Where(row => row is { From: not 0, HasMin: true })
            .ToLookup(row => row.From, row => row.Min);
        long SpanOf(int vertex) =>
            lags[vertex].Concat(table.Activities.GetValueOrDefault(vertex)?.Durations ?? []).Append(0).Max();
        return rows.Where(row => row.From == 0).Max(row => Math.Max(row.Min, Ticks.OrNull(row.Max) ?? 0))
            + Enumerable.Range(1, table.VertexCount - 1).Sum(SpanOf);
    }

    private void AddAnyOf(Row[] alternatives, params ILiteral[] conditions)
    {
        BoolVar? first = alternatives.Length == 2 ? _model.NewBoolVar("") : null;
        foreach ((int index, Row row) in alternatives.Index().Where(entry => entry.Item.HasMin || entry.Item.HasMax))
        {
            ILiteral[] own = first is null ? [] : [index == 0 ? first : first.Not()];
            _model
                .AddLinearConstraint(
                    _times[row.To] - _times[row.From],
                    Math.Max(row.Min, -_horizon),
                    Math.Min(row.Max, _horizon)
                )
                .OnlyEnforceIf([.. conditions, .. own]);
        }
    }

    private ILiteral[] ConditionOf(Usage usage) =>
        _modes.TryGetValue(usage.Vertex, out BoolVar[]? modes) ? [modes[usage.Mode]] : [];

    private void AddResource(ResourceTable resource)
    {
        Usage[] usages = [.. resource.Tasks];
        IntervalVar IntervalOf(Usage usage) =>
            ConditionOf(usage) is [ILiteral chosen]
                ? _model.NewOptionalFixedSizeIntervalVar(_times[usage.Vertex], usage.Duration, chosen, "")
                : _model.NewFixedSizeIntervalVar(_times[usage.Vertex], usage.Duration, "");

        if (resource.Setups is not null)
        {
            Row Before(Usage first, Usage second) => first.Before(second, _table.SetupBetween(resource, first, second));
            foreach (
                (Usage one, Usage other) in usages.SelectMany(
                    (_, index) => usages.Take(index),
                    (one, other) => (one, other)
                )
            )
            {
                AddAnyOf([Before(one, other), Before(other, one)], [.. ConditionOf(one), .. ConditionOf(other)]);
            }
        }
        else if (resource.IsUnary)
        {
            _model.AddNoOverlap(usages.Select(IntervalOf));
        }
        else
        {
            _model
                .AddCumulative(resource.Capacity.Greatest)
                .AddDemands(usages.Select(IntervalOf), usages.Select(usage => usage.Amount));
        }
    }

    private void AddObjective(CostModel costs)
    {
        LinearExprBuilder total = LinearExpr.NewBuilder();
        foreach ((Variable variable, long weight) in costs.Weights)
        {
            total.AddTerm(_times[variable.Vertex], weight);
        }

        foreach ((Constraint wish, long below, long above) in costs.Preferences.Span)
        {
            LinearExpr difference = _times[wish.To.Vertex] - _times[wish.From.Vertex];
            AddMiss(wish.Min is long min ? min - difference : null, below);
            AddMiss(wish.Max is long max ? difference - max : null, above);
        }

        if (costs.Weights.Length + costs.Preferences.Length > 0)
        {
            _model.Minimize(total);
        }

        void AddMiss(LinearExpr? excess, long price)
        {
            if (excess is not null)
            {
                IntVar miss = _model.NewIntVar(0, _horizon, "");
                _model.Add(miss >= excess);
                total.AddTerm(miss, price);
            }
        }
    }
}
