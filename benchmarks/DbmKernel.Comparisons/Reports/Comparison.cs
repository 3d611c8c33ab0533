using DbmKernel.Comparisons.Harness;

namespace DbmKernel.Comparisons.Reports;

/// <summary>Our time against the fastest of some peers. It cannot be made unless their answers agree.</summary>
internal sealed class Comparison
{
    /// <summary>The first timing is ours. Rows of one kind are summed up together on the front page.</summary>
    public Comparison(string kind, string work, Timing[] timings)
    {
        Kind = kind;
        Work = work;
        Ours = timings[0];
        Peers = timings[1..];
        if (Ours.Answer is null || Peers.Any(peer => peer.Answer is not null && peer.Answer != Ours.Answer))
        {
            throw new InvalidOperationException(
                $"The answers differ on {work}: "
                    + $"{string.Join(", ", timings.Select(timing => $"{timing.Name} {timing.Answer}"))}"
            );
        }
    }

    public string Kind { get; }

    public string Work { get; }

    /// <summary>Set where the row belongs on the chart of time against size.</summary>
    public int? Variables { get; init; }

    public Timing Ours { get; }

    public Timing[] Peers { get; }

    public Timing Peer => Peers.MinBy(peer => peer.Nanoseconds)!;

    public double Ratio => Peer.Nanoseconds / Ours.Nanoseconds;

    /// <summary>Rows against our own code explain a design. Only the others reach the front page.</summary>
    public bool IsAgainstOthers => !Peer.Name.StartsWith("our", StringComparison.Ordinal) && Peer.Name != "reference";
}
