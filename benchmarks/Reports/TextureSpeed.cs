using PadRealtime.Textures;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>The generator's and the resynthesiser's speed on one core.</summary>
internal static class TextureSpeed
{
    public static void Print()
    {
        const int Length = 30 * Timing.Rate;
        float[] sound = Envelope(Length, 1000, seed: 1).Times(White(Length, seed: 2));
        var morph = new TextureGenerator { MorphTarget = TextureModel.Preset("stream"), Morph = { Value = 0.5 } };
        Table.Start("One core, 48 kHz, blocks of 64 frames", ["Processor", .. Timing.BlockColumns]);
        Table.Row(["`rain`, mono", .. Timing.InBlocks(new TextureGenerator(), sound)]);
        Table.Row(["`rain`, stereo", .. Timing.InBlocks(new TextureGenerator(), sound, channels: 2)]);
        Table.Row(["a morph, mono", .. Timing.InBlocks(morph, sound)]);
        Table.Row(["`resynth`, mono", .. Timing.InBlocks(new Resynthesiser(), sound)]);
        Table.Row(
            ["`resynth texture=wind`, mono", .. Timing.InBlocks(new Resynthesiser().With("texture=wind"), sound)]);
        float[] stopping = [.. sound[..4800], .. new float[Length]];
        Table.Row(["`resynth`, after the input stops", .. Timing.InBlocks(new Resynthesiser(), stopping)]);
    }
}
