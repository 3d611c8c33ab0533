using System.Diagnostics.CodeAnalysis;

namespace DbmKernel.Tests;

/// <summary>One browser for all tests of the page, started by the first that does not skip.</summary>
[CollectionDefinition(nameof(SharedBrowser))]
[SuppressMessage("Maintainability", "CA1515", Justification = "Public test classes take it.")]
public sealed class SharedBrowser : ICollectionFixture<SharedBrowser>, IDisposable
{
    private Browser? _browser;

    internal Reader NewReader() => new(_browser ??= Task.Run(Browser.StartAsync).Result);

    public void Dispose() => Reader.Wait(_browser?.DisposeAsync().AsTask() ?? Task.CompletedTask);
}
