using DbmKernel.Comparisons.Harness;

namespace DbmKernel.Comparisons.Reports;

/// <summary>Our time against the fastest of some peers. It cannot be made unless their answers agree.</summary>
internal sealed class Comparison
{
    /// <summary>The first timing is ours. Rows of one kind are summed up together on the front page.</summary>
    public Comparison(string kind, string work, double? target, Timing[] timings)
    {
        Kind = kind;
        Work = work;
        Target = target;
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

    public double? Target { get; }

    public Timing Ours { get; }

    public Timing[] Peers { get; }

    public Timing Peer => Peers.MinBy(peer => peer.Nanoseconds)!;

    public double Ratio => Peer.Nanoseconds / Ours.Nanoseconds;

    public bool IsMet => !(Ratio < Target);
}
