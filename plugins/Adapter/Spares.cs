using PadRealtime.Engine;

namespace PadRealtime.Plugins.Adapter;

/// <summary>Everything that a prepared processor was built from, and that a reset cannot change.</summary>
/// <param name="Plugin">Its kind.</param>
/// <param name="Format">Its format.</param>
/// <param name="Parts">The model or the value of each control that is not live.</param>
internal sealed record Recipe(Plugin Plugin, StreamFormat Format, object?[] Parts)
{
    public bool Matches(Recipe other) =>
        (Plugin, Format) == (other.Plugin, other.Format) && Parts.SequenceEqual(other.Parts);
}

/// <summary>Processors that instances have finished with. Using them again leaves no buffers to collect.</summary>
internal static class Spares
{
    private const int Most = 48;

    private static readonly List<(Recipe Recipe, Processor Processor)> Kept = [];

    public static Processor? Take(Recipe recipe)
    {
        lock (Kept)
        {
            int index = Kept.FindLastIndex(spare => spare.Recipe.Matches(recipe));
            Processor? found = index < 0 ? null : Kept[index].Processor;
            Kept.RemoveRange(Math.Max(0, index), index < 0 ? 0 : 1);
            return found;
        }
    }

    /// <summary>Takes one that no thread will use again, unless it may have learnt something.</summary>
    public static void Give(ControlledProcessor finished)
    {
        if (finished is { Recipe: { } recipe, MayHaveLearnt: false })
        {
            lock (Kept)
            {
                Kept.RemoveRange(0, Kept.Count == Most ? 1 : 0);
                Kept.Add((recipe, finished.Inner));
            }
        }
    }
}
