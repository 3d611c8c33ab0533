namespace DbmKernel.Tests;

/// <summary>Counts the kinds of case that a test met, so that a dull generator fails it.</summary>
internal sealed class Tally
{
    private readonly Dictionary<string, int> _counts = [];

    public void Count(string kind) => _counts[kind] = _counts.GetValueOrDefault(kind) + 1;

    public bool Feasible(bool isFeasible)
    {
        Count(isFeasible ? "feasible" : "infeasible");
        return isFeasible;
    }

    public void RequireBothOutcomes(int least) => Require(least, "feasible", "infeasible");

    public void Require(int least, params string[] kinds) =>
        Assert.True(
            kinds.All(kind => _counts.GetValueOrDefault(kind) >= least),
            $"Wanted {least} each of {string.Join(", ", kinds)}; got {string.Join(", ", _counts)}"
        );
}
