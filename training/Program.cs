using System.Globalization;
using PadRealtime.Training;

const int Scenes = 2400, Epochs = 30;

if (args is not [string path])
{
    Console.Error.WriteLine("usage: dotnet run -c Release --project training -- WEIGHTS.cs");
    return 2;
}

Console.WriteLine($"drawing {Scenes} scenes");
Example[] examples =
    [.. Enumerable.Range(0, Scenes).AsParallel().AsOrdered().SelectMany(seed => Examples.From(Scene.Draw(seed), seed))];
var trainer = new Trainer();
for (int epoch = 0; epoch < Epochs; epoch++)
{
    Console.WriteLine($"epoch {epoch + 1} of {Epochs}: loss {trainer.Epoch(examples, epoch / (Epochs - 1.0)):F5}");
}

IEnumerable<string> rows = trainer.Weights
    .Select(weight => string.Create(CultureInfo.InvariantCulture, $"{weight:F5}f,"))
    .Chunk(8)
    .Select(row => $"        {string.Join(' ', row)}");
File.WriteAllText(path, $$"""
    namespace PadRealtime.Denoising;

    /// <summary>The <see cref="GainRule"/>'s weights. The project in <c>training/</c> writes this file.</summary>
    internal static class GainWeights
    {
        public static float[] Values { get; } =
        [
    {{string.Join('\n', rows)}}
        ];
    }

    """);
return 0;
