using System.Diagnostics;
using DbmKernel.Cli;

namespace DbmKernel.Tests;

/// <summary>What only a real process shows: its descriptors and its heap.</summary>
public sealed class ProcessTests
{
    [UnixFact]
    public void NothingIsLostOnASlowNonBlockingPipe()
    {
        const string nonBlocking = "perl -MFcntl -e 'fcntl(STDOUT, F_SETFL, O_NONBLOCK) or die; exec @ARGV'";
        Assert.Equal(
            "20001",
            Shell($"{nonBlocking} dotnet \"$DLL\" sample \"$PLAN\" --count 20000 --csv | (sleep 2; wc -l)")
        );
    }

    [UnixFact]
    public void OutputToADescriptorAppends()
    {
        string page = Shell(
            "echo before >page; dbm plot \"$PLAN\" -o /dev/stdout >>page; dbm convert \"$PLAN\" -o /dev/fd/3 "
                + "3>>page; cat page"
        );
        Assert.Matches("(?s)^before\n<svg.*</svg>\nstep 1min\n", page);
    }

    [UnixFact]
    public void OutputToANamedPipeLeavesThePipe() =>
        Assert.Equal(
            "step 1min\npipe",
            Shell("mkfifo out; dbm convert \"$PLAN\" -o out & sed -n 1p out; wait; test -p out && echo pipe")
        );

    [UnixFact]
    public void RunningOutOfMemoryNamesTheCause()
    {
        const string limit = "export DOTNET_GCHeapHardLimit=0x4000000";
        Assert.Contains(
            "for a matrix over 9001 variables",
            Shell($"{limit}; seq 9000 | sed 's/.*/x& - y = &/' | dbm solve - --method closure 2>&1"),
            StringComparison.Ordinal
        );
        Assert.EndsWith(
            "to read it and hold its constraints",
            Shell($"{limit}; (echo 900000 1; yes '0 5' | head -900000) | dbm solve - --format jss 2>&1"),
            StringComparison.Ordinal
        );
    }

    private static string Shell(string script)
    {
        using var scratch = new Scratch();
        var start = new ProcessStartInfo("sh", ["-c", $"dbm() {{ dotnet \"$DLL\" \"$@\"; }}; {script}"])
        {
            WorkingDirectory = scratch.Folder.FullName,
            RedirectStandardOutput = true,
            Environment = { ["DLL"] = typeof(Tool).Assembly.Location, ["PLAN"] = Folders.Example("departure.dbm") },
        };

        using Process shell = Process.Start(start)!;
        string output = shell.StandardOutput.ReadToEnd();
        shell.WaitForExit();
        return output.Trim();
    }
}
