using DbmKernel.Formats;

namespace DbmKernel.Cli.Pictures;

/// <summary>Maps ticks to the picture's width, and picks round values to label.</summary>
internal sealed class TimeAxis(Problem problem, long first, long last, double left, double right)
{
    private static readonly int[] RoundSeconds =
    [
        1,
        2,
        5,
        10,
        15,
        30,
        60,
        120,
        300,
        600,
        900,
        1800,
        3600,
        7200,
        10_800,
        21_600,
        43_200,
        86_400,
        172_800,
        604_800,
    ];

    // Ticks are subtracted before they become doubles, so that large times keep their small differences.
    public double X(long ticks) =>
        first == last ? (left + right) / 2 : left + ((right - left) * (ticks - first) / (last - first));

    public IEnumerable<long> Marks()
    {
        int labelWidth =
            (7 * Math.Max(problem.Notation.Instant(first).Length, problem.Notation.Instant(last).Length)) + 40;
        Int128 most = Math.Max(2, (int)(right - left) / labelWidth);
        Int128 gap = RoundGaps().First(candidate => (last - first) / candidate < most);
        for (Int128 mark = first / gap * gap; mark <= last; mark += gap)
        {
            if (mark >= first)
            {
                yield return (long)mark;
            }
        }
    }

    private IEnumerable<Int128> RoundGaps()
    {
        foreach (
            int seconds in RoundSeconds.Where(seconds =>
                problem.Notation.IsTime
                && seconds % problem.Scale.Step == 0
                && seconds / (double)problem.Scale.Step < Limits.MaxValue
            )
        )
        {
            yield return problem.Scale.ToTicks(seconds);
        }

        for (Int128 decade = 1; ; decade *= 10)
        {
            yield return decade;
            yield return 2 * decade;
            yield return 5 * decade;
        }
    }
}
