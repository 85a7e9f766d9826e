namespace PadRealtime.Training.Speech;

/// <summary>
/// Recent noises, each of which serves a few scenes in a new colour. Making one costs more than learning from it, and
/// there are so many that the network cannot remember them. One thread may use it at a time.
/// </summary>
internal sealed class NoiseStock(Sounds sounds, int seed)
{
    private const double Renewal = 0.2;

    private readonly Studio _dice = new(seed, Corpus.Rate);
    private readonly (Nuisance Kind, Track? Track)[] _stock = new (Nuisance, Track?)[300];

    /// <summary>A setting gets the same noise until that is renewed.</summary>
    public (Nuisance Kind, Track Track) Take(Studio setting)
    {
        ref (Nuisance Kind, Track? Track) held = ref _stock[(int)setting.Between(0, _stock.Length)];
        if (held.Track is null || _dice.Chance(Renewal))
        {
            Nuisance kind = DrawKind();
            held = (kind, Make(kind));
        }

        return (held.Kind, held.Track.Copy());
    }

    private Nuisance DrawKind() => _dice.Pick(
        (Nuisance.Recorded, 24), (Nuisance.Clatter, 43), (Nuisance.Babble, 24), (Nuisance.Synthetic, 9));

    private Track Make(Nuisance kind)
    {
        var noises = new Noises(sounds, _dice);
        float[] sound = noises.Make(kind);
        double level = Mixer.Level(sound);
        for (int more = _dice.Pick((0, 45), (1, 45), (2, 10)); more > 0; more--)
        {
            Mixer.Add(sound, noises.Make(DrawKind()), level * Studio.Amplitude(_dice.Between(-25, 0)));
        }

        var track = new Track(sound);
        if (_dice.Chance(0.8))
        {
            track.Brighten(_dice.Between(0.2, 2.5));
        }

        if (_dice.Chance(kind == Nuisance.Babble ? 0.9 : 0.35))
        {
            track.Reverberate(_dice.Pick(sounds.Rooms), 0, 1);
        }

        return track;
    }
}
