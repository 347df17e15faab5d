using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Radialis.Tests.Support;

public sealed class ChromiumFactAttribute : FactAttribute
{
    public ChromiumFactAttribute() => Skip = Repo.HasTool("chromium") ? null : "Needs Chromium.";
}

/// <summary>
/// One page in Chromium. Closing it fails the test if a script threw, or the page asked any other host for anything.
/// </summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium, IPage page, ConcurrentQueue<string> faults)
    : IAsyncDisposable
{
    private const int PatienceMs = 90_000;

    public IPage Page => page;

    public static async Task<Browser> OpenAsync(BrowserNewPageOptions? options = null)
    {
        IPlaywright playwright = await Playwright.CreateAsync();
        IBrowser chromium = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Repo.ToolPath("chromium") });
        IPage page = await chromium.NewPageAsync(options);

        var faults = new ConcurrentQueue<string>();
        page.PageError += (_, fault) => faults.Enqueue(fault);
        page.Request += (_, request) =>
        {
            if (IsOnAnotherHost(request.Url))
            {
                faults.Enqueue(request.Url);
            }
        };
        page.Dialog += (_, dialog) => dialog.AcceptAsync();
        page.SetDefaultTimeout(PatienceMs);
        Assertions.SetDefaultExpectTimeout(PatienceMs);
        return new Browser(playwright, chromium, page, faults);
    }

    public Task OpenFileAsync(string path) => page.GotoAsync(new Uri(path).AbsoluteUri);

    /// <summary>Keeps a picture among the build's artifacts, for a person to look at.</summary>
    public Task ShootAsync(string name) =>
        page.ScreenshotAsync(new() { Path = Repo.File($"artifacts/screenshots/{name}.png"), FullPage = true });

    public Task ClickAsync(string name, AriaRole role = AriaRole.Button) =>
        page.GetByRole(role, new() { Name = name }).First.ClickAsync();

    public Task SeeAsync(string text, string where = "main") =>
        Assertions.Expect(page.Locator(where)).ToContainTextAsync(text, new() { UseInnerText = true });

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
        Assert.Empty(faults);
    }

    private static bool IsOnAnotherHost(string url) =>
        url.StartsWith("http", StringComparison.Ordinal) && new Uri(url).Host != "127.0.0.1";
}
