using MicrogridMarket.Bidding;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;
using MicrogridMarket.Strategies;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Studies;

/// <summary>What a microgrid may choose. A part that is null stays as the scenario has it.</summary>
internal sealed record Choice(string Label, Strategy? Strategy, BiddingRule? Bidding)
{
    public Participant AppliedTo(Participant microgrid) =>
        microgrid with
        {
            Strategy = Strategy ?? microgrid.Strategy,
            Bidding = Bidding ?? microgrid.Bidding,
        };
}

/// <summary>Runs a scenario with some of its microgrids' choices changed. Bidding rules share their plans.</summary>
/// <param name="executor">Does the work.</param>
/// <param name="scenario">In order of name.</param>
/// <param name="players">The places of the microgrids that choose.</param>
internal sealed class MarketGame(IStudyExecutor executor, Scenario scenario, int[] players)
{
    // Plans are large, so only those of this many recent sets of strategies are kept.
    private const int PlansKept = 8;

    private readonly List<(
        Strategy?[] Strategies,
        Task<(StudyPlans Plans, IReadOnlyList<string> Warnings)> Work
    )> plans = [];

    public static Scenario With(Scenario scenario, int[] players, IEnumerable<Choice> choices)
    {
        var microgrids = scenario.Microgrids.ToArray();
        foreach (var (player, choice) in players.Zip(choices))
        {
            microgrids[player] = choice.AppliedTo(microgrids[player]);
        }

        return scenario with
        {
            Microgrids = microgrids,
        };
    }

    /// <summary>Calls must begin one at a time, though their work may overlap.</summary>
    /// <param name="choices">By player.</param>
    /// <param name="runs">Which runs.</param>
    /// <param name="cancellation">Stops it.</param>
    public async Task<Play> Play(Choice[] choices, RunRange runs, CancellationToken cancellation)
    {
        var (planned, warnings) = await PlansFor(choices, cancellation);
        var played = With(scenario, players, choices);
        var profits = Array.ConvertAll(players, _ => new List<double>());
        var system = new List<SystemTotals>();
        await foreach (var digest in executor.Run(played, planned.Plans, runs, DigestLayout.Of(played), cancellation))
        {
            foreach (var (own, player) in profits.Zip(players))
            {
                own.AddRange(digest.Profits.AsSpan(player * digest.Runs, digest.Runs));
            }

            system.AddRange(digest.System);
        }

        return new Play(
            Array.ConvertAll(profits, own => own.ToArray()),
            [.. system.Select(run => run.Cost)],
            [.. system.Select(run => run.DayAheadPrice)],
            [.. system.Select(run => run.RealTimePrice)],
            [.. warnings]
        );
    }

    /// <summary>Where players choose their bidding rules, any rehearsals see them bid truthfully.</summary>
    private Task<(StudyPlans Plans, IReadOnlyList<string> Warnings)> PlansFor(
        Choice[] choices,
        CancellationToken cancellation
    )
    {
        var strategies = Array.ConvertAll(choices, choice => choice.Strategy);
        var place = plans.FindIndex(each => each.Strategies.SequenceEqual(strategies));
        var truthful = choices.Select(each =>
            each.Bidding is null ? each : each with { Bidding = new TruthfulBidding() }
        );
        var work =
            place >= 0
                ? plans[place].Work
                : StudyRun.Quiet(executor, With(scenario, players, truthful)).PlansOnly(cancellation);
        plans.RemoveAll(each => each.Work == work);
        plans.Add((strategies, work));
        plans.RemoveRange(0, Math.Max(0, plans.Count - PlansKept));
        return work;
    }
}
