using System.Buffers;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace DbmKernel.Tests;

public sealed partial class PublicDataTests
{
    [SharedDataFact]
    public void EveryProjectGivesItsPublishedBoundByEveryMethod()
    {
        string[][] rows = Folders.Expected("rcpsp-max");
        Assert.Equal(30, rows.Length);
        Assert.All(rows, row =>
        {
            Dbm[] runs =
            [
                .. "network closure elimination"
                    .Split(' ')
                    .Select(method =>
                        Dbm.Run("solve", Folders.Data($"rcpsp-max/{row[0]}"), "--json", "--method", method)
                    ),
            ];
            Assert.Equal(
                (row[1], row[3]),
                ($"{runs[0].Variables.Count()}", $"{runs[0].Variables.Last().GetProperty("earliest")}")
            );
            Assert.Single(runs.Select(run => run.Json.GetProperty("variables").GetRawText()).Distinct());
            Assert.Equal(16, runs[1].Json.GetProperty("engine").GetProperty("laneBits").GetInt32());
        });
    }

    [SharedDataFact]
    public void EveryJobShopIsSolvedToItsPublishedOptimum()
    {
        string[][] rows = Folders.Expected("job-shop");
        Assert.Equal(14, rows.Length);
        Assert.All(rows, row =>
        {
            string path = Folders.Data($"job-shop/{row[0]}");
            Dbm run = Dbm.Run("solve", path, "--json");
            Assert.Equal(
                (row[1], true),
                ($"{run.Json.GetProperty("objective")}", run.Json.GetProperty("optimal").GetBoolean())
            );

            // The schedule is checked against the file's own numbers, read without the product.
            long[] numbers = NumbersIn(path);
            long[] starts = ValuesOf(run);
            (long Job, long Machine, long Start, long End) TaskOf(long start, int index)
            {
                int pair = 2 + (2 * index);
                return (index / numbers[1], numbers[pair], start, start + numbers[pair + 1]);
            }

            var tasks = starts[..^1].Select(TaskOf).ToArray();
            var jobs = tasks.GroupBy(task => task.Job, (_, steps) => steps.ToArray());
            var machines = tasks
                .OrderBy(task => task.Start)
                .GroupBy(task => task.Machine, (_, queue) => queue.ToArray());
            Assert.Equal((0, starts[^1]), (tasks.Min(task => task.Start), tasks.Max(task => task.End)));
            Assert.All(jobs.Concat(machines), queue =>
                Assert.All(queue.Zip(queue.Skip(1)), pair => Assert.True(pair.First.End <= pair.Second.Start))
            );
        });
    }

    [SharedDataFact]
    public void EveryLandingFileGetsAnOrderThatFitsIt()
    {
        Assert.All(Enumerable.Range(1, 8), file =>
        {
            string path = Folders.Data($"airland/airland{file}.txt");
            long[] numbers = NumbersIn(path);
            long[] times = ValuesOf(Dbm.Run("solve", path, "--json"));
            long[][] aircraft = [.. numbers[2..].Chunk(6 + times.Length)];
            Assert.Equal(numbers[0], times.Length);
            foreach ((int i, long time) in times.Index())
            {
                Assert.InRange(time, aircraft[i][1], aircraft[i][3]);
                Assert.All(Enumerable.Range(0, i), j =>
                    Assert.True(times[j] - time >= aircraft[i][6 + j] || time - times[j] >= aircraft[j][6 + i])
                );
            }
        });
    }

    [SharedDataFact]
    public void TheSmtLibFileIsUnsatisfiable() =>
        Assert.Equal(1, Dbm.Run("solve", Folders.Data("smtlib/abz6_900.smt2")).Code);

    [SharedDataFact]
    public void EverySharedCaseGivesItsStatedAnswer()
    {
        Dictionary<string, string> expected = new()
        {
            ["as-people-write"] = "a 0..5, b 10..15, c 12..17",
            ["cycle-away-from-origin"] = "short 2: 4 5",
            ["cycle-with-a-tail"] = "short 1: 5 6 7",
            ["exact-decimals"] = "a 0..0, b 0.1..0.1, c 0.8..0.8",
            ["past-32-bits"] = "a 0.., b 2000000000.., c 4000000000..",
            ["positive-two-cycle"] = "a 0..0, b 3..8",
            ["repeated-pair"] = "a 0..0, b ..4",
            ["self-loop"] = "short 1: 4",
            ["unrelated-pair"] = "a 0.., c .., b ..",
            ["wide-strict-cycle"] = "short 2: 5 6",
            ["zero-cycle"] = "short 1: 3 4 5 6",
            ["zero-is-a-constraint"] = "a 2..9, b 2..9",
        };
        Assert.All(expected, entry =>
            Assert.Equal(
                entry.Value,
                Dbm.Run("solve", Path.Join(Folders.Shared, "cases", $"{entry.Key}.dbm"), "--json").Summary
            )
        );
    }

    private static long[] ValuesOf(Dbm run) =>
        [.. run.Variables.Select((JsonElement variable) => variable.GetProperty("value").GetInt64())];

    private static long[] NumbersIn(string path) =>
        [
            .. File.ReadLines(path)
                .Where(line => !line.StartsWith('#'))
                .SelectMany(line => Field().Matches(line))
                .Select(field => (long)decimal.Parse(field.Value, CultureInfo.InvariantCulture)),
        ];

    [GeneratedRegex(@"\S+")]
    private static partial Regex Field();
}
