using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Jss;

/// <summary>One step of a job.</summary>
internal sealed record Operation(long Machine, long Duration, int Offset);

/// <summary>
/// Reads the two layouts of a job shop. The usual one has <c>jobs machines</c>, then a row of <c>machine duration</c>
/// pairs for each job. Taillard's has seeds and bounds after the two counts, then a block of times and one of machines.
/// </summary>
internal static class ShopLayouts
{
    private const int SeedsAndBounds = 4;

    /// <summary>Gives the steps of each job.</summary>
    public static Operation[][] Read(SourceText source)
    {
        Fields fields = new Fields(source).SkipLineBreaks();
        while (IsTitle(fields.RestOfLine()))
        {
            fields.SkipLine();
        }

        int jobs = fields.Count("the number of jobs", 1, charactersEach: 3);
        int machines = fields.Count("the number of machines", 1, charactersEach: 3L * jobs);
        bool hasSeeds = !fields.AtEndOfLine();
        if (hasSeeds)
        {
            ReadRow(fields, SeedsAndBounds, _ =>
                fields.Integer("the end of the line, or Taillard's two seeds and two bounds")
            );
        }

        fields.SkipLineBreaks();
        bool isTaillard = hasSeeds || IsHeading(fields.RestOfLine(), "Times");
        Operation[][] shop = isTaillard
            ? ReadBlocks(source, fields, jobs, machines)
            : ReadPairs(fields, jobs, machines);
        RequireEnd(source, fields);
        return shop;
    }

    /// <summary>The OR-Library sets an instance off with rows of plus signs, a name and a description.</summary>
    private static bool IsTitle(ReadOnlySpan<char> line) =>
        line.ContainsAnyInRange('A', 'z') || line is ['+' or '=' or '*', ..] or ['-', '-', ..];

    private static bool IsHeading(ReadOnlySpan<char> line, string word) =>
        line.TrimEnd(": ").Equals(word, StringComparison.OrdinalIgnoreCase);

    private static Operation[][] ReadPairs(Fields fields, int jobs, int machines)
    {
        return ReadBlock(fields, jobs, machines, ReadPair);

        Operation ReadPair(int _)
        {
            long machine = fields.Integer("a machine", 0, machines - 1);
            long duration = fields.Integer("a duration");
            return new Operation(machine, duration, fields.Offset);
        }
    }

    private static Operation[][] ReadBlocks(SourceText source, Fields fields, int jobs, int machines)
    {
        SkipHeading(source, fields, "Times");
        Operation[][] times = ReadBlock(fields, jobs, machines, _ => new Operation(
            0,
            fields.Integer("a duration"),
            fields.Offset
        ));
        SkipHeading(source, fields, "Machines");
        foreach (Operation[] job in times)
        {
            Operation Routed(int step) => job[step] with { Machine = fields.Integer("a machine", 1, machines) };

            ReadRow(fields, machines, Routed).CopyTo(job, 0);
        }

        return times;
    }

    private static T[][] ReadBlock<T>(Fields fields, int jobs, int machines, Func<int, T> read) =>
        [.. Enumerable.Range(0, jobs).Select(_ => ReadRow(fields, machines, read))];

    private static T[] ReadRow<T>(Fields fields, int count, Func<int, T> read)
    {
        T[] row = [.. Enumerable.Range(0, count).Select(read)];
        fields.EndLine();
        return row;
    }

    private static void SkipHeading(SourceText source, Fields fields, string word)
    {
        if (!IsHeading(fields.RestOfLine(), word))
        {
            throw source.Error(
                fields.Offset,
                $"expected the line '{word}' of a job shop in Taillard's layout: is this a flow shop, or is "
                    + "the file cut off?"
            );
        }

        fields.SkipLine();
    }

    private static void RequireEnd(SourceText source, Fields fields)
    {
        bool hasTitle = false;
        while (IsTitle(fields.RestOfLine()))
        {
            hasTitle = true;
            fields.SkipLine();
        }

        if (hasTitle && !fields.AtEndOfLine())
        {
            throw source.Error(
                fields.Offset,
                "a second instance starts here, and a file holds one: save each in a file of its own"
            );
        }

        fields.EndText();
    }
}
