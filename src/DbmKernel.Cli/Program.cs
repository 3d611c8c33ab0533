using DbmKernel.Cli;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;

// Code on 128-bit numbers cannot be precompiled, so a spare core compiles the reader while this one parses the
// arguments.
if (Environment.ProcessorCount > 1)
{
    var warmUp = new Thread(() => Problem.Parse("step 1min\n09:00 <= a <= 10:00").Notation.Instant(0))
    {
        IsBackground = true,
    };
    warmUp.Start();
}

return Tool.Run(args, Terminal.OfProcess());
