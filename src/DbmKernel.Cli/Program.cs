using DbmKernel.Cli;
using DbmKernel.Cli.Terminals;

Rehearsal.Start(args);
return Tool.Run(args, Terminal.OfProcess());
