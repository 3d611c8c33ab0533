using System.CommandLine;
using DbmKernel.Cli.Requests;

namespace DbmKernel.Cli.Commands;

/// <summary>How many things a command draws at random, and which.</summary>
internal sealed class DrawOptions(string things)
{
    private const int DefaultCount = 3;

    public Option<string> Count { get; } =
        CommonOptions.Valued("--count", "N", $"How many {things}; by default {DefaultCount}.");

    public Option<string> Seed { get; } = CommonOptions.Valued("--seed", "S", $"Which {things}; by default 0.");

    public (int Count, long Seed) Read(ParseResult parsed) =>
        (
            (int)(WholeNumbers.Read(Count.Name, parsed.GetValue(Count), least: 1, int.MaxValue) ?? DefaultCount),
            WholeNumbers.Read(Seed.Name, parsed.GetValue(Seed)) ?? 0
        );
}
