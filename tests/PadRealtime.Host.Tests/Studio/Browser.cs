using Microsoft.Playwright;

namespace PadRealtime.Host.Tests.Studio;

/// <summary>The system's Chromium, found on the PATH or through the variable <c>CHROMIUM</c>.</summary>
public sealed class Browser : IAsyncLifetime
{
    private IPlaywright _playwright = null!;

    public IBrowser Chromium { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        string program = Environment.GetEnvironmentVariable("CHROMIUM")
            ?? Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
                .Select(folder => Path.Join(folder, "chromium")).FirstOrDefault(File.Exists)
            ?? throw new InvalidOperationException("Install chromium, or name it in the variable CHROMIUM.");
        Assertions.SetDefaultExpectTimeout(30_000);
        _playwright = await Playwright.CreateAsync();
        Chromium = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = program });
    }

    public async Task DisposeAsync()
    {
        await Chromium.DisposeAsync();
        _playwright.Dispose();
    }
}
