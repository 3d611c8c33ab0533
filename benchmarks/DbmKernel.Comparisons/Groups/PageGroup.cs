using System.Diagnostics;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Tests;
using Microsoft.Playwright;

namespace DbmKernel.Comparisons.Groups;

/// <summary>How soon the page of <c>dbm plot</c> opens, and how smoothly its first task is dragged.</summary>
internal static class PageGroup
{
    /// <summary>The pointer goes a pixel further in each frame, so that every frame moves and draws the plan.</summary>
    private const string Drag = """
        async ([x, y, frames]) => {
            const times = [await new Promise(requestAnimationFrame).then(() => performance.now())];
            for (let frame = 0; frame < frames; frame++) {
                const move = { clientX: x + 5 + frame, clientY: y, isPrimary: true };
                document.getElementById("canvas").dispatchEvent(new PointerEvent("pointermove", move));
                times.push(await new Promise(requestAnimationFrame).then(() => performance.now()));
            }
            return times.slice(1).map((time, frame) => time - times[frame]);
        }
        """;

    public static IEnumerable<Section> Measure(Run run) => [MeasureAsync(run).GetAwaiter().GetResult()];

    private static async Task<Section> MeasureAsync(Run run)
    {
        (string Name, string File)[] plans = run.Pick<(string, string)[]>(
            [("a project of 20 tasks", Project(20))],
            [("a project of 2,000 tasks", Project(2000))],
            [
                ("ta71: 2,000 tasks on 20 machines", Folders.Data("job-shop-large/ta71.jss")),
                ("a project of 2,000 tasks", Project(2000)),
                ("a project of 19,999 tasks, the most", Project(19_999)),
            ]
        );
        Browser browser = await Browser.StartAsync().ConfigureAwait(false);
        await using (browser.ConfigureAwait(false))
        {
            List<string[]> rows = [];
            foreach ((string name, string file) in plans)
            {
                IPage page = await browser.NewPageAsync().ConfigureAwait(false);
                rows.Add([name, .. await MeasureAsync(page, file, run.Pick(2, 120, 120)).ConfigureAwait(false)]);
                await page.CloseAsync().ConfigureAwait(false);
            }

            return new Section(
                "The page",
                $"Chromium {browser.Version}, headless and without a GPU, at 1280 x 1024. It opens when it has drawn "
                    + "the plan. The projects share four resources. There is no peer, and a frame takes 16.7 ms "
                    + "at least.",
                ["plan", "page", "opens in", "dragged", "frames a second", "slowest frame"],
                rows
            );
        }
    }

    private static async Task<string[]> MeasureAsync(IPage page, string file, int frames)
    {
        string html = Run.Artifact("plan.html");
        Run.Execute(Run.Tool, worstCode: 3, ["plot", file, "--time-limit", "2", "--output", html]);
        await page.SetViewportSizeAsync(1280, 1024).ConfigureAwait(false);
        long started = Stopwatch.GetTimestamp();
        await page.GotoAsync(new Uri(html).AbsoluteUri).ConfigureAwait(false);
        LocatorBoundingBoxResult box = (
            await page.Locator("#handle:visible").BoundingBoxAsync().ConfigureAwait(false)
        )!;
        TimeSpan opening = Stopwatch.GetElapsedTime(started);

        (float x, float y) = (box.X + (box.Width / 2), box.Y + (box.Height / 2));
        await page.Mouse.MoveAsync(x, y).ConfigureAwait(false);
        await page.Mouse.DownAsync().ConfigureAwait(false);
        double[] times = await page.EvaluateAsync<double[]>(Drag, new double[] { x, y, frames }).ConfigureAwait(false);
        return
        [
            Units.Bytes(new FileInfo(html).Length),
            Units.Time(opening.TotalNanoseconds),
            await page.InnerTextAsync("#moved h3").ConfigureAwait(false),
            Units.Digits(1e3 / times.Average()),
            Units.Time(1e6 * times.Max()),
        ];
    }

    /// <summary>Each task follows one of the fifty before it, so that all wait for the first.</summary>
    private static string Project(int tasks)
    {
        var random = new Support.SplitMix(1);
        string Task(int task)
        {
            string after = task == 0 ? "" : $", after t{random.Between(Math.Max(0, task - 50), task - 1)}";
            return $"task t{task}: {random.Between(1, 20)} using {random.Between(1, 4)} r{task % 4}{after}";
        }

        string path = Run.Artifact($"project-{tasks}.dbm");
        IEnumerable<string> resources = Enumerable.Range(0, 4).Select(resource => $"resource r{resource}: 8");
        File.WriteAllLines(path, [.. resources, .. Enumerable.Range(0, tasks).Select(Task)]);
        return path;
    }
}
