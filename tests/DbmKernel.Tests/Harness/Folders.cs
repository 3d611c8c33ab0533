namespace DbmKernel.Tests;

/// <summary>The checkout, and the folder of public benchmark files that may lie beside it.</summary>
internal static class Folders
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Shared =>
        Environment.GetEnvironmentVariable("DBM_SHARED") ?? Path.GetFullPath(Path.Join(Root, "..", "shared"));

    public static string Example(string name) => Path.Join(Root, "examples", name);

    public static string Data(string path) => Path.Join(Shared, "data", path);

    /// <summary>The rows of a set's expected.tsv.</summary>
    public static string[][] Expected(string set) =>
        [.. File.ReadLines(Data($"{set}/expected.tsv")).Skip(1).Select(line => line.Split('\t'))];

    private static string FindRoot(string? folder)
    {
        if (folder is null)
        {
            throw new DirectoryNotFoundException("Run this from within the checkout.");
        }

        return File.Exists(Path.Join(folder, "DbmKernel.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
    }
}
