using System.Reflection;

namespace PadRealtime.Host.Tests;

/// <summary>Whatever is public must keep working, and only the library is for other people's code.</summary>
public sealed class SurfaceTests
{
    [Theory]
    [InlineData("pad")]
    [InlineData("PadRealtime.IO")]
    [InlineData("PadRealtime.Design")]
    [InlineData("PadRealtime.Plugins")]
    public void OnlyTheLibraryHasPublicTypes(string assembly) =>
        Assert.Empty(Assembly.Load(assembly).GetExportedTypes());
}
