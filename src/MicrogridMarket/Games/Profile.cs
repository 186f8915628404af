using System.Collections.Immutable;

namespace MicrogridMarket.Games;

/// <summary>One choice for each player. Both are numbered from 0.</summary>
internal sealed record Profile(ImmutableArray<int> Choices)
{
    /// <summary>Every profile of a game.</summary>
    public static List<Profile> Every(int players, int choices)
    {
        List<Profile> all = [First(players)];
        for (var player = 0; player < players; player++)
        {
            all = [.. all.SelectMany(profile => profile.AllChoicesOf(player, choices))];
        }

        return all;
    }

    /// <summary>Everyone takes the first choice.</summary>
    public static Profile First(int players) => new([.. new int[players]]);

    public Profile With(int player, int choice) => new(Choices.SetItem(player, choice));

    /// <summary>The profiles that one player can bring about alone, by its choice. This one is among them.</summary>
    public List<Profile> AllChoicesOf(int player, int choices) =>
        [.. Enumerable.Range(0, choices).Select(choice => With(player, choice))];

    public bool Equals(Profile? other) => other is not null && Choices.SequenceEqual(other.Choices);

    public override int GetHashCode() => Choices.Aggregate(0, HashCode.Combine);

    public override string ToString() => string.Join(' ', Choices);
}
