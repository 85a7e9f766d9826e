using PadRealtime.Envelopes;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Running;

var tracker = new EnvelopeTracker { Rate = { Value = 10 } };
using var input = new AudioInput(Microphone.Find());
using var runner = new Runner(input, tracker, new RunOptions { Seconds = 3 });
Task printing = Print();
runner.Run();
await printing;

async Task Print()
{
    await foreach (EnvelopePoint[] row in tracker.ReadRowsAsync())
    {
        Console.WriteLine($"{row[0].Time:0.0} s  {row[0].Envelope:0.0000}");
    }
}
