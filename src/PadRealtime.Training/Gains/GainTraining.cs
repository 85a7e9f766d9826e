using System.Globalization;

namespace PadRealtime.Training.Gains;

/// <summary>Fits the gain rule to synthetic scenes, and writes its weights as C#.</summary>
internal static class GainTraining
{
    private const int Scenes = 2400, Epochs = 30;

    public static void Run(string path)
    {
        Console.WriteLine($"drawing {Scenes} scenes");
        Example[] examples =
        [
            .. Enumerable.Range(0, Scenes).AsParallel().AsOrdered()
                .SelectMany(seed => Examples.From(Scene.Draw(seed), seed)),
        ];
        var trainer = new Trainer();
        for (int epoch = 0; epoch < Epochs; epoch++)
        {
            double loss = trainer.Epoch(examples, epoch / (Epochs - 1.0));
            Console.WriteLine($"epoch {epoch + 1} of {Epochs}: loss {loss:F5}");
        }

        IEnumerable<string> rows = trainer.Weights
            .Select(weight => string.Create(CultureInfo.InvariantCulture, $"{weight:F5}f,"))
            .Chunk(8)
            .Select(row => $"        {string.Join(' ', row)}");
        File.WriteAllText(path, $$"""
            namespace PadRealtime.Denoising;

            /// <summary>
            /// The <see cref="GainRule"/>'s weights. The trainer writes this file.
            /// </summary>
            internal static class GainWeights
            {
                public static float[] Values { get; } =
                [
            {{string.Join('\n', rows)}}
                ];
            }

            """);
    }
}
