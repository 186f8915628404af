using System.Text.RegularExpressions;
using MicrogridMarket.Assets;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Tests.Simulation;

public class IdentityTests
{
    public static TheoryData<int> Seeds => Given.Seeds(150);

    /// <summary>Returns the number of microgrids that have a schedule to compare with.</summary>
    internal static async Task<int> AssertPerfectForecastIdentity(Scenario scenario)
    {
        var result = await scenario.Run();
        var compared = 0;
        foreach (var (i, books) in result.Microgrids.Index())
        {
            if (ScheduleOrNull(scenario, i, books) is not { } plan)
            {
                continue;
            }

            var positions = books.Details[0].Positions;
            Assert.Equal(plan.Profit(), books.Accounts[0].Profit, 1e-4);
            Near.Equal(
                positions.Select(position => position.DayAhead.Energy),
                positions.Select(position => position.RealTime.Energy)
            );
            compared++;
        }

        return compared;
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public Task With_perfect_forecasts_each_microgrid_earns_its_schedule_and_nothing_trades_in_real_time(int seed) =>
        AssertPerfectForecastIdentity(new RandomScenario(seed).Uncoupled(2));

    [Theory]
    [InlineData("plain")]
    [InlineData("negative-prices")]
    [InlineData("spiky-prices")]
    [InlineData("quarter-hours")]
    public Task The_identity_holds_on_the_known_cases(string name) =>
        AssertPerfectForecastIdentity(Given.File(Paths.Fixture($"schedule/{name}.yaml"), "grid.import_fee=0"));

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Alone_its_profit_and_the_operators_surplus_are_its_schedule(int seed)
    {
        var scenario = new RandomScenario(seed).Coupled(1, withRequirement: false);
        var result = await scenario.Run();
        if (ScheduleOrNull(scenario, 0, result.Microgrids[0]) is { } plan)
        {
            // At the floor the auction may spill output, which a schedule may not; it does so only for a gain.
            var gain = result.Profits(0)[0] + result.System[0].OperatorSurplus - plan.Profit();
            Assert.InRange(gain, -1e-4, result.Microgrids[0].Accounts[0].SpilledEnergy > 0 ? double.MaxValue : 1e-4);
        }
    }

    /// <summary>With no schedule, it must spill, or end a day with more in store than it began with.</summary>
    private static void AssertDisposesOfSurplus(Scenario scenario, int microgrid, MicrogridBatchResult books)
    {
        var assets = scenario.Microgrids[microgrid].Assets;
        Assert.True(
            books.Accounts[0].SpilledEnergy > 0
                || scenario.Timeline.Days.Any(day =>
                    assets
                        .Index()
                        .Any(asset =>
                            books.Details[0].Dispatch[((day.End - 1) * assets.Count) + asset.Index].StateOfCharge
                            > 1e-6
                                + asset.Item switch
                                {
                                    Store store => store.InitialStateOfCharge,
                                    PumpedHydro plant => plant.Reservoir.Initial,
                                    _ => 0,
                                }
                        )
                )
        );
    }

    /// <summary>A schedule never spills, so some random microgrids have none.</summary>
    private static Plan ScheduleOrNull(Scenario scenario, int microgrid, MicrogridBatchResult books)
    {
        try
        {
            return scenario.Scheduled(microgrid);
        }
        catch (InputException error)
        {
            // The only other causes are rules that a study may break.
            if (!Regex.IsMatch(error.Message, "self_discharge|keep its mode|headroom"))
            {
                AssertDisposesOfSurplus(scenario, microgrid, books);
            }

            return null;
        }
    }
}
