using DbmKernel.Cli.Requests;

namespace DbmKernel.Cli.Output;

/// <summary>Writes a file whole or not at all.</summary>
internal static class OutputFile
{
    public static void Write(Request request, string path, string text)
    {
        if (path == "-")
        {
            request.Terminal.Output.Write(text);
            return;
        }

        try
        {
            var target = new FileInfo(path);
            Replace(target.LinkTarget is null ? target : (FileInfo)target.ResolveLinkTarget(returnFinalTarget: true)!, path, text);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"cannot write {path}: {(error is DirectoryNotFoundException ? "there is no such folder" : error.Message)}");
        }
    }

    private static void Replace(FileInfo target, string path, string text)
    {
        // Devices and pipes have no length. They must not be replaced, and like an empty file have nothing to lose.
        if (target.Exists ? target.Length == 0 : File.Exists(path) && target.Directory?.Name == "fd")
        {
            File.WriteAllText(path, text);
            return;
        }

        string temporary = Path.Join(target.DirectoryName, $".{Path.GetRandomFileName()}");
        try
        {
            File.WriteAllText(temporary, text);
            if (target.Exists && !OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(temporary, target.UnixFileMode);
            }

            File.Move(temporary, target.FullName, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }
}
