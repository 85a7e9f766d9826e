using PadRealtime.Design.Modal;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;

using Recording bell = Recording.Load(args[0]);
var player = new ModalPlayer { Model = ModalModel.Learn(bell), ["transpose"] = { Value = -12 } };
using var silence = AudioInput.Silence("bell", bell.Format, player.Seconds());
using var runner = new Runner(silence, player) { Sink = new AudioOutput(OutputFile.Create(args[1]), silence) };
runner.Run();
