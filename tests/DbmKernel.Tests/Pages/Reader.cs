using System.Globalization;
using Microsoft.Playwright;

namespace DbmKernel.Tests;

/// <summary>
/// Someone with a browser, who plots files and works their pages by mouse and keyboard. At the end, no page may have
/// thrown, logged an error or asked for anything but itself.
/// </summary>
internal sealed class Reader : IDisposable
{
    private readonly List<string> _faults = [];

    public Reader(Browser browser)
    {
        Page = Wait(browser.NewPageAsync());
        Page.PageError += (_, error) => _faults.Add(error);
        Page.Console += (_, message) => _faults.Add(message.Text);
        Page.Request += (_, request) => _faults.AddRange(request.IsNavigationRequest ? [] : [request.Url]);
    }

    public Scratch Scratch { get; } = new();

    public IPage Page { get; }

    /// <summary>The ticks of the selected event.</summary>
    public long Value => long.Parse(Handle("aria-valuenow"), CultureInfo.InvariantCulture);

    /// <summary>The middle of the selected event's bar or marker.</summary>
    public (float X, float Y) Grip
    {
        get
        {
            Settle();
            LocatorBoundingBoxResult box = Wait(Page.Locator("#handle").BoundingBoxAsync())!;
            return (box.X + (box.Width / 2), box.Y + (box.Height / 2));
        }
    }

    /// <summary>Plots a file and opens its page from disk. Gives the tool's exit code.</summary>
    public int Open(string file, params string[] options)
    {
        string page = Scratch.PathOf($"{Path.GetRandomFileName()}.html");
        Dbm run = Dbm.Run(["plot", file, "--output", page, .. options]);
        Assert.True(File.Exists(page), run.Error);
        Wait(Page.GotoAsync(new Uri(page).AbsoluteUri));
        Settle();
        return run.Code;
    }

    public void Select(string name)
    {
        Wait(Page.FillAsync("#search", name));
        Press("Escape");
    }

    public void Press(params string[] keys) => Array.ForEach(keys, key => Wait(Page.Keyboard.PressAsync(key)));

    public void Click(string button) =>
        Wait(Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).DispatchEventAsync("click"));

    /// <summary>Drags the selected event through some offsets from where it is, in pixels.</summary>
    public void Drag(params float[] offsets)
    {
        (float x, float y) = Grip;
        Wait(Page.Mouse.MoveAsync(x, y));
        Wait(Page.Mouse.DownAsync());
        Array.ForEach(offsets, offset => Wait(Page.Mouse.MoveAsync(x + offset, y)));
        Wait(Page.Mouse.UpAsync());
    }

    /// <summary>The path of the plan as it is now.</summary>
    public string Download()
    {
        IDownload download = Wait(Page.RunAndWaitForDownloadAsync(() => Page.DispatchEventAsync("#download", "click")));
        string path = Scratch.PathOf(download.SuggestedFilename);
        Wait(download.SaveAsAsync(path));
        return path;
    }

    public string Handle(string attribute) =>
        Evaluate<string>($"document.getElementById('handle').getAttribute('{attribute}')");

    /// <summary>What each element that a selector finds says, with a space for any run of white space.</summary>
    public string[] Texts(string selector) =>
        Evaluate<string[]>($"[...document.querySelectorAll('{selector}')].map(e => e.innerText.replace(/\\s+/g, ' '))");

    public string Text(string selector) => Texts(selector).Single();

    /// <summary>Evaluates an expression once the page has drawn what is due.</summary>
    public T Evaluate<T>(string expression) =>
        Wait(Page.EvaluateAsync<T>($"new Promise(requestAnimationFrame).then(() => {expression})"));

    /// <summary>Gives up what has been logged so far.</summary>
    public string[] TakeFaults()
    {
        string[] faults = [.. _faults];
        _faults.Clear();
        return faults;
    }

    public void Dispose()
    {
        Wait(Page.CloseAsync());
        Scratch.Dispose();
        Assert.Empty(_faults);
    }

    /// <summary>Each step of a test waits for the one before, so nothing is gained by awaiting it.</summary>
    public static T Wait<T>(Task<T> task) => task.GetAwaiter().GetResult();

    public static void Wait(Task task) => task.GetAwaiter().GetResult();

    private void Settle() => Evaluate<bool>("true");
}
