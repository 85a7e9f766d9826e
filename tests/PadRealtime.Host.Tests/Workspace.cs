using System.Globalization;
using System.Security.Cryptography;
using PadRealtime.Engine;
using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Tests;

/// <summary>A scratch folder to run <c>pad</c> in. It holds <c>in.wav</c>, a second of <see cref="Steps"/>.</summary>
internal sealed class Workspace : IDisposable
{
    public const int SampleRate = 16_000;
    public const float Quiet = 0.01f, Loud = 0.1f;

    private readonly string _folder = Directory.CreateTempSubdirectory("pad-host").FullName;

    public Workspace() => WriteWav("in.wav", Steps(SampleRate));

    public IEnumerable<string> FileNames => Directory.GetFiles(_folder).Select(path => Path.GetFileName(path)).Order();

    public string this[string name] => Path.Combine(_folder, name);

    /// <summary>White noise whose RMS is <see cref="Quiet"/> and <see cref="Loud"/> by turns.</summary>
    public static float[] Steps(int samples, int samplesPerStep = SampleRate / 2)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, samples).Select(n =>
            (n / samplesPerStep % 2 == 0 ? Quiet : Loud) * MathF.Sqrt(12) * (random.NextSingle() - 0.5f))];
    }

    /// <summary>The numbers under a CSV header.</summary>
    public static double[][] Rows(string csv) => [.. csv.Split('\n')[1..^1]
        .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];

    public PadProcess Start(string commandLine, IEnumerable<KeyValuePair<string, string>>? environment = null) =>
        new(_folder, commandLine, environment, script: null);

    public Outcome RunFromShell(string script, string commandLine)
    {
        using var pad = new PadProcess(_folder, commandLine, environment: null, script);
        return pad.Finish();
    }

    public Outcome Run(string commandLine, byte[]? input = null, Dictionary<string, string>? environment = null)
    {
        using PadProcess pad = Start(commandLine, environment);
        var writer = new Thread(() =>
        {
            pad.Input.Write(input);
            pad.Input.Close();
        });
        writer.Start();
        Outcome outcome = pad.Finish();
        writer.Join();
        return outcome;
    }

    /// <summary>Runs a command that must fail with a message that gives the cause, and change no file.</summary>
    public Outcome AssertRefused(string commandLine, int exitCode, string cause)
    {
        static string Hash(string path) =>
            File.Exists(path) ? Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path))) : "a folder";
        (string, string)[] Contents() =>
            [.. Directory.GetFileSystemEntries(_folder).Order().Select(path => (path, Hash(path)))];
        (string, string)[] before = Contents();

        Outcome outcome = Run(commandLine);

        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.Equal(before, Contents());
        return outcome;
    }

    /// <summary>The sound that a command writes with <c>-o</c>.</summary>
    public float[] Play(string commandLine)
    {
        Run($"{commandLine} -o out.wav").Succeeded();
        return ReadWav("out.wav").Samples;
    }

    public string ReadText(string name) => File.ReadAllText(this[name]);

    public void WriteWav(
        string name, float[] samples, int channels = 1, SampleEncoding encoding = SampleEncoding.Float32)
    {
        using var wav = WavWriter.Create(this[name], new StreamFormat(SampleRate, channels), encoding);
        wav.Write(samples);
        wav.Complete();
    }

    /// <summary>Fails on a file that is truncated or otherwise damaged.</summary>
    public (float[] Samples, StreamFormat Format, SampleEncoding Encoding) ReadWav(string name)
    {
        using IAudioSource source = AudioFile.Open(this[name], Assert.Fail);
        List<float> samples = [];
        float[] piece = new float[1024 * source.Format.Channels];
        while (source.Read(piece) is > 0 and int frames)
        {
            samples.AddRange(piece.AsSpan(0, frames * source.Format.Channels));
        }

        return ([.. samples], source.Format, source.Encoding);
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);
}
