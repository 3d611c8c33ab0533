using DbmKernel.Formats;

namespace DbmKernel.Cli;

/// <summary>
/// Code on 128-bit numbers cannot be precompiled, so a spare core compiles what the files will need while the first one
/// parses the arguments: the reader, a closure and what prints or, for a job shop, the search.
/// </summary>
internal static class Rehearsal
{
    public static void Start(string[] args)
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(() => Run(args)) { IsBackground = true }.Start();
        }
    }

    private static void Run(string[] args)
    {
        bool Has(ProblemFormat format) => Array.Exists(args, argument => Problem.FormatOf(argument) == format);

        if (Has(ProblemFormat.Jss) || Has(ProblemFormat.Fjs) || Has(ProblemFormat.Sm) || Has(ProblemFormat.Rcp))
        {
            Search();
        }
        else
        {
            Read(Has(ProblemFormat.Csv), closes: Array.Exists(args, argument => argument is "closure" or "matrix"));
        }
    }

    private static void Read(bool isTable, bool closes)
    {
        Problem problem = isTable
            ? Problem.Parse("from,to,min,max\n,a,09:00,\na,b,5min,", ProblemFormat.Csv)
            : Problem.Parse("step 1min\n09:00 <= a <= 10:00");
        Planner.Solve(problem.Model, new PlanOptions { Method = closes ? PlanMethod.Closure : PlanMethod.Network });
        problem.Notation.Duration(1);
        problem.Notation.Instant(0);
    }

    /// <summary>No machine's load settles this shop, so every kind of search has a turn.</summary>
    private static void Search()
    {
        Problem shop = Problem.Parse("3 3\n0 3 1 2 2 2\n0 2 2 1 1 4\n1 4 2 3 0 1", ProblemFormat.Jss);
        Planner.Solve(shop.Model);
    }
}
