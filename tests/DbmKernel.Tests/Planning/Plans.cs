namespace DbmKernel.Tests;

/// <summary>Solving for tests: every plan goes through the checker.</summary>
internal static class Plans
{
    public static PlanResult Solve(PlanModel model, PlanOptions options = default) =>
        Checked(model, Planner.Solve(model, options));

    public static PlanResult Checked(PlanModel model, PlanResult result)
    {
        if (result.HasPlan)
        {
            Assert.Equal(result.Objective, RequireValid(model, result.Schedule).Objective);
        }

        return result;
    }

    public static PlanResult RequireValid(PlanModel model, Schedule schedule)
    {
        PlanResult check = Planner.Check(model, schedule);
        Assert.True(check.HasPlan, $"{schedule} violates {string.Join("; ", check.Violated.Select(model.Describe))}");
        return check;
    }

    /// <summary>Each activity's start and mode, which is -1 if it is left out.</summary>
    public static (int Start, int Mode)[] WaysOf(PlanModel model, Schedule schedule) =>
        [.. model.Activities.Select(task => ((int)schedule[task.Start], schedule.ModeOf(task)?.Index ?? -1))];
}
