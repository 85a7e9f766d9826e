using System.CommandLine;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Host.Options;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary><c>--parameters</c>: what <c>demodulate</c> saved. An option on the command line wins over it.</summary>
internal sealed class ParametersOption()
    : InputFileOption("--parameters", "JSON", "Uses what demodulate --save-parameters learnt; other options win.")
{
    /// <summary>Sets a parameter, unless its option was given.</summary>
    public static void Offer(ParseResult line, Parameter parameter, string text)
    {
        if (!IsGiven(line, parameter))
        {
            parameter.Text = text;
        }
    }

    /// <summary>Reads the file, and sets the bands and the noise from it.</summary>
    public SavedParameters? Read(ParseResult line, Parameter bands, Parameter noiseRms)
    {
        if (line.GetValue(this) is not { } path)
        {
            return null;
        }

        SavedParameters saved = ModelFile.Load(path, "parameter file", SavedParameters.Parse);
        Offer(line, bands, $"{saved.Bands.Length}");
        Offer(line, noiseRms, $"{saved.NoiseRms}");
        return saved;
    }

    /// <summary>A tracker follows the level by itself, and has one time-scale for all of its bands.</summary>
    public void Configure(EnvelopeTracker tracker, ParseResult line, Screen screen)
    {
        Parameter timescale = tracker.Timescale;
        if (Read(line, tracker.Bands, tracker.NoiseRms) is { } saved && !IsGiven(line, timescale))
        {
            RefuseOtherKernel(line, saved, "the tracker");
            timescale.Value = Math.Clamp(saved.TimescaleMs, timescale.Minimum, timescale.Maximum);
            string limit = timescale.Value == saved.TimescaleMs ? "" : $", the nearest to {saved.TimescaleMs:0.##} ms";
            screen.Say($"{line.GetValue(this)}: tracking with a time-scale of {timescale.Value:0.##} ms{limit}");
        }
    }

    /// <summary>S-PAD's time constant is not the length-scale of the kernel that everything else has.</summary>
    public void RefuseOtherKernel(ParseResult line, SavedParameters saved, string user)
    {
        if ((saved.Method == "spad") != (user == "spad"))
        {
            throw new PadException($"{line.GetValue(this)}: the time-scale of {saved.Method} means something else to "
                + $"{user}; learn it with --method {(user == "spad" ? "spad" : "gppad1")}, or give --timescale");
        }
    }

    public static bool IsGiven(ParseResult line, Parameter parameter) => line.CommandResult.Command.Options
        .Any(option => option is ParameterOption { Given: not null } given && given.Parameter == parameter);
}
