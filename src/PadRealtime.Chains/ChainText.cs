using PadRealtime.Engine;

namespace PadRealtime.Chains;

/// <summary>Reads a chain written as <c>gain level=-6 | track bands=8</c>.</summary>
public static class ChainText
{
    public const int MaxStages = 16;

    /// <exception cref="FormatException">The message names the stage, the word and the valid choices.</exception>
    public static Chain Parse(string text)
    {
        string[] stages = text.Split('|');
        return stages.Length <= MaxStages
            ? new Chain(stages.Select((stage, index) => ParseStage(stage, $"stage {index + 1}")))
            : throw new FormatException($"{stages.Length} stages is more than the limit of {MaxStages}");
    }

    /// <summary>Applies settings written as NAME=VALUE, and returns the parameters that they set.</summary>
    /// <exception cref="FormatException">The message starts with <paramref name="place"/>.</exception>
    public static IReadOnlySet<Parameter> Configure(Processor processor, string[] settings, string place)
    {
        HashSet<Parameter> alreadySet = [];
        foreach (string setting in settings)
        {
            Apply(setting, processor, alreadySet, place);
        }

        return alreadySet;
    }

    public static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static Processor ParseStage(string text, string stage)
    {
        if (Words(text) is not [string id, .. string[] settings])
        {
            throw new FormatException($"{stage} is empty; {Catalogue.Choices}");
        }

        Processor processor;
        try
        {
            processor = Catalogue.Create(id);
        }
        catch (FormatException error)
        {
            throw new FormatException($"{stage}: {error.Message}", error);
        }

        Configure(processor, settings, $"{stage} ({id})");
        return processor;
    }

    private static void Apply(string setting, Processor processor, HashSet<Parameter> alreadySet, string stage)
    {
        string choices = $"the parameters are {string.Join(", ", processor.Parameters.Select(each => each.Id))}";
        if (setting.Split('=', 2) is not [string id, string text])
        {
            throw new FormatException($"{stage}: '{setting}' is not NAME=VALUE; {choices}");
        }

        Parameter parameter = processor.Parameters.FirstOrDefault(each => each.Id == id)
            ?? throw new FormatException($"{stage}: there is no parameter '{id}'; {choices}");
        if (!alreadySet.Add(parameter))
        {
            throw new FormatException($"{stage}: {id} is set twice");
        }

        parameter.Value = parameter.TryParse(text, out double value)
            ? value
            : throw new FormatException($"{stage}: {id} takes {parameter.Range}, not '{text}'");
    }
}
