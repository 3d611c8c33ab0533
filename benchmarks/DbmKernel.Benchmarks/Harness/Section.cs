namespace DbmKernel.Benchmarks;

/// <summary>One table of the results.</summary>
internal sealed record Section(string Title, string Note, string[] Header, IReadOnlyList<string[]> Rows)
{
    /// <summary>The rows again, where they are ratios to a target.</summary>
    public IReadOnlyList<Comparison> Comparisons { get; private init; } = [];

    public static Section Of(string title, string note, IEnumerable<Comparison> comparisons)
    {
        Comparison[] all = [.. comparisons];
        string[][] rows = [.. all.Select(row => (string[])
        [
            row.Work, Units.Time(row.Ours.Nanoseconds), Units.Bytes(row.Ours.Bytes), $"{row.Peer.Name}, {(row.Peer.Answer is null ? "gave up at " : "")}{Units.Time(row.Peer.Nanoseconds)}",
            (row.Peer.Answer is null ? "> " : "") + Units.Ratio(row.Ratio), row.Target is null ? "" : $"{Units.Ratio(row.Target.Value)}{(row.IsMet ? "" : " **missed**")}",
            string.Join("; ", row.Peers.Where(peer => peer != row.Peer).Select(peer => $"{peer.Name} {(peer.Answer is null ? "> " : "")}{Units.Ratio(peer.Nanoseconds / row.Ours.Nanoseconds)}")),
        ])];
        return new(title, note, ["work", "DbmKernel", "allocated", "fastest peer", "ratio", "target", "other peers"], rows) { Comparisons = all };
    }

    public string ToMarkdown() => $"## {Title}\n\n{Note}\n\n" + Table(Header, Rows);

    public static string Table(string[] header, IEnumerable<string[]> rows) =>
        string.Concat(rows.Prepend(Array.ConvertAll(header, _ => "---")).Prepend(header).Select(cells => $"| {string.Join(" | ", cells)} |\n"));
}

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
            throw new InvalidOperationException($"The answers differ on {work}: {string.Join(", ", timings.Select(timing => $"{timing.Name} {timing.Answer}"))}");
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
