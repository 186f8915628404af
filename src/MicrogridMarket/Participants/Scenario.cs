using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Statistics;
using MicrogridMarket.Strategies;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Participants;

/// <summary>A whole study: the market and its microgrids. Each property is the scenario key of the same name.</summary>
public sealed record Scenario : MarketSetup
{
    private const int MaxMicrogrids = 100_000;

    [Key("The competitors.")]
    public required IReadOnlyList<Participant> Microgrids { get; init; }

    /// <summary>Whether any run differs from another at random.</summary>
    internal bool IsRandom =>
        UncertainSeries.Any(series => series.Error is not null)
        || HasOutages
        || Microgrids.Any(microgrid => microgrid.Bidding.VariesByRun || microgrid.Assets.Any(asset => asset.IsRandom));

    /// <summary>Whether the feeder or any microgrid's connection may fail.</summary>
    internal bool MayIsland => Grid?.Outage is not null || Microgrids.Any(microgrid => microgrid.Outage is not null);

    internal bool HasOutages =>
        MayIsland
        || Microgrids.Any(microgrid => microgrid.Assets.Any(asset => asset is Equipment { Outage: not null }));

    /// <summary>Its assets times its periods, which a run's work is in proportion to.</summary>
    internal long Size => Microgrids.Sum(microgrid => (long)microgrid.Assets.Count) * Timeline.Count;

    /// <summary>Whether run 0 replays history while the later runs sample, so that it is no sample like them.</summary>
    internal bool HasReplayRun => UncertainSeries.Any(series => series is { Actual: not null, Error: not null });

    /// <summary>The first run in the statistics: 1 if run 0 is a replay among samples.</summary>
    internal int FirstCountedRun => HasReplayRun ? Math.Min(Design.RunsInAGroup, MonteCarlo.Runs - 1) : 0;

    /// <summary>How its runs depend on one another.</summary>
    internal RunDesign Design => new(IsRandom, IsPaired: MonteCarlo.IsAntithetic);

    private IEnumerable<UncertainSeries> UncertainSeries =>
        Microgrids
            .SelectMany(microgrid => microgrid.Assets, (_, asset) => asset.Input?.Series)
            .Concat([Grid?.DayAheadPrice, Grid?.RealTimePrice, Grid?.ReservePrice, Network?.LoadScale])
            .OfType<UncertainSeries>();

    /// <summary>
    /// The same scenario with each <c>count</c> written out, its version's defaults filled in, and prices that follow
    /// gas worked out.
    /// </summary>
    internal Scenario Expanded()
    {
        var design = Market.Design?.For(Microgrids.Sum(microgrid => microgrid.Count));
        var filled = VersionDefaults.Apply(this with { Market = Market with { Design = design } });
        return filled with
        {
            Grid = Grid?.FollowsGas?.AppliedTo(Grid, Gas!.Price, Timeline) ?? Grid,

            Microgrids = [.. filled.Microgrids.SelectMany(microgrid => microgrid.Copies())],
        };
    }

    /// <summary>Those that show only once the study's periods are known.</summary>
    internal IEnumerable<KeyProblem> ProblemsOfAssets() =>
        from microgrid in Microgrids.Index()
        from asset in microgrid.Item.Assets.Index()
        from problem in asset.Item.ProblemsIn(Timeline)
        select problem with
        {
            Key = $"microgrids.{microgrid.Index}.assets.{asset.Index}.{problem.Key}",
        };

    /// <summary>Has the strategy of the scenario's only microgrid revise its plan.</summary>
    internal Revision Revise(RevisionRequest request) =>
        new(Microgrids[0].Strategy.Rehearsing!.Revise(this, Microgrids[0], request));

    public override IEnumerable<KeyProblem> Validate()
    {
        foreach (var problem in base.Validate())
        {
            yield return problem;
        }

        if (Microgrids.Count == 0)
        {
            yield return new("microgrids", "must hold at least one microgrid");
        }

        if (Microgrids.Sum(microgrid => (long)microgrid.Count) > MaxMicrogrids)
        {
            yield return new("microgrids", $"must come to at most {MaxMicrogrids} microgrids, counting the copies");
            yield break;
        }

        if (Market.Design?.SeparateShares < Microgrids.Sum(microgrid => microgrid.Count))
        {
            yield return new("market.design", "has fewer shares than there are microgrids; leave shares out");
        }

        var seen = new HashSet<string>();
        foreach (var (index, microgrid) in Microgrids.Index())
        {
            foreach (
                var (place, _) in microgrid.Assets.Index().Where(asset => Gas is null && asset.Item.Conversion.Gas > 0)
            )
            {
                yield return new($"microgrids.{index}.assets.{place}", "burns gas, so the scenario needs gas.price");
            }

            if (microgrid.Copies().FirstOrDefault(copy => !seen.Add(copy.Name)) is { } twin)
            {
                yield return new(
                    $"microgrids.{index}.name",
                    $"must be unique, but another microgrid is also named '{twin.Name}'"
                );
            }
        }
    }
}
