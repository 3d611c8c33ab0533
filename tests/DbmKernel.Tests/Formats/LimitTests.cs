using DbmKernel.Formats;
using DbmKernel.Formats.Text;

namespace DbmKernel.Tests;

/// <summary>A limit must be met before what it limits has taken memory.</summary>
public sealed class LimitTests
{
    [Fact]
    public void TooManyDistinctPairsAreRefusedBeforeAnyIsMade()
    {
        string[] names = [.. Enumerable.Range(0, 2000).Select(index => Invariant($"x{index}"))];
        string distinct = $"(assert (distinct {string.Join(' ', names)}))\n";
        string script =
            string.Concat(names.Select(name => $"(declare-const {name} Int)"))
            + $"\n{distinct}{distinct}(assert y){distinct}(check-sat)";

        // Had the assertions been evaluated, the undeclared name would have been met first.
        Assert.Matches("^-:4:.*more than 5000000 terms", Dbm.On(script, "solve - --format smt2").Error);
    }

    [Fact]
    public void AStreamOfUnknownLengthIsRefusedWithNoMoreMemoryThanTheLimit()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        using var endless = new EndlessStream();
        var error = Assert.Throws<ProblemFormatException>(() => Problem.Read(endless, ProblemFormat.Dbm));
        Assert.Contains("larger than 512 MiB", error.Message, StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, ReadLimits.FileBytes + (4 << 20));
    }

    [Fact]
    public void NamesAreCountedExactly()
    {
        var counter = new NameCounter(new SourceText("input", ""));
        for (int index = 0; index < ReadLimits.Variables + 1000; index++)
        {
            counter.Add(Invariant($"x{index % ReadLimits.Variables}"), 0);
        }

        Assert.Throws<ProblemFormatException>(() => counter.Add("y", 0));
    }

    private sealed class EndlessStream : MemoryStream
    {
        public override bool CanSeek => false;

        public override int Read(Span<byte> buffer) => buffer.Length;
    }
}
