using PadRealtime.Engine;

namespace PadRealtime.Chains;

/// <summary>
/// Where a stage is in OSC's address space. Stages are counted within their kind, so adding a stage of another kind,
/// or one at the end, changes no address.
/// </summary>
public static class StageAddress
{
    /// <summary><c>/pad/gain</c> for the first gain, <c>/pad/gain/2</c> for the second.</summary>
    public static string Of(Processor stage, IEnumerable<Processor> stages) =>
        NumberOf(stage, stages) == 1 ? $"/pad/{stage.Id}" : Numbered(stage, stages);

    /// <summary>The address with its number, even for the first of a kind: <c>/pad/gain/1</c>.</summary>
    public static string Numbered(Processor stage, IEnumerable<Processor> stages) =>
        $"/pad/{stage.Id}/{NumberOf(stage, stages)}";

    private static int NumberOf(Processor stage, IEnumerable<Processor> stages) =>
        1 + stages.TakeWhile(other => other != stage).Count(other => other.Id == stage.Id);
}
