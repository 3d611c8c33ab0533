using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using BenchmarkDotNet.Environments;
using DbmKernel.Tests;

namespace DbmKernel.Comparisons.Harness;

internal enum Effort
{
    Dry,
    Quick,
    Full,
}

/// <summary>
/// How thorough a run is, and where it writes. Only a full run replaces the published figures.
/// </summary>
internal sealed partial class Run(Effort effort)
{
    private static readonly string Processor = $"{HostEnvironmentInfo.GetCurrent().Cpu.Value.ProcessorName}";
    private static readonly int VectorBits = default(SolveOptions).VectorBits;

    public static string Cpu => $"{Processor}, {Environment.ProcessorCount} cores, {VectorBits}-bit vectors";

    public static string CpuKind { get; } =
        string.Join(
            '-',
            Words()
                .Matches($"{Processor} {VectorBits}bit")
                .Select(word => string.Concat(word.Value.Select(char.ToLowerInvariant)))
        );

    /// <summary>The installed tool.</summary>
    public static string Tool =>
        Environment.GetEnvironmentVariable("DBM_TOOL")
        ?? throw new InvalidOperationException("Start this with benchmarks/run, which installs the tool.");

    public Effort Effort => effort;

    public string Results { get; } = Path.Join(Folders.Root, effort == Effort.Full ? "" : "artifacts", "perf-results");

    public static string Artifact(string name) =>
        Path.Join(Directory.CreateDirectory(Path.Join(Folders.Root, "artifacts")).FullName, name);

    public T Pick<T>(T dry, T quick, T full)
    {
        if (effort == Effort.Dry)
        {
            return dry;
        }

        return effort == Effort.Quick ? quick : full;
    }

    /// <summary>All of a set of public files, or in a shorter run a spread of them.</summary>
    public string[] Files(string folder, string pattern = "*")
    {
        string[] all =
        [
            .. Directory
                .GetFiles(Folders.Data(folder), pattern)
                .OrderBy(path => path.Length)
                .ThenBy(path => path, StringComparer.Ordinal),
        ];
        return [.. all.Where((_, index) => index % Pick(int.MaxValue, 4, 1) == 0)];
    }

    /// <summary>Runs a program to its end, and gives what it printed.</summary>
    public static string Execute(string program, params string[] arguments) =>
        Execute(program, worstCode: 0, arguments);

    public static string Execute(string program, int worstCode, string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true }
        )!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode < 0 || process.ExitCode > worstCode)
        {
            throw new InvalidOperationException(
                $"{program} {string.Join(' ', arguments)} ended with code {process.ExitCode}."
            );
        }

        return output.Trim();
    }

    /// <summary>The tool's warm answers: the last five, when it is given ten copies of a file.</summary>
    public static JsonElement[] LastAnswers(string command, string path, params string[] options)
    {
        string printed = Execute(
            Tool,
            worstCode: 1,
            [command, "--stats", "--json", .. options, .. Enumerable.Repeat(path, 10)]
        );
        return [.. printed.Split('\n').TakeLast(5).Select(line => JsonElement.Parse(line))];
    }

    public static double MedianNanoseconds(JsonElement[] answers) =>
        1e3
        * answers
            .Select(answer => answer.GetProperty("solveMicroseconds").GetInt64())
            .Order()
            .ElementAt(answers.Length / 2);

    [GeneratedRegex("[A-Za-z0-9]+")]
    private static partial Regex Words();
}
