namespace MicrogridMarket.Games;

/// <summary>Where a search for an equilibrium ended.</summary>
/// <param name="Profile">An equilibrium of the payoffs that it was given, or else the choices of least regret.</param>
/// <param name="HasCycled">Whether best responses came back to where they had been.</param>
/// <param name="HasPureEquilibrium">It is null if none was found, but not every profile was tried.</param>
internal sealed record SearchResult(Profile Profile, bool HasCycled, bool? HasPureEquilibrium);

/// <summary>
/// Lets the players take their best responses in turn, until none gains by changing alone: eq. (X12).
/// </summary>
/// <param name="players">How many.</param>
/// <param name="choices">How many each has.</param>
/// <param name="payoffsOf">Gives the mean payoffs of some profiles, by profile and then by player.</param>
internal sealed class BestResponseSearch(int players, int choices, Func<List<Profile>, Task<double[][]>> payoffsOf)
{
    /// <summary>After a cycle, a game with up to this many profiles is searched in full.</summary>
    public const int MaxProfilesInFull = 256;

    // A search that has neither settled nor come back after this many rounds counts as a cycle.
    private const int MaxRounds = 50;

    private readonly Dictionary<Profile, double[]> payoffs = [];

    /// <summary>It is told a stage's name, how much of it is done, and of how much.</summary>
    public Action<string, int, int>? OnProgress { get; init; }

    public async Task<SearchResult> Run()
    {
        var profile = Profile.First(players);
        var roundStarts = new List<Profile>();
        var visited = new List<Profile>();
        var content = 0;
        while (!roundStarts.Contains(profile) && roundStarts.Count < MaxRounds)
        {
            roundStarts.Add(profile);
            var stage = FormattableString.Invariant($"Best responses, round {roundStarts.Count}");
            OnProgress?.Invoke(stage, 0, players);
            for (var player = 0; player < players; player++)
            {
                visited.Add(profile);
                await Learn(profile.AllChoicesOf(player, choices));
                var response = BestResponse(profile, player);
                content = response == profile ? content + 1 : 1;
                profile = response;
                OnProgress?.Invoke(stage, content == players ? players : player + 1, players);
                if (content == players)
                {
                    return new SearchResult(profile, HasCycled: false, HasPureEquilibrium: true);
                }
            }
        }

        var firstOfCycle = roundStarts.IndexOf(profile) is >= 0 and var round ? round : roundStarts.Count - 1;
        return await LeastRegret([.. visited.Skip(firstOfCycle * players).Distinct()]);
    }

    private async Task<SearchResult> LeastRegret(List<Profile> cycle)
    {
        var isSmall = Math.Pow(choices, players) <= MaxProfilesInFull;
        var candidates = isSmall ? Profile.Every(players, choices) : cycle;
        foreach (var (done, candidate) in candidates.Index())
        {
            await Learn(Enumerable.Range(0, players).SelectMany(player => candidate.AllChoicesOf(player, choices)));
            OnProgress?.Invoke("Regrets", done + 1, candidates.Count);
        }

        // A player whose gain does not count keeps its choice, and so has no regret.
        double Regret(Profile profile) =>
            Enumerable
                .Range(0, players)
                .Max(player => payoffs[BestResponse(profile, player)][player] - payoffs[profile][player]);
        var best = candidates.MinBy(Regret)!;
        bool? exists =
            Regret(best) == 0 ? true
            : isSmall ? false
            : null;
        return new SearchResult(best, HasCycled: true, exists);
    }

    private Profile BestResponse(Profile profile, int player)
    {
        var best = profile.AllChoicesOf(player, choices).MaxBy(each => payoffs[each][player])!;
        var now = payoffs[profile][player];
        return Gains.Counts(payoffs[best][player] - now, now) ? best : profile;
    }

    private async Task Learn(IEnumerable<Profile> profiles)
    {
        var unknown = profiles.Distinct().Where(profile => !payoffs.ContainsKey(profile)).ToList();
        foreach (var (profile, own) in unknown.Zip(await payoffsOf(unknown)))
        {
            payoffs[profile] = own;
        }
    }
}
