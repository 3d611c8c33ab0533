using System.Globalization;
using System.Text;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;

namespace DbmKernel.Cli.Output;

/// <summary>Replaces a file whole or not at all, and writes straight to a device or a pipe.</summary>
internal static class OutputFile
{
    private const int MostLinks = 40;

    /// <summary>Whether a path is something to write to, and not a file to replace.</summary>
    public static bool IsStream(string path)
    {
        try
        {
            return path == "-" || IsStream(Resolve(path));
        }
        catch (Exception error) when (IsFileFault(error))
        {
            return false;
        }
    }

    public static void Write(Request request, string path, string text)
    {
        try
        {
            FileInfo? target = path == "-" ? null : Resolve(path);
            if (target is not null && DescriptorOf(target) != 1)
            {
                WriteTo(target, text);
                return;
            }
        }
        catch (Exception error) when (IsFileFault(error))
        {
            string reason = error is DirectoryNotFoundException ? "there is no such folder" : error.Message;
            throw new UsageException($"cannot write {path}: {reason}");
        }

        request.Terminal.Output.Write(text);
    }

    private static bool IsFileFault(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentException;

    /// <summary>
    /// Devices and pipes have no length. They must not be replaced, and like an empty file have nothing to lose.
    /// </summary>
    private static bool IsStream(FileInfo target) =>
        DescriptorOf(target) is not null || target is { Exists: true, Length: 0 };

    /// <summary>Follows links, but not past a descriptor: the file behind one may be open for appending.</summary>
    private static FileInfo Resolve(string path)
    {
        var target = new FileInfo(path);
        for (int link = 0; link < MostLinks; link++)
        {
            if (DescriptorOf(target) is not null || target.LinkTarget is null)
            {
                return target;
            }

            target = new FileInfo(target.ResolveLinkTarget(returnFinalTarget: false)!.FullName);
        }

        throw new IOException("its links go round in a circle");
    }

    private static int? DescriptorOf(FileInfo target)
    {
        bool isAmongDescriptors = target.DirectoryName is "/dev/fd" or "/proc/self/fd";
        return isAmongDescriptors && int.TryParse(target.Name, CultureInfo.InvariantCulture, out int descriptor)
            ? descriptor
            : null;
    }

    private static void WriteTo(FileInfo target, string text)
    {
        if (DescriptorOf(target) is int descriptor)
        {
            using var stream = new DescriptorStream(descriptor);
            if (!stream.IsInherited)
            {
                throw new IOException("that descriptor is not open");
            }

            stream.Write(Encoding.UTF8.GetBytes(text));
        }
        else if (IsStream(target))
        {
            using var stream = new FileStream(target.FullName, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            stream.Write(Encoding.UTF8.GetBytes(text));
        }
        else
        {
            Replace(target, text);
        }
    }

    private static void Replace(FileInfo target, string text)
    {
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
