using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace PadRealtime.Host.Tests;

/// <summary>FFmpeg in a workspace, to make files and to say what they hold.</summary>
internal static class Media
{
    public static byte[] Ffmpeg(this Workspace work, string arguments) =>
        Run(work, "ffmpeg", $"-nostdin -v error -y {arguments}");

    public static string Probe(this Workspace work, string name, string entries) =>
        Encoding.UTF8.GetString(Run(work, "ffprobe", $"-v error -show_entries {entries} -of csv=p=0 {name}")).Trim();

    /// <summary>In mono at the workspace's rate, with silence wherever the file's clock has no sound.</summary>
    public static float[] Decode(this Workspace work, string name, int track = 0) => MemoryMarshal.Cast<byte, float>(
        work.Ffmpeg($"-i {name} -map 0:a:{track} -af aresample={Workspace.SampleRate}:async=1:min_hard_comp=0.01"
            + ":first_pts=0 -ac 1 -f f32le -")).ToArray();

    /// <summary>A stream's packets, as they are stored.</summary>
    public static byte[] Packets(this Workspace work, string name, string stream) =>
        work.Ffmpeg($"-i {name} -map 0:{stream} -c copy -f data -");

    /// <summary>How many samples later the second is than the first.</summary>
    public static int Lag(float[] first, float[] second) => Enumerable.Range(-1500, 3001).MaxBy(lag =>
    {
        double sum = 0;
        for (int i = Math.Max(0, -lag); i < Math.Min(first.Length, second.Length - lag); i += 3)
        {
            sum += first[i] * second[i + lag];
        }

        return sum;
    });

    private static byte[] Run(Workspace work, string program, string arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = work["."],
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        using var output = new MemoryStream();
        process.StandardOutput.BaseStream.CopyTo(output);
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program} failed: {errors.Result}");
        return output.ToArray();
    }
}
