using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Psplib;

/// <summary>A project with shared resources as PSPLIB and Patterson list it: activities that count from 1.</summary>
internal sealed class Project(Fields fields, int activityCount, int resourceCount)
{
    private readonly List<(long Duration, long[] Amounts, TextRange Place)> _requests = [];
    private readonly List<(int Before, int After, TextRange Place)> _precedences = [];
    private long[] _capacities = [];

    /// <summary>Whether a list may go on over several lines.</summary>
    public bool IgnoresLineBreaks { get; init; }

    private Fields Next => IgnoresLineBreaks ? fields.SkipLineBreaks() : fields;

    public void ReadCapacities() => _capacities = ReadAmounts("a capacity");

    /// <summary>Reads the next activity's duration and demands.</summary>
    public void ReadRequest()
    {
        long duration = Next.Integer("a duration");
        TextRange place = fields.Place;
        _requests.Add((duration, ReadAmounts("a demand"), place));
    }

    public void ReadSuccessors(int activity)
    {
        for (long left = Next.Integer("the number of successors"); left > 0; left--)
        {
            _precedences.Add((activity - 1, (int)Next.Integer("a successor", 1, activityCount) - 1, fields.Place));
        }
    }

    public void AddTo(ProblemBuilder builder, long release)
    {
        ActivityRows[] tasks =
        [
            .. _requests.Select(
                (request, index) =>
                    builder.Tasks.Add(
                        builder.AddVariable($"a{index + 1}", release, null, request.Place.Start).Vertex,
                        request.Duration
                    )
            ),
        ];
        int makespan = builder.Tasks.MinimizeMakespan();
        _precedences.ForEach(link => builder.Tasks.Precede(tasks[link.Before], tasks[link.After].Start, link.Place));

        // An activity that has a later successor ends before that one does.
        foreach (
            int last in Enumerable
                .Range(0, activityCount)
                .Except(_precedences.Where(link => link.Before < link.After).Select(link => link.Before))
        )
        {
            builder.Tasks.Precede(tasks[last], makespan, _requests[last].Place);
        }

        foreach ((int kind, long capacity) in _capacities.Index())
        {
            ResourceTable resource = builder.Tasks.AddResource($"r{kind + 1}", capacity);
            foreach ((ActivityRows task, (_, long[] amounts, TextRange place)) in tasks.Zip(_requests))
            {
                builder.Tasks.Use(resource, task, 0, amounts[kind], place);
            }
        }
    }

    private long[] ReadAmounts(string what) =>
        [.. Enumerable.Range(0, resourceCount).Select(_ => Next.Integer(what, 0, int.MaxValue))];
}
