using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Psplib;

/// <summary>
/// Reads Patterson's form: the two counts, the capacities, and each activity's duration, demands and successors.
/// </summary>
internal static class RcpReader
{
    public static void Read(ProblemBuilder builder)
    {
        Fields fields = new Fields(builder.Source).SkipLineBreaks();
        int activities = fields.Count("the number of activities", 1, charactersEach: 4);
        var project = new Project(fields, activities, fields.Count("the number of resources", 0, charactersEach: 2))
        {
            IgnoresLineBreaks = true,
        };
        project.ReadCapacities();
        for (int activity = 1; activity <= activities; activity++)
        {
            project.ReadRequest();
            project.ReadSuccessors(activity);
        }

        fields.EndText();
        project.AddTo(builder, release: 0);
    }
}
