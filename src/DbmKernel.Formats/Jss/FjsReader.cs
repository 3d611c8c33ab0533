using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Jss;

/// <summary>
/// Reads a flexible job shop in Brandimarte's form: the counts of jobs and machines, and then for each job its steps,
/// each with pairs of a machine and a duration. Line breaks after the first mean nothing.
/// </summary>
internal static class FjsReader
{
    public static void Read(ProblemBuilder builder)
    {
        Fields fields = new Fields(builder.Source).SkipLineBreaks();
        int jobCount = fields.Count("the number of jobs", 1, charactersEach: 2);
        long machineCount = fields.Integer("the number of machines", 1, ReadLimits.Variables);
        if (!fields.AtEndOfLine())
        {
            fields.Decimal("the mean number of machines for a step");
        }

        fields.EndLine();
        List<(ActivityRows Task, long[] Machines, TextRange Place, bool IsLast)> steps = [];
        for (int job = 0; job < jobCount; job++)
        {
            int stepCount = fields.SkipLineBreaks().Count("the number of steps", 1, charactersEach: 6);
            for (int step = 0; step < stepCount; step++)
            {
                long[] machines = new long[
                    fields.SkipLineBreaks().Count("the number of machines for a step", 1, charactersEach: 4)
                ];
                long[] durations = new long[machines.Length];
                TextRange place = fields.Place;
                for (int mode = 0; mode < machines.Length; mode++)
                {
                    // Most files count machines from 1, and some from 0.
                    machines[mode] = fields.SkipLineBreaks().Integer("a machine", 0, machineCount);
                    durations[mode] = fields.SkipLineBreaks().Integer("a duration");
                }

                steps.Add(
                    (
                        builder.Tasks.Add($"j{job}_{step}", new Window(0, null), durations, place.Start),
                        machines,
                        place,
                        step == stepCount - 1
                    )
                );
            }
        }

        fields.EndText();
        long[] numbers = [.. steps.SelectMany(step => step.Machines).Distinct().Order()];
        if (numbers is [0, .., long last] && last == machineCount)
        {
            throw builder.Source.Error(
                0,
                $"the machines run from 0 to {last}, which is more than the {machineCount} that the file states"
            );
        }

        int makespan = builder.Tasks.MinimizeMakespan();
        Dictionary<long, ResourceTable> byNumber = numbers.ToDictionary(
            number => number,
            number => builder.Tasks.AddResource($"m{number}", 1)
        );
        foreach ((int index, (ActivityRows task, long[] machines, TextRange place, bool isLast)) in steps.Index())
        {
            builder.Tasks.Precede(task, isLast ? makespan : steps[index + 1].Task.Start, place);
            foreach ((int mode, long machine) in machines.Index())
            {
                builder.Tasks.Use(byNumber[machine], task, mode, 1, place);
            }
        }
    }
}
