using PadRealtime.Training.Gains;
using PadRealtime.Training.Speech;

switch (args)
{
    case ["gains", string weights]:
        GainTraining.Run(weights);
        return 0;
    case ["speech", string corpus, string work, string count, .. string[] from]
        when int.TryParse(count, out int steps) && steps > 0 && from.Length <= 1:
        Model start = from is [string path] ? Import.Read(path) : new Model();
        new SpeechTraining(new Corpus(corpus, work), work, steps, start).Run();
        return 0;
    case ["validate", string corpus, string work]:
        new Validation(new Corpus(corpus, work).HeldOut).Print();
        return 0;
    default:
        Console.Error.WriteLine("""
            usage: gains WEIGHTS.cs
                   speech CORPUS WORK STEPS [WEIGHTS]
                   validate CORPUS WORK
            See docs/training.md.
            """);
        return 2;
}
