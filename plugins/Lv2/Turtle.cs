using System.Globalization;
using PadRealtime.Engine;
using PadRealtime.Plugins.Adapter;

namespace PadRealtime.Plugins.Lv2;

/// <summary>The LV2 bundle's descriptions of the plugins.</summary>
public static class Turtle
{
    public const string PluginsFile = "padrealtime.ttl";

    /// <summary>
    /// The folder in the bundle with copies of the user's models. Hosts take the list from the Turtle, so it must be
    /// the one that the Turtle was written from.
    /// </summary>
    public const string TextureCopies = "textures";

    private const string Prefixes = """
        @prefix atom: <http://lv2plug.in/ns/ext/atom#> .
        @prefix doap: <http://usefulinc.com/ns/doap#> .
        @prefix foaf: <http://xmlns.com/foaf/0.1/> .
        @prefix lv2: <http://lv2plug.in/ns/lv2core#> .
        @prefix midi: <http://lv2plug.in/ns/ext/midi#> .
        @prefix pprops: <http://lv2plug.in/ns/ext/port-props#> .
        @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
        @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        @prefix state: <http://lv2plug.in/ns/ext/state#> .
        @prefix units: <http://lv2plug.in/ns/extensions/units#> .
        @prefix urid: <http://lv2plug.in/ns/ext/urid#> .

        """;

    /// <summary>Hosts show the maintainer as the author. Only a project may have one.</summary>
    private const string Project = $"""

        <urn:padrealtime> a doap:Project ;
            doap:name "{Suite.Vendor}" ;
            doap:maintainer [ a foaf:Person ; foaf:name "{Suite.Vendor}" ] .

        """;

    public static string Manifest(string binary) => Prefixes + string.Concat(Suite.Plugins.Select(plugin => $"""

        <{Lv2Plugin.UriOf(plugin)}> a lv2:Plugin ;
            lv2:binary <{binary}> ;
            rdfs:seeAlso <{PluginsFile}> .

        """));

    public static string Plugins(TextureFolder folder) =>
        Prefixes + Project + string.Concat(Suite.Plugins.Select(plugin => Describe(plugin, folder)));

    internal static string SymbolOf(Port port) => port.Control.Id.Replace('-', '_');

    private static string Describe(Plugin plugin, TextureFolder folder)
    {
        // Hosts take an odd or zero minor version for an unstable one, and prefer the highest that they find.
        var version = Version.Parse(Suite.Version);
        IEnumerable<string> ports = Lv2Plugin.PortsOf(plugin, plugin.Controls(folder))
            .Select((port, index) => $"[\n        {string.Join(" ;\n        ", Describe(port, index))}\n    ]");
        return $"""

            <{Lv2Plugin.UriOf(plugin)}> a lv2:Plugin , lv2:{plugin.Category.Lv2} ;
                doap:name {Quote(plugin.Name)} ;
                doap:license <http://opensource.org/licenses/MIT> ;
                lv2:project <urn:padrealtime> ;
                rdfs:comment {Quote(plugin.Description)} ;
                lv2:minorVersion {2 * ((100 * version.Major) + version.Minor)} ;
                lv2:microVersion {2 * version.Build} ;
                lv2:optionalFeature urid:map ;
                lv2:extensionData state:interface ;
                lv2:port {string.Join(" , ", ports)} .

            """;
    }

    private static string[] Describe(Port port, int index)
    {
        Parameter declared = port.Control.Declaration;
        bool isControl = !port.IsAudio && port.Role != PortRole.MidiOut;
        string kind = isControl ? "lv2:ControlPort" : port.IsAudio ? "lv2:AudioPort" : "atom:AtomPort";
        string[] identity =
        [
            $"a lv2:{(port.IsOutput ? "Output" : "Input")}Port , {kind}",
            $"lv2:index {index}",
            $"lv2:symbol {Quote(SymbolOf(port))}",
            $"lv2:name {Quote(declared.Name)}",
        ];
        return !isControl ? [.. identity, .. Meaning(port)] :
        [
            .. identity,
            .. When(declared.Description.Length > 0, $"rdfs:comment {Quote(declared.Description)}"),
            $"lv2:default {Number(declared.Default)}",
            $"lv2:minimum {Number(port.Control.Minimum)}",
            $"lv2:maximum {Number(port.Control.Maximum)}",
            .. When(declared.Unit.Length > 0, $"units:unit {Unit(declared.Unit)}"),
            .. Meaning(port),
            .. declared.IsSwitch ? [] : declared.Keywords.Select(
                keyword => $"lv2:scalePoint [ rdfs:label {Quote(keyword.Word)} ; rdf:value {Number(keyword.Value)} ]"),
        ];
    }

    private static string[] Meaning(Port port) => port.Role switch
    {
        PortRole.SideChain => ["lv2:portProperty lv2:isSideChain , lv2:connectionOptional"],
        PortRole.MidiOut =>
        [
            "atom:bufferType atom:Sequence", "atom:supports midi:MidiEvent", "lv2:portProperty lv2:connectionOptional",
        ],
        PortRole.Latency => ["lv2:designation lv2:latency", "lv2:portProperty lv2:reportsLatency , lv2:integer"],
        PortRole.Enabled => ["lv2:designation lv2:enabled", "lv2:portProperty lv2:toggled"],
        PortRole.FreeWheeling => ["lv2:designation lv2:freeWheeling", "lv2:portProperty lv2:toggled , pprops:notOnGUI"],
        PortRole.Control when port.Control.Declaration is var declared =>
        [
            .. When(declared.IsSwitch, "lv2:portProperty lv2:toggled"),
            .. When(declared.IsInteger, "lv2:portProperty lv2:integer"),
            .. When(declared.IsChoice && !declared.IsSwitch, "lv2:portProperty lv2:enumeration"),
            .. When(port.Control.IsLogarithmic, "lv2:portProperty pprops:logarithmic"),
            .. When(!declared.IsLive, "lv2:portProperty pprops:notAutomatic"),
        ],
        _ => [],
    };

    private static string[] When(bool condition, string statement) => condition ? [statement] : [];

    private static string Unit(string unit) => unit is "dB" or "ms" or "s" or "Hz"
        ? $"units:{unit.ToLowerInvariant()}"
        : $"[ a units:Unit ; rdfs:label {Quote(unit)} ; units:symbol {Quote(unit)} ; "
            + $"units:render {Quote($"%f {unit}")} ]";

    private static string Number(double value) => value.ToString("0.0#########", CultureInfo.InvariantCulture);

    /// <summary>A user's file name may hold anything.</summary>
    private static string Quote(string text) => $"\"{string.Concat(
        text.Select(letter => letter is '"' or '\\' or < ' ' ? $"\\u{(int)letter:X4}" : letter.ToString()))}\"";
}
