using NAudio.Wave;
using NAudio.Wave.SampleProviders;
using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.NAudio;
using PadRealtime.Textures;

using var file = new WaveFileReader(args[0]);
ISampleProvider clean = file.ToSampleProvider().Through(new Denoiser());
ISampleProvider rain = new TextureGenerator { Level = { Value = -12 } }
    .ToSampleProvider(new StreamFormat(file.WaveFormat.SampleRate, file.WaveFormat.Channels));
WaveFileWriter.CreateWaveFile16(args[1], new MixingSampleProvider([clean, rain.Take(file.TotalTime)]));
