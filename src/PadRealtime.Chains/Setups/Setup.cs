using PadRealtime.Engine;

namespace PadRealtime.Chains.Setups;

/// <summary>A chain with all of its settings and models, and what was played into it.</summary>
public sealed record Setup(InputChoice Input, IReadOnlyList<StageSetup> Stages)
{
    /// <summary>A line on each field of its text that is given twice or has no meaning.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    /// <summary>Names a stage that lacks a model which it needs; null when every stage can play.</summary>
    public string? Problem => Stages.SelectMany(
        stage => stage.Slots.Where(slot => slot.IsRequired && !stage.Models.ContainsKey(slot.Id)),
        (stage, empty) => $"{stage.Processor} stage has no {empty.Noun}").FirstOrDefault();

    public Chain Build() => new(Stages.Select(stage => stage.Build()));
}

public enum InputKind
{
    Silence,
    Preset,
    Microphone,
    File,
}

/// <summary>What a chain listens to. A file's name is only shown, and never opened.</summary>
/// <param name="Kind">The kind of input.</param>
/// <param name="Name">Which one; empty for the default microphone.</param>
public sealed record InputChoice(InputKind Kind, string Name = "")
{
    /// <summary>The kind as it is stored.</summary>
    public string Word => Kind.ToString().ToLowerInvariant();

    /// <exception cref="FormatException">There is no such kind.</exception>
    public static InputChoice Parse(string word, string name)
    {
        InputChoice[] choices = [.. Enum.GetValues<InputKind>().Select(kind => new InputChoice(kind, name))];
        return Array.Find(choices, choice => choice.Word == word) ?? throw new FormatException(
            $"an input's kind is {string.Join(" or ", choices.Select(choice => choice.Word))}, not '{word}'");
    }
}
