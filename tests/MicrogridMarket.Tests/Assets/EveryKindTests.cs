using MicrogridMarket.Assets;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Strategies;
using MicrogridMarket.Tests.Bidding;
using MicrogridMarket.Tests.Simulation;

namespace MicrogridMarket.Tests.Assets;

/// <summary>What every registered kind of asset must pass, in random company.</summary>
public class EveryKindTests
{
    private static readonly string[] Names = [.. Catalog.Default.KindsOf(typeof(Asset)).Select(kind => kind.Name)];

    public static TheoryData<string> Kinds => [.. Names];

    public static TheoryData<int> Seeds => Given.Seeds(12);

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task With_perfect_forecasts_it_earns_its_schedule(string kind)
    {
        var compared = 0;
        foreach (var seed in SeedsFor(kind, 12))
        {
            compared += await IdentityTests.AssertPerfectForecastIdentity(
                new RandomScenario(seed, severalDays: seed % 3 == 0).Uncoupled(1, kind)
            );
        }

        Assert.True(compared >= 4);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task Any_award_is_deliverable(string kind)
    {
        foreach (var seed in SeedsFor(kind, 10))
        {
            await DeliverableBidTests.AssertAnyAwardIsDeliverable(
                new RandomScenario(seed, severalDays: seed % 3 == 0) { HasErrors = true }.Coupled(1, kind: kind),
                seed
            );
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task It_trades_under_every_strategy_and_passes_the_checker(string kind)
    {
        Strategy[] strategies =
        [
            new IgdtStrategy { Budget = 0.1, Uncertain = [UncertainParameter.Load] },
            new IgdtStrategy { Budget = 0.1, Attitude = Attitude.Opportunistic },
            new StochasticStrategy
            {
                Samples = 6,
                Scenarios = 3,
                CvarWeight = 0.3,
            },
        ];
        foreach (var seed in SeedsFor(kind, 3))
        {
            var scenario = new RandomScenario(seed) { HasErrors = true }
                .Coupled(2, kind: kind)
                .RoughlySolved();
            scenario = scenario with
            {
                Microgrids = [scenario.Microgrids[0] with { Strategy = strategies[seed % 3] }, scenario.Microgrids[1]],
            };
            Assert.All((await scenario.Run(runs: 8)).System, run => Assert.True(double.IsFinite(run.Cost)));
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Its_keys_survive_being_written_and_read(string kind)
    {
        var json = ScenarioWriter.ToJson(
            new RandomScenario(1) { HasErrors = true }.Coupled(6, kind: kind),
            Catalog.Default
        );
        Assert.Equal(
            json,
            ScenarioWriter.ToJson(ScenarioReader.FromJson<Scenario>(json, Catalog.Default), Catalog.Default)
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task A_microgrid_with_every_kind_keeps_both_properties_over_several_days(int seed)
    {
        await IdentityTests.AssertPerfectForecastIdentity(
            new RandomScenario(seed, severalDays: true) { HasEveryKind = true }.Uncoupled(1)
        );
        var uncertain = new RandomScenario(seed, severalDays: true) { HasEveryKind = true, HasErrors = true }.Coupled(
            1
        );
        await DeliverableBidTests.AssertAnyAwardIsDeliverable(uncertain, seed);
        Assert.All((await uncertain.RoughlySolved().Run(runs: 20)).System, run =>
            Assert.True(double.IsFinite(run.Cost))
        );
    }

    private static IEnumerable<int> SeedsFor(string kind, int count) =>
        Enumerable.Range(10_000 * Array.IndexOf(Names, kind), Given.Seeds(count).Count);
}
