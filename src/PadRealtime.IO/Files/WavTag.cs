namespace PadRealtime.IO.Files;

/// <summary>The <c>wFormatTag</c> values of a WAV file's <c>fmt</c> chunk (RFC 2361).</summary>
internal enum WavTag : ushort
{
    Pcm = 0x0001,
    MicrosoftAdpcm = 0x0002,
    Float = 0x0003,
    ALaw = 0x0006,
    MuLaw = 0x0007,
    ImaAdpcm = 0x0011,
    Gsm = 0x0031,
    Mp3 = 0x0055,

    /// <summary>The real tag is the first two bytes of a GUID later in the chunk.</summary>
    Extensible = 0xFFFE,
}
