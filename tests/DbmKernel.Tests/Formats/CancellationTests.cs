using System.Text;
using DbmKernel.Formats;

namespace DbmKernel.Tests;

public sealed class CancellationTests
{
    [Theory]
    [MemberData(nameof(Samples.Formats), MemberType = typeof(Samples))]
    public void EveryReaderHeedsItsToken(ProblemFormat format)
    {
        var options = new ReadOptions { CancellationToken = new CancellationToken(canceled: true) };
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes(Samples.Texts[format]));
        Assert.Throws<OperationCanceledException>(() => Problem.Parse(Samples.Texts[format], format, options));
        Assert.Throws<OperationCanceledException>(() => Problem.Read(stream, format, "input", options));
    }
}
