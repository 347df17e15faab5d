using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Radialis.Tests.Support;

public sealed class ChromiumFactAttribute : FactAttribute
{
    public ChromiumFactAttribute() => Skip = Repo.HasTool("chromium") ? null : "Needs Chromium.";
}

/// <summary>One page in Chromium. Closing it fails the test if a script threw, or the page asked any other host for anything.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium, IPage page, ConcurrentQueue<string> faults)
    : IAsyncDisposable
{
    public IPage Page => page;

    public static async Task<Browser> OpenAsync(BrowserNewPageOptions? options = null)
    {
        IPlaywright playwright = await Playwright.CreateAsync();
        IBrowser chromium = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Repo.ToolPath("chromium") });
        IPage page = await chromium.NewPageAsync(options);
        var faults = new ConcurrentQueue<string>();
        page.PageError += (_, fault) => faults.Enqueue(fault);
        page.Request += (_, request) =>
            (
                request.Url.StartsWith("http", StringComparison.Ordinal) && new Uri(request.Url).Host != "127.0.0.1"
                    ? faults
                    : null
            )?.Enqueue(request.Url);
        page.Dialog += (_, dialog) => dialog.AcceptAsync();
        page.SetDefaultTimeout(90_000);
        Assertions.SetDefaultExpectTimeout(90_000);
        return new Browser(playwright, chromium, page, faults);
    }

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
}
