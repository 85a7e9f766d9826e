using System.CommandLine;
using PadRealtime.Chains.Setups;
using PadRealtime.Engine;
using PadRealtime.Host.Commands.Demo;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Commands.Running;

/// <summary><c>--setup</c>: a chain with its models, as the studio saves it.</summary>
internal sealed class SetupOption() : InputFileOption(
    "--setup", "FILE", "A set-up from `pad studio`, in place of --chain. Without IN, its preset plays, in stereo.")
{
    public static Setup Load(string path, Screen screen)
    {
        Setup setup = ModelFile.Load(path, "set-up", SetupJson.Read, SetupJson.MostCharacters);
        screen.WarnAbout(path, setup.Remarks);
        return setup;
    }

    /// <summary>The set-up's own input. Only the command line can name a microphone or a file.</summary>
    public static AudioInput OwnInput(Setup setup, StreamFormat format, StreamSettings settings, string? output)
    {
        UsageException.ThrowIf(
            setup.Input.Kind is InputKind.Microphone or InputKind.File,
            $"IN is missing; the set-up was made with a {setup.Input.Word}");
        bool isHeard =
            output is not null && (DeviceName.IsSpeaker(output, out _) || OutputFile.IsStandardOutput(output));
        UsageException.ThrowIf(
            settings is { Seconds: null, Paced: false } && !isHeard, "the set-up's input is endless; give --seconds");
        return new AudioInput(new PresetSound(setup.Input, format, settings.Seconds));
    }

    /// <summary>Reads a set-up in which every stage can play, and refuses the options that it replaces.</summary>
    public Setup? Read(ParseResult line, Screen screen, Option[] replaces)
    {
        if (line.GetValue(this) is not { } path)
        {
            return null;
        }

        if (Array.Find(replaces, option => line.GetResult(option) is not null) is { } given)
        {
            throw new UsageException($"{given.Name} cannot go with --setup, which holds its own stages and models");
        }

        Setup setup = Load(path, screen);
        return setup.Problem is { } problem ? throw new PadException($"{path}: its {problem}") : setup;
    }
}
