namespace DbmKernel.Cli.Terminals;

/// <summary>The stretches of work that may take long, or much memory.</summary>
internal enum Stage
{
    Reading,
    Searching,
    Solving,
    Closing,
    Eliminating,
    Optimizing,
    Compiling,
}
