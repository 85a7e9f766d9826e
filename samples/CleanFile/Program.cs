using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.IO.Running;
using PadRealtime.Repair;

var chain = new Chain(new Repairer(), new Denoiser { Keep = { Text = "speech" } });
Runner.ProcessFile(args[0], chain, args[1], new OutputOptions { Loudness = -16, Warn = Console.Error.WriteLine });
