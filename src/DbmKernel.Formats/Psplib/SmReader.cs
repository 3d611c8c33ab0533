using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Psplib;

/// <summary>
/// Reads a single-mode project of PSPLIB (Kolisch and Sprecher 1996). Its due date and horizon bind nothing.
/// </summary>
internal static class SmReader
{
    public static void Read(ProblemBuilder builder)
    {
        var fields = new Fields(builder.Source);
        fields.SkipPast("projects", ':').Integer("the number of projects", 1, 1);
        int activities = fields.SkipPast("jobs", ':').Count("the number of jobs", 1, charactersEach: 12);
        var project = new Project(
            fields,
            activities,
            fields.SkipPast("- renewable", ':').Count("the number of resources", 0, charactersEach: 2)
        );
        fields.SkipPast("- nonrenewable", ':').Integer("no non-renewable resources", 0, 0);
        fields.SkipPast("- doubly constrained", ':').Integer("no doubly constrained resources", 0, 0);

        StartSection(fields, "PROJECT INFORMATION");
        fields.Integer("the project's number");
        fields.Integer("its number of jobs");
        long release = fields.Integer("its release date");

        StartSection(fields, "PRECEDENCE RELATIONS");
        ReadRows(fields, activities, project.ReadSuccessors);
        StartSection(fields, "REQUESTS/DURATIONS");
        ReadRows(fields, activities, _ => project.ReadRequest());
        StartSection(fields, "RESOURCEAVAILABILITIES");
        project.ReadCapacities();

        // The last line shows that the capacities were not cut off.
        fields.EndLine();
        fields.Expect('*', "a last line of stars");
        fields.SkipLine();
        fields.EndText();
        project.AddTo(builder, release);
    }

    /// <summary>Passes a title, the headings of its columns, and any rule under those.</summary>
    private static void StartSection(Fields fields, string title)
    {
        fields.SkipPast(title, ':').EndLine();
        do
        {
            fields.SkipLine();
        } while (fields.RestOfLine() is ['-', '-', ..]);
    }

    private static void ReadRows(Fields fields, int activities, Action<int> readRest)
    {
        for (int activity = 1; activity <= activities; activity++)
        {
            fields.Integer("the next job", activity, activity);
            fields.Integer("the mode of a single-mode project", 1, 1);
            readRest(activity);
            fields.EndLine();
        }
    }
}
