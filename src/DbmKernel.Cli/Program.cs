using DbmKernel.Cli;

return Tool.Run(args, Terminal.OfProcess());
