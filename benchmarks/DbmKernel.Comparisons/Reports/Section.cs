using DbmKernel.Comparisons.Harness;

namespace DbmKernel.Comparisons.Reports;

/// <summary>One table of the results.</summary>
internal sealed record Section(string Title, string Note, string[] Header, IReadOnlyList<string[]> Rows)
{
    /// <summary>The rows again, where they are ratios.</summary>
    public IReadOnlyList<Comparison> Comparisons { get; private init; } = [];

    public static Section Of(string title, string note, IEnumerable<Comparison> comparisons)
    {
        Comparison[] all = [.. comparisons];
        string[] header = ["work", "DbmKernel", "allocated", "fastest peer", "ratio", "other peers"];
        return new(title, note, header, Array.ConvertAll(all, Cells)) { Comparisons = all };
    }

    public string ToMarkdown() => $"## {Title}\n\n{Note}\n\n" + Table(Header, Rows);

    public static string Table(string[] header, IEnumerable<string[]> rows) =>
        string.Concat(
            rows.Prepend(Array.ConvertAll(header, _ => "---"))
                .Prepend(header)
                .Select(cells => $"| {string.Join(" | ", cells)} |\n")
        );

    private static string[] Cells(Comparison row)
    {
        string gaveUp = row.Peer.Answer is null ? "gave up at " : "";
        string fastest = $"{row.Peer.Name}, {gaveUp}{Units.Time(row.Peer.Nanoseconds)}";
        IEnumerable<string> others = row
            .Peers.Where(peer => peer != row.Peer)
            .Select(peer => $"{peer.Name} {RatioTo(peer)}");
        return
        [
            row.Work,
            Units.Time(row.Ours.Nanoseconds),
            Units.Bytes(row.Ours.Bytes),
            fastest,
            RatioTo(row.Peer),
            string.Join("; ", others),
        ];

        string RatioTo(Timing peer) =>
            (peer.Answer is null ? "> " : "") + Units.Ratio(peer.Nanoseconds / row.Ours.Nanoseconds);
    }
}
