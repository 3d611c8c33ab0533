using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Sch;

/// <summary>
/// Reads a ProGen/max project. Unless its resources are wanted, they and the durations are checked for form, so that a
/// cut-off file shows, and then dropped.
/// </summary>
internal static class SchReader
{
    public static void Read(ProblemBuilder builder, bool withResources)
    {
        Fields fields = new Fields(builder.Source).SkipLineBreaks();
        int activities = fields.Count("the number of activities", 0, charactersEach: 6) + 2;
        long resources = ReadResourceCounts(fields, withResources);
        long? deadline = fields.AtEndOfLine() ? null : fields.Integer("a deadline");
        fields.EndLine();
        builder.Table.ReserveRows(
            activities + Math.Min(builder.Source.Text.AsSpan().Count('['), builder.Source.Text.Length / 6)
        );
        for (int activity = 0; activity < activities; activity++)
        {
            long? start = activity == 0 ? 0 : null;
            long? latest = activity == activities - 1 ? deadline : start;
            builder.AddVariable($"a{activity}", start, latest, fields.Offset);
        }

        builder.Document.End = activities;
        List<int> successors = [];
        for (int activity = 0; activity < activities; activity++)
        {
            StartRow(fields, activity);
            successors.Clear();
            for (long left = fields.Integer("the number of successors"); left > 0; left--)
            {
                successors.Add((int)fields.Integer("a successor", 0, activities - 1));
            }

            foreach (int successor in successors)
            {
                fields.Expect('[', "a time lag in brackets");
                long lag = fields.Integer("a time lag", -Limits.MaxConstant);
                builder.Add(new Row(activity + 1, successor + 1, lag, Ticks.NoMax), fields.Place);
                fields.Expect(']', "a closing bracket");
            }

            fields.EndLine();
        }

        if (withResources)
        {
            ReadResources(builder, fields, activities, (int)resources);
            return;
        }

        for (int activity = 0; activity < activities; activity++)
        {
            StartRow(fields, activity);
            SkipRow(fields, "a duration or demand", 1 + resources);
        }

        SkipRow(fields, "a capacity", resources);
        fields.EndText();
        builder.Document.Notes.Add(
            "Only the time lags are used, and the rest is ignored: resources are not considered."
        );
    }

    private static void ReadResources(ProblemBuilder builder, Fields fields, int activities, int resources)
    {
        List<(ActivityRows Task, long[] Amounts, TextRange Place)> requests = [];
        long[] ReadAmounts(string what) =>
            [.. Enumerable.Range(0, resources).Select(_ => fields.Integer(what, 0, int.MaxValue))];
        for (int activity = 0; activity < activities; activity++)
        {
            StartRow(fields, activity);
            requests.Add(
                (builder.Tasks.Add(activity + 1, fields.Integer("a duration")), ReadAmounts("a demand"), fields.Place)
            );
            fields.EndLine();
        }

        foreach ((int kind, long capacity) in ReadAmounts("a capacity").Index())
        {
            ResourceTable resource = builder.Tasks.AddResource($"r{kind + 1}", capacity);
            requests.ForEach(request =>
                builder.Tasks.Use(resource, request.Task, 0, request.Amounts[kind], request.Place)
            );
        }

        fields.EndText();
        builder.Document.Objective = activities;
    }

    /// <summary>The header counts up to three kinds of resource.</summary>
    private static long ReadResourceCounts(Fields fields, bool onlyRenewable)
    {
        long resources = 0;
        for (int kind = 0; kind < 3; kind++)
        {
            if (!fields.AtEndOfLine())
            {
                resources +=
                    onlyRenewable && kind > 0
                        ? fields.Integer("no resources other than renewable ones", 0, 0)
                        : fields.Count("the number of resources", 0, charactersEach: 2);
            }
        }

        return resources;
    }

    private static void StartRow(Fields fields, int activity)
    {
        fields.Integer("the next activity", activity, activity);
        fields.Integer("the mode of a single-mode project", 1, 1);
    }

    private static void SkipRow(Fields fields, string what, long count)
    {
        for (; count > 0; count--)
        {
            fields.Integer(what);
        }

        fields.EndLine();
    }
}
