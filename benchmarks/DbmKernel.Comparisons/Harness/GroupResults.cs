using System.Text.Json;
using DbmKernel.Comparisons.Reports;

namespace DbmKernel.Comparisons.Harness;

/// <summary>
/// Keeps each group's latest full measurement under <c>artifacts</c>, so that one group can be measured again without
/// the others.
/// </summary>
internal static class GroupResults
{
    public static void Save(string group, List<Section> sections) =>
        File.WriteAllText(PathOf(group), JsonSerializer.Serialize(sections.ConvertAll(Stored.Of)));

    public static bool Has(string group) => File.Exists(PathOf(group));

    public static List<Section> Load(string group) =>
        JsonSerializer
            .Deserialize<List<Stored>>(File.ReadAllText(PathOf(group)))!
            .ConvertAll(stored => stored.ToSection());

    private static string PathOf(string group) => Run.Artifact($"{Run.CpuKind}-{group}.json");

    private sealed record StoredRow(string Kind, string Work, int? Variables, Timing[] Timings);

    private sealed record Stored(string Title, string Note, string[] Header, string[][] Rows, StoredRow[] Compared)
    {
        public static Stored Of(Section section)
        {
            IEnumerable<StoredRow> compared = section.Comparisons.Select(row => new StoredRow(
                row.Kind,
                row.Work,
                row.Variables,
                [row.Ours, .. row.Peers]
            ));
            return new(section.Title, section.Note, section.Header, [.. section.Rows], [.. compared]);
        }

        public Section ToSection() =>
            Compared.Length == 0
                ? new Section(Title, Note, Header, Rows)
                : Section.Of(
                    Title,
                    Note,
                    Compared.Select(row => new Comparison(row.Kind, row.Work, row.Timings)
                    {
                        Variables = row.Variables,
                    })
                );
    }
}
