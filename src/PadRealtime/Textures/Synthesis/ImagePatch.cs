using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Synthesis;

/// <summary>A <see cref="StereoImage"/> made ready to play at one rate.</summary>
internal sealed class ImagePatch
{
    private readonly Floats[] _own, _phases;
    private readonly float _ownEnvelope;

    public ImagePatch(StereoImage image, SynthesisLayout layout)
    {
        Image = image;
        double first = Erb.Number(TextureBands.Centres[0]), spacing = Erb.Number(TextureBands.Centres[1]) - first;
        Complex Between(int bin, Func<int, Complex> value)
        {
            double place = (Erb.Number(bin * layout.HertzPerBin) - first) / spacing;
            int below = Math.Clamp((int)place, 0, TextureBands.Count - 2);
            return value(below) + (Math.Clamp(place - below, 0, 1) * (value(below + 1) - value(below)));
        }

        Floats[] PerBin(Func<int, double> value) =>
            [.. Enumerable.Range(0, Groups(layout.Fft.Bins)).Select(group => Gather(group, layout.Fft.Bins, value))];
        _own = PerBin(bin => Math.Clamp(1 - Between(bin, band => image.Correlation[band]).Real, 0, 1));
        _phases = PerBin(bin => Between(bin, band => Complex.FromPolarCoordinates(1, image.Phase[band])).Phase);

        // Envelopes that differed more would pull the most coherent band apart. The lowest are coherent anywhere.
        _ownEnvelope = (1 - image.Correlation[4..].Max()) / 2;
    }

    public StereoImage Image { get; }

    /// <summary>See <see cref="ChannelRandom"/>.</summary>
    public float EnvelopeWidth(float width) => StereoImage.Widen(All(_ownEnvelope), width)[0];

    /// <summary>Draws one group of a frame's bins.</summary>
    public void Draw(ChannelRandom random, int group, float width, bool isMain, out Floats re, out Floats im)
    {
        random.Draw(group, Clamp(StereoImage.Widen(_own[group], width), 0, 1), out re, out im);
        if (!isMain)
        {
            (Floats sin, Floats cos) = Vector.SinCos(_phases[group] * StereoImage.Extent(width));
            (re, im) = (MulAdd(re, cos, -(im * sin)), MulAdd(re, sin, im * cos));
        }
    }
}

/// <summary>Where one channel's carriers stand against the other channels'.</summary>
/// <param name="Width">See <see cref="ChannelRandom"/>, or with an image <see cref="StereoImage.Widen"/>.</param>
/// <param name="Image">Null for a model that was learnt from one channel.</param>
/// <param name="IsMain">Whether this channel is the image's main one.</param>
internal readonly record struct Placement(float Width, ImagePatch? Image = null, bool IsMain = true);
