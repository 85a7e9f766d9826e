using System.CommandLine;
using PadRealtime.Chains;
using PadRealtime.Chains.Setups;
using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.Host.Commands.Denoising;
using PadRealtime.Host.Commands.Textures;
using PadRealtime.Host.Options;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Running;
using PadRealtime.Storage;
using PadRealtime.Textures;

namespace PadRealtime.Host.Commands.Running;

/// <summary>The options that fill a chain's slots. Each file goes to every stage that declares its kind.</summary>
internal sealed class ModelOptions(PadCommand command)
{
    private readonly ProfileOption _profile = command.Declare(new ProfileOption());

    private readonly TextureOption _texture =
        command.Declare(new TextureOption("--texture", "The texture of each stage that takes one."));

    private readonly TextureOption _morph =
        command.Declare(new TextureOption("--morph", "A second texture, for a texture stage's amount to morph to."));

    private readonly FilesOption _files = command.Declare(new FilesOption
    {
        HelpName = "MODEL",
        Arity = ArgumentArity.OneOrMore,
        Description = "A model for the stages that play its kind; repeat it for other kinds, or for one to morph to.",
        CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
    });

    public Option[] All => [_profile, _texture, _morph, _files];

    public string? ProfileFile(ParseResult line) => line.GetValue(_profile);

    /// <summary>
    /// Reads the files, and refuses a stage without its model or a model without a stage. Returns what fills the slots
    /// of such a chain for an input.
    /// </summary>
    public Action<Chain, AudioInput> Read(Chain chain, ParseResult line, Screen screen)
    {
        foreach (Option option in All[..^1].Where(option => line.GetResult(option) is not null))
        {
            IEnumerable<string> takers = Catalogue.Slots.Where(each => OptionFor(each.Slot) == option)
                .Select(each => each.Processor);
            UsageException.ThrowIf(
                !chain.Stages.Any(stage => takers.Contains(stage.Id)),
                $"{option.Name} needs a {string.Join(" or ", takers)} stage in the chain");
        }

        ILookup<ModelKind, object> files = (line.GetValue(_files) ?? [])
            .Select(path => ModelFile.Load(path, "model", Parse)).ToLookup(file => file.Kind, file => file.Model);
        Check(chain, files, line);
        Func<AudioInput, NoiseProfile?> profileFor =
            _profile.Read(line, screen, chain.Stages.Any(stage => stage is Denoiser { Unlinked.IsOn: true }));
        (TextureModel? texture, TextureModel? target) = (_texture.Read(line), _morph.Read(line));
        return (own, input) =>
        {
            NoiseProfile? profile = profileFor(input);
            foreach (ModelSlot slot in own.Stages.SelectMany(stage => stage.Slots))
            {
                Option? option = OptionFor(slot);
                object? model = option == _profile ? profile
                    : option == _texture ? texture
                    : option == _morph ? target
                    : FileFor(slot, files);
                if (model is not null)
                {
                    slot.Fill(model);
                }
            }
        };
    }

    /// <summary>The first file of a kind is the main model, and the second is the one that a parameter needs.</summary>
    private static object? FileFor(ModelSlot slot, ILookup<ModelKind, object> files) =>
        slot.Enables is not null ? files[slot.Kind].ElementAtOrDefault(1)
        : slot.Id == "model" ? files[slot.Kind].FirstOrDefault()
        : null;

    private Option? OptionFor(ModelSlot slot) =>
        slot.Kind == NoiseProfile.Kind ? _profile
        : slot.Kind == TextureModel.Kind ? (slot.Enables is null ? _texture : _morph)
        : slot.Id == "model" || slot.Enables is not null ? _files
        : null;

    private void Check(Chain chain, ILookup<ModelKind, object> files, ParseResult line)
    {
        foreach (IGrouping<ModelKind, object> given in files)
        {
            string taker = Catalogue.Slots.First(each => each.Slot.Kind == given.Key).Processor;
            int room = chain.Stages.Max(
                stage => stage.Slots.Count(slot => slot.Kind == given.Key && OptionFor(slot) == _files));
            UsageException.ThrowIf(room == 0, $"--model: the chain has no {taker} stage to play the {taker} model");
            UsageException.ThrowIf(
                given.Count() > room,
                $"--model: {given.Count()} {taker} models are given, and the stage takes at most {room}");
        }

        foreach (Processor stage in chain.Stages)
        {
            foreach (ModelSlot slot in stage.Slots.Where(slot => OptionFor(slot) is not null))
            {
                Option option = OptionFor(slot)!;
                bool isEmpty = option == _files ? FileFor(slot, files) is null : line.GetResult(option) is null;
                UsageException.ThrowIf(
                    isEmpty && slot.IsRequired,
                    $"the {stage.Id} stage needs {option.Name}, with a file from `pad {stage.Id} learn`");
                string needed = option == _files ? $"a second {option.Name}" : option.Name;
                UsageException.ThrowIf(
                    isEmpty && slot.Enables is { IsOn: true },
                    $"a {stage.Id} stage's {slot.Enables?.Id} needs {needed}");
            }
        }
    }

    private (ModelKind Kind, object Model) Parse(string json)
    {
        string format = JsonField.FormatOf(json);
        ModelSlot[] slots = [.. Catalogue.Slots.Select(each => each.Slot).Where(slot => OptionFor(slot) is not null)];
        IEnumerable<string> formats =
            slots.Where(slot => OptionFor(slot) == _files).Select(slot => $"\"{slot.Kind.Format}\"").Distinct();
        return Array.Find(slots, slot => slot.Kind.Format == format) switch
        {
            { } slot when OptionFor(slot) == _files => (slot.Kind, slot.Kind.Parse(json)),
            { } slot => throw new FormatException($"it is a {slot.Kind.Name}, which goes with {OptionFor(slot)!.Name}"),
            null => throw new FormatException(format == SetupJson.Format
                ? "it is a set-up, which goes with --setup"
                : $"format must be {string.Join(" or ", formats)}"),
        };
    }

    private sealed class FilesOption() : Option<string[]>("--model"), INamesInputs;
}
