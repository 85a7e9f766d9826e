using System.Text.RegularExpressions;

namespace PadRealtime.Training.Speech;

/// <summary>One part of a <see cref="Corpus"/>, sorted by the role that each recording can play.</summary>
internal sealed partial class Sounds
{
    private static readonly string[] AtHome =
    [
        "typing|mouse-|click",
        "dog",
        "door|knock|thump|thud|slam|wood|footstep|chair",
        "dish|glass|cup|plate|pot|pan|bowl|keyring|key_|coin|chain_|metal|lid",
        "dog|paper|bag|clap|crying|can.open|crinkle|cough|plastic",
    ];

    public Sounds(Clip[] clips)
    {
        Clip[] In(string folder) =>
            [.. clips.Where(clip => clip.Name.StartsWith(folder + "/", StringComparison.Ordinal))];
        static string Kind(Clip clip) => Numbered().Replace(clip.Name, "");

        Talkers = new Shelf("speech", In("speech").GroupBy(clip => Corpus.Origin(clip.Name)));
        Singers = new Shelf("singing", In("music").Where(clip => Singing().IsMatch(clip.Name)).GroupBy(Kind));
        Clip[] noises =
        [
            .. In("noise").Concat(In("wildlife")).Concat(In("music")).Where(clip => !LikeAVoice().IsMatch(clip.Name)),
        ];
        Noises = new Shelf("noise", noises.GroupBy(Kind));
        Clatter =
        [
            .. AtHome.Select(
                words => Array.FindAll(noises, clip => Regex.IsMatch(clip.Name, words, RegexOptions.IgnoreCase)))
                .Select(found => found.Length == 0 ? Noises : new Shelf("noise", found.GroupBy(Kind))),
        ];
        Rooms = [.. In("rooms").Select(Track.Room)];
        if (Rooms.Length == 0)
        {
            throw new InvalidDataException("the corpus has too few rooms to hold some out");
        }
    }

    public Shelf Talkers { get; }

    public Shelf Singers { get; }

    public Shelf Noises { get; }

    /// <summary>The noises that interrupt calls most often, a shelf for each sort.</summary>
    public Shelf[] Clatter { get; }

    public Track[] Rooms { get; }

    [GeneratedRegex(@"[-_.]?\d[^/]*$")]
    private static partial Regex Numbered();

    [GeneratedRegex("singer|voice|voca")]
    private static partial Regex Singing();

    /// <summary>Learning to remove these would teach the network to eat songs, whispers and laughter.</summary>
    [GeneratedRegex("singer|voice|voca|music/(sax|flute|cello|tuba)|breathing|hyena")]
    private static partial Regex LikeAVoice();
}

/// <summary>Groups of recordings. A long group is drawn more often than a short one, but not in proportion.</summary>
internal sealed class Shelf
{
    private readonly double[] _upTo;

    public Shelf(string role, IEnumerable<IEnumerable<Clip>> groups)
    {
        Groups = [.. groups.Select(group => group.ToArray())];
        double total = 0;
        _upTo = [.. Groups.Select(group => total += Math.Pow(group.Sum(clip => clip.Seconds), 0.6))];
        if (Groups.Length == 0)
        {
            throw new InvalidDataException($"the corpus has too little {role} to hold some out");
        }
    }

    public Clip[][] Groups { get; }

    public Clip[] Draw(Studio dice)
    {
        int found = Array.BinarySearch(_upTo, dice.Between(0, _upTo[^1]));
        return Groups[found < 0 ? ~found : found];
    }
}
