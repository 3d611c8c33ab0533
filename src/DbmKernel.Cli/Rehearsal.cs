using DbmKernel.Formats;

namespace DbmKernel.Cli;

/// <summary>
/// Code on 128-bit numbers cannot be precompiled, so a spare core compiles the reader, and then what prints, while the
/// first one parses the arguments.
/// </summary>
internal static class Rehearsal
{
    public static void Start(string[] args)
    {
        if (Environment.ProcessorCount > 1)
        {
            bool hasTable = Array.Exists(args, argument => FormatTable.FormatOf(argument) == ProblemFormat.Csv);
            new Thread(() => Run(hasTable)) { IsBackground = true }.Start();
        }
    }

    private static void Run(bool hasTable)
    {
        Problem problem = hasTable
            ? Problem.Parse("from,to,min,max\n,a,09:00,\na,b,5min,", ProblemFormat.Csv)
            : Problem.Parse("step 1min\n09:00 <= a <= 10:00");
        problem.Notation.Duration(1);
        problem.Notation.Instant(0);
    }
}
