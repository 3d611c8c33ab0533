using Microsoft.Playwright;

namespace DbmKernel.Tests;

/// <summary>The machine's own Chromium, headless and offline.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser browser) : IAsyncDisposable
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    public static string? Executable { get; } =
        Environment.GetEnvironmentVariable("DBM_BROWSER")
        ?? (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .SelectMany(folder => Names.Select(name => Path.Join(folder, name)))
            .FirstOrDefault(File.Exists);

    public string Version => browser.Version;

    public static async Task<Browser> StartAsync()
    {
        var options = new BrowserTypeLaunchOptions
        {
            ExecutablePath = Executable ?? throw new FileNotFoundException("There is no Chromium on the path."),
            Args = ["--disable-gpu", "--disable-quic"],
        };
        IPlaywright playwright = await Playwright.CreateAsync().ConfigureAwait(false);
        return new Browser(playwright, await playwright.Chromium.LaunchAsync(options).ConfigureAwait(false));
    }

    public Task<IPage> NewPageAsync() => browser.NewPageAsync(new() { Offline = true });

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync().ConfigureAwait(false);
        playwright.Dispose();
    }
}
