using System.Buffers.Binary;
using CsCheck;
using PadRealtime.IO.Files;

namespace PadRealtime.IO.Tests.Files;

public sealed class DamageTests : FileTest
{
    [Theory]
    [InlineData("-f wav")]
    [InlineData("-f aiff")]
    [InlineData("-f flac")]
    [InlineData("-f mp3")]
    [InlineData("-f mp3 -write_xing 0")]
    [InlineData("-f ogg -c:a libvorbis -page_duration 100000")]
    [InlineData("-f opus -page_duration 100000")]
    [InlineData("-f wav -c:a adpcm_ima_wav")]
    public void ATruncatedRecordingIsReadAsFarAsItGoesWithOneWarning(string options)
    {
        string path = Encode(options, 48_000, seconds: 1.5);
        byte[] file = File.ReadAllBytes(path);
        float[] whole = Read(path);

        string cut = Save(file[..(file.Length * 7 / 10)]);
        float[] part = Read(cut);

        Assert.InRange((double)part.Length / whole.Length, 0.4, 0.8);
        AssertClose(whole.AsSpan(0, part.Length - 4096), part.AsSpan(0, part.Length - 4096), tolerance: 0);
        Assert.StartsWith($"{cut}: the recording is cut short", Assert.Single(Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("-f flac")]
    [InlineData("-f mp3")]
    [InlineData("-f ogg -c:a libvorbis -page_duration 100000")]
    public void ReadingCarriesOnPastAHoleWithOneWarning(string options)
    {
        string path = Encode(options, seconds: 2);
        byte[] file = File.ReadAllBytes(path);
        int whole = Read(path).Length;
        file.AsSpan(file.Length / 2, 600).Clear();

        Assert.InRange((double)Read(Save(file)).Length / whole, 0.75, 1);
        Assert.Contains("damaged", Assert.Single(Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("-f wav -c:a pcm_s24le -rf64 always", 1000)]
    [InlineData("-f wav -c:a pcm_s16le", 1000)]
    [InlineData("-f aiff -c:a pcm_f32be", 1000)]
    [InlineData("-f mp3", 500)]
    [InlineData("-f flac", 300)]
    [InlineData("-f ogg -c:a libvorbis", 300)]
    public void AnyDamageEndsInSoundOrOneLine(string options, int cases)
    {
        byte[] original = File.ReadAllBytes(Encode(options, 8000, seconds: 0.3));
        byte[] extremes = [0, 0x7F, 0x80, 0xFF];
        Gen<int> place = Gen.OneOf(Gen.Int[0, 250], Gen.Int[0, original.Length - 1]);
        Gen<byte> value = Gen.OneOf(Gen.Byte, Gen.Int[0, 3].Select(i => extremes[i]));
        Gen<int> length = Gen.OneOf(Gen.Const(original.Length), Gen.Const(original.Length), place);
        int read = 0;

        Seeded.Sample(Gen.Select(Gen.Select(place, value).Array[1, 6], length, Gen.Bool), cases, damage =>
        {
            ((int Place, byte Value)[] edits, int kept, bool isPiped) = damage;
            byte[] file = [.. original];
            Array.ForEach(edits, edit => file[edit.Place] = edit.Value);
            RepairOggChecksums(original, file);
            Warnings.Clear();
            try
            {
                Assert.NotEmpty(isPiped
                    ? ReadPiped(file[..kept])
                    : Drain(AudioFile.Open(Save(file[..kept]), Warnings.Add, searchPath: "")));
                Assert.InRange(Warnings.Count, 0, 1);
                read++;
            }
            catch (PadException refusal)
            {
                Assert.DoesNotContain('\n', refusal.Message);

                // Only a codec library may fail without a reason: anything else is a parser running off its data.
                Assert.True(options.Contains("ogg") || !refusal.Message.Contains("too damaged"), refusal.ToString());
            }
        });

        Assert.InRange(read, 1, cases - 1);
    }

    [Fact]
    public void AnyInfoTagHasSaneTrims()
    {
        byte[] start = [0xFF, 0xFB, 0x90, 0x00, .. new byte[32], .. "Info"u8, 0, 0, 0];
        Seeded.Sample(Gen.Select(Gen.Byte, Gen.Int[0, 4], Gen.Byte.Array[0, 40]), 2000, (parts) =>
        {
            (byte flags, int words, byte[] rest) = parts;
            Mp3InfoTag tag = Mp3InfoTag.Parse([.. start, flags, .. new byte[4 * words], .. "LAME"u8, .. rest])!.Value;
            Assert.InRange(tag.Lead, 0, 4095 + 529);
            Assert.InRange(tag.Tail, 0, 4095 - 529);
        });
    }

    /// <summary>Otherwise the container would catch every fault, and the codec would meet none.</summary>
    private static void RepairOggChecksums(byte[] original, byte[] damaged)
    {
        var input = new ByteReader(new MemoryStream(original));
        while (original.AsSpan().StartsWith("OggS"u8) && OggPage.TryRead(input, out OggPage page))
        {
            Span<byte> bytes = damaged.AsSpan((int)input.Position - page.Length, page.Length);
            BinaryPrimitives.WriteUInt32LittleEndian(bytes[22..], OggPage.Checksum(bytes));
        }
    }
}
