using System.Runtime.Versioning;
using PadRealtime.Engine;
using PadRealtime.IO.Files;

namespace PadRealtime.IO.Tests.Files;

/// <summary>Links, modes, FIFOs and devices.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class UnixFileTests : FileTest
{
    [Fact]
    public void ALinkIsFollowedAndItsTargetKeepsItsMode()
    {
        const UnixFileMode Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupWrite;
        Directory.CreateDirectory(PathOf("deep/er"));
        string target = Save([0], "deep/target");
        File.SetUnixFileMode(target, Mode);
        Directory.CreateSymbolicLink(PathOf("short"), "deep/er");
        File.CreateSymbolicLink(PathOf("deep/er/link"), "../target");

        Write(PathOf("short/link"));

        Assert.Equal([1], File.ReadAllBytes(target));
        Assert.Equal(Mode, File.GetUnixFileMode(target));
        Assert.Equal("../target", new FileInfo(PathOf("deep/er/link")).LinkTarget);
    }

    [Fact]
    public void ADanglingLinkGetsItsTargetAndALoopIsRefused()
    {
        File.CreateSymbolicLink(PathOf("link"), "target");
        File.CreateSymbolicLink(PathOf("loop"), "loop");

        Assert.True(OutputFile.IsSameFile(PathOf("link"), PathOf("target")));
        Write(PathOf("link"));
        Assert.Equal([1], File.ReadAllBytes(PathOf("target")));
        AssertRefused(PathOf("loop"), "loop", () => Write(PathOf("loop")));
    }

    [Fact]
    public void HardLinksAreOneFileAndTheNullDeviceIsNone()
    {
        Run("ln", Save([1], "a"), PathOf("b"));

        Assert.True(OutputFile.IsSameFile(PathOf("a"), PathOf("b")));
        Assert.True(FileNode.IsSpecial("/dev/null"));
        Assert.False(OutputFile.IsSameFile("/dev/null", "/dev/null"));
    }

    [Fact]
    public void AFileBehindADescriptorIsAddedToNotReplaced()
    {
        string path = Save([7]);
        using (var held = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
        {
            Write($"/dev/fd/{held.DangerousGetHandle()}");
        }

        Assert.Equal([7, 1], File.ReadAllBytes(path));
    }

    [Fact]
    public async Task AFifoCarriesEachWriteAtOnceAndReportsItsReaderLeaving()
    {
        string fifo = PathOf("fifo");
        Run("mkfifo", fifo);
        Task<float[]> reading = Task.Run(() =>
        {
            using IAudioSource source = AudioFile.Open(fifo, Warnings.Add);
            float[] block = new float[100];
            return block[..source.Read(block)];
        });

        using var writer = WavWriter.Create(fifo, new StreamFormat(8000, 1), SampleEncoding.Pcm16);
        writer.Write(Riff.Values);
        Assert.Equal(Riff.Values, await reading);

        // More than a pipe holds, in case a process that another test is starting still shares the reading end.
        Assert.Throws<OutputClosedException>(() => writer.Write(new float[1 << 20]));
        writer.Complete();
        Assert.True(FileNode.IsSpecial(fifo));
    }

    [Fact]
    public void APipesHeaderWaitsForTheFirstSamples()
    {
        using OutputFile output = OutputFile.Create("/dev/full");
        using var writer = WavWriter.Create(output, new StreamFormat(8000, 1), SampleEncoding.Pcm16);

        AssertRefused("/dev/full", "the disk is full", () => writer.Write(Riff.Values));
    }

    private static void Write(string path)
    {
        using var output = OutputFile.Create(path);
        output.Stream.Write([1]);
        output.Commit();
    }
}
