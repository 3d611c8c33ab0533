namespace DbmKernel.Cli.Terminals;

internal enum ExitCode
{
    Solved = 0,
    InfeasibleOrRefused = 1,
    BadInput = 2,
    TimeLimit = 3,
}
