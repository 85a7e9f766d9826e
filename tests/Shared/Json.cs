using System.Text.Json.Nodes;

namespace PadRealtime.Tests.Shared;

internal static class Json
{
    /// <summary>A document without its layout.</summary>
    public static string Plain(string document) => JsonNode.Parse(document)!.ToJsonString();
}
