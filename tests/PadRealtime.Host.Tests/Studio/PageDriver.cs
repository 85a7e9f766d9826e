using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace PadRealtime.Host.Tests.Studio;

/// <summary>Works the page as a user does. A test also fails on a script error, or on a request elsewhere.</summary>
public abstract class PageDriver(Browser browser) : IClassFixture<Browser>, IAsyncLifetime
{
    private readonly List<string> _faults = [];

    private protected Workspace Work { get; } = new();

    private protected StudioProcess Pad { get; private set; } = null!;

    private protected IPage Page { get; private set; } = null!;

    public async Task InitializeAsync() =>
        Page = await browser.Instance.NewPageAsync(new() { ViewportSize = new() { Width = 1280, Height = 720 } });

    public async Task DisposeAsync()
    {
        await Page.CloseAsync();
        Pad?.Dispose();
        Work.Dispose();
        Assert.Empty(_faults);
    }

    private protected async Task Open(IEnumerable<KeyValuePair<string, string>>? environment = null)
    {
        Pad = new StudioProcess(Work, environment: environment);
        Page.PageError += (_, error) => _faults.Add(error);
        Page.Console += (_, line) => _faults.AddRange(line.Text.Contains("Content Security") ? [line.Text] : []);
        Page.Request += (_, request) =>
            _faults.AddRange(request.Url.StartsWith("data:", default) || Pad.Address.IsBaseOf(new Uri(request.Url))
                ? []
                : [request.Url]);
        await Page.GotoAsync(Pad.Address.ToString());
        await Expect(Page.Locator("#format")).ToHaveTextAsync("Stopped.");
    }

    private protected async Task Press(params string[] keys)
    {
        foreach (string key in keys)
        {
            await Page.Keyboard.PressAsync(key);
        }
    }

    /// <summary>Presses Tab until something of that name has the focus, then presses the keys.</summary>
    private protected async Task TabTo(string name, params string[] keys)
    {
        const string FocusedName = """
            () => {
              const at = document.activeElement;
              return at === document.body ? '' : at.ariaLabel ?? (at.labels?.[0] ?? at).textContent;
            }
            """;
        for (int tabs = 0; !(await Page.EvaluateAsync<string>(FocusedName)).StartsWith(name, default); tabs++)
        {
            Assert.True(tabs < 200, $"Tab never reaches {name}.");
            await Press("Tab");
        }

        await Press(keys);
    }

    private protected async Task Drop(string selector, string name)
    {
        IJSHandle files = await Page.EvaluateHandleAsync(
            """
            ([name, content]) => {
              const files = new DataTransfer();
              files.items.add(new File([Uint8Array.from(atob(content), letter => letter.charCodeAt(0))], name));
              return files;
            }
            """,
            new[] { name, Convert.ToBase64String(await File.ReadAllBytesAsync(Work[name])) });
        await Page.DispatchEventAsync(selector, "drop", new { dataTransfer = files });
    }

    /// <summary>Drags across an element, between points that are shares of its width and height.</summary>
    private protected async Task Drag(
        (float X, float Y) from, (float X, float Y) to, string selector = ".pad")
    {
        var box = (await Page.Locator(selector).BoundingBoxAsync())!;
        await Page.Mouse.MoveAsync(box.X + (from.X * box.Width), box.Y + (from.Y * box.Height));
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(box.X + (to.X * box.Width), box.Y + (to.Y * box.Height), new() { Steps = 5 });
        await Page.Mouse.UpAsync();
    }

    private protected Task<IJSHandle> ExpectPainted(string canvas, string colour) => Page.WaitForFunctionAsync(
        $$"""
        () => {
          const canvas = document.querySelector('{{canvas}}');
          const pixels = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
          let count = 0;
          for (let i = 0; i < pixels.length; i += 4) {
            const r = pixels[i], g = pixels[i + 1], b = pixels[i + 2];
            count += {{colour}};
          }
          return count > 60;
        }
        """,
        options: new() { PollingInterval = 200 });
}
