using System.Runtime.InteropServices;

namespace PadRealtime.Tests.Shared;

/// <summary>The .NET that runs the tests.</summary>
internal static class Runtime
{
    /// <summary>For <c>DOTNET_ROOT</c>, by which a built program finds a .NET that is not in the usual place.</summary>
    public static string Root { get; } =
        Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));
}
