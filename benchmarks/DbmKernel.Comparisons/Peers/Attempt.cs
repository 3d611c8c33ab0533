using System.Diagnostics;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Reports;

namespace DbmKernel.Comparisons.Peers;

/// <summary>What one side reached within a time limit.</summary>
/// <param name="Best">The objective, or null without a plan.</param>
/// <param name="IsProved">Whether that is proved least, or the lack of a plan is.</param>
/// <param name="Time">How long it took.</param>
internal sealed record Attempt(long? Best, bool IsProved, TimeSpan Time)
{
    /// <summary>Times a call of ours, and then has the checker confirm its plan.</summary>
    public static Attempt Of(PlanModel model, Func<PlanResult> plan)
    {
        long started = Stopwatch.GetTimestamp();
        PlanResult result = plan();
        TimeSpan time = Stopwatch.GetElapsedTime(started);
        if (
            result.HasPlan
            && Planner.Check(model, result.Schedule) is var check
            && (!check.HasPlan || check.Objective != result.Objective)
        )
        {
            throw new InvalidOperationException("The checker refuses a plan of ours.");
        }

        return new Attempt(
            (long?)(result.Change ?? result.Objective),
            result.Status is PlanStatus.Optimal or PlanStatus.Infeasible,
            time
        );
    }

    /// <exception cref="InvalidOperationException">
    /// One side has a plan that the other has proved impossible.
    /// </exception>
    public void RequireAgreement(Attempt other, string work)
    {
        static bool Refutes(Attempt proof, Attempt plan) => proof.IsProved && plan.Best < (proof.Best ?? long.MaxValue);
        if (Refutes(this, other) || Refutes(other, this))
        {
            throw new InvalidOperationException($"The answers differ on {work}: {this}, {other}.");
        }
    }

    /// <summary>An answer counts only with its proof. An infeasible model's is -1.</summary>
    public Timing ToTiming(string name) => new(name, Time.TotalNanoseconds, IsProved ? Best ?? -1 : null);

    public override string ToString() =>
        IsProved ? $"{(Best is null ? "infeasible" : $"{Best}")}, proved in {Units.Time(Time.TotalNanoseconds)}"
        : Best is null ? "no plan"
        : $"{Best}";
}
