using DbmKernel.Storage;

namespace DbmKernel.Planning;

/// <summary>Every combination that no method solves. Each call gives the reason, or null if there is none.</summary>
internal static class Combinations
{
    public static string? OfConstraints(bool hasSums, bool hasChoices, bool hasUncertainty) =>
        (hasSums, hasChoices, hasUncertainty) switch
        {
            (true, true, _) =>
                "sums cannot be mixed with either/or or resources: the search over alternatives takes differences only",
            (true, _, true) or (_, true, true) =>
                "uncertain durations cannot be mixed with sums, either/or or machines",
            _ => null,
        };

    public static string? OfResource(ResourceTable resource, ConstraintTable table)
    {
        bool MayNotPass(Usage pass) =>
            table.Optional.ContainsKey(pass.Vertex)
            || table.Activities.GetValueOrDefault(pass.Vertex)?.HasChoice == true;
        return resource switch
        {
            { Setups: not null, Capacity.Greatest: > 1 } =>
                $"'{resource.Name}' has set-up times or separations, so it must do one thing at a time",
            { Setups: not null, HoldsInstants: true }
                when Array.Exists([.. resource.Tasks], usage => usage.Duration == 0) =>
                $"'{resource.Name}' has set-up times, so each task on its machine lines must take some time",
            { Separation: not null } when Array.Exists([.. resource.Tasks], MayNotPass) =>
                $"what passes '{resource.Name}' cannot be optional, or have several modes",
            _ => null,
        };
    }

    public static string? OfActivity(ActivityRows activity, SystemView view) =>
        activity.Durations.Length == 0 ? $"the activity '{view[activity.Start]}' has no mode to run in" : null;

    public static string? OfObjective(PlanModel model) =>
        model switch
        {
            { HasSums: true } and ({ Goal.Costs: not null } or { Priorities.Count: > 0 }) =>
                "weights and preferences cannot be solved beside sums: only 'minimize NAME' can",
            { Priorities.Count: > 0, Table.Optional.Count: > 0 } =>
                "objectives in order cannot be mixed with optional activities: weigh them instead",
            _ => null,
        };

    public static string? OfModel(PlanModel model)
    {
        ConstraintTable table = model.Table;
        return table
            .Activities.Values.Select(activity => OfActivity(activity, table.View))
            .FirstOrDefault(reason => reason is not null)
            ?? table
                .Resources.Select(resource => OfResource(resource, table))
                .FirstOrDefault(reason => reason is not null)
            ?? OfConstraints(model.HasSums, table.HasChoices, table.Uncertain.Indexes.Count > 0);
    }

    /// <summary>For what is built on a network: a live plan, a replan, a chain of reasons.</summary>
    public static string? OfNetwork(bool hasSums) =>
        hasSums ? "a plan with sums has no network, and so cannot be moved or replanned" : null;

    public static string? OfRepair(PlanModel model) =>
        model.HasSums || model.Table.HasChoices
            ? "it is infeasible, and 'repair' takes only bounds and differences: 'solve' shows the lines that conflict"
            : null;

    /// <exception cref="NotSupportedException">There is a reason.</exception>
    public static void Require(string? reason)
    {
        if (reason is not null)
        {
            throw new NotSupportedException(reason);
        }
    }
}
