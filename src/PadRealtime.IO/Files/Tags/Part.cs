using System.Text;

namespace PadRealtime.IO.Files.Tags;

internal enum Container
{
    /// <summary>One that only FFmpeg writes.</summary>
    Other,
    Wav,
    Aiff,
    Flac,
    Mp3,
}

/// <summary>A named piece of text, under its name in a Vorbis comment.</summary>
internal sealed record Tag(string Name, string Value);

/// <summary>A chunk or a block, kept byte for byte for a file of the kind that it came from.</summary>
internal sealed record Part(Container Home, string Id, byte[] Body)
{
    /// <summary>Whether it is read as tags, and so can travel to any kind of file.</summary>
    public bool IsTags => IsId3 || ListType == "INFO" || (Home == Container.Aiff && ChunkTags.InAiff.ContainsKey(Id));

    public bool IsId3 => Id is "id3 " or "ID3 ";

    public string? ListType => Id == "LIST" && Body.Length >= 4 ? Encoding.ASCII.GetString(Body, 0, 4) : null;

    /// <summary>What messages call it.</summary>
    public string Noun => (ListType ?? Id) switch
    {
        "bext" => "the BWF description",
        "iXML" => "iXML",
        "guan" => "GUANO",
        "cue " or "adtl" or "plst" or "MARK" => "the cue points",
        "smpl" or "inst" or "INST" or "acid" or "basc" => "the loops",
        "CueSheet" => "the cue sheet",
        "id3 " or "ID3 " or "INFO" => "the tags",
        string other => $"the '{other.Trim()}' data",
    };
}
