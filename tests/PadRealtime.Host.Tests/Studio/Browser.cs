using Microsoft.Playwright;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests.Studio;

/// <summary>One Chromium for all of a class's tests.</summary>
public sealed class Browser : IAsyncLifetime
{
    private IPlaywright _playwright = null!;

    public IBrowser Instance { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        Assertions.SetDefaultExpectTimeout(30_000);
        _playwright = await Playwright.CreateAsync();
        Instance = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = Chromium.Find() });
    }

    public async Task DisposeAsync()
    {
        await Instance.DisposeAsync();
        _playwright.Dispose();
    }
}
