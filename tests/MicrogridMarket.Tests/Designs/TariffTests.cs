using MicrogridMarket.Simulation;

namespace MicrogridMarket.Tests.Designs;

/// <summary>Fees, limits and retail prices that change from period to period.</summary>
public class TariffTests
{
    [Fact]
    public async Task Each_period_has_its_own_fees_and_retail_price()
    {
        var result = await Given
            .Yaml(
                """
                time: {start: 2026-01-12T00:00:00Z, periods: 2}
                grid: {day_ahead_price: 50, import_fee: [0, 30], export_fee: [40, 5]}
                microgrids:
                  - {name: a, retail_price: [100, 200], assets: [{type: load, name: demand, power: [1, 2]}]}
                  - {name: b, assets: [{type: solar, name: roof, capacity: 3, availability: [1, 0]}]}
                """
            )
            .Run();

        // The price is 50 - 40 while the sun exports, and then 50 + 30.
        Assert.Equal(100 - 10 + (2 * (200 - 80)), result.Profits(0)[0], 2);
        Assert.Equal(3 * 10, result.Profits(1)[0], 2);
    }

    [Fact]
    public async Task A_store_fills_ahead_of_a_lower_import_limit()
    {
        var scenario = Given.Yaml(
            """
            time: {start: 2026-01-12T00:00:00Z, periods: 3}
            grid: {day_ahead_price: [60, 50, 40], import_limit: [3, 0.5, 1]}
            microgrids:
              - name: a
                assets:
                  - {type: load, name: demand, power: 1}
                  - {type: battery, name: store, capacity: 2, max_charge: 1, max_discharge: 1}
            """
        );
        var result = await scenario.Run();

        // It imports 1.5, 0.5 and 1 MW.
        Assert.Equal(90 + 25 + 40, result.System[0].Cost, 2);
        Assert.Equal(90 + 25 + 40, JointOptimum.Find(scenario, run: 0).Cost, 2);
    }

    [Fact]
    public async Task Load_is_shed_only_in_the_period_whose_retail_price_makes_it_cheap()
    {
        var result = await Given
            .Yaml(
                """
                time: {start: 2026-01-12T00:00:00Z, periods: 2}
                grid: {day_ahead_price: 150}
                microgrids:
                  - name: a
                    retail_price: [10, 100]
                    value_of_lost_load: 100
                    assets: [{type: load, name: demand, power: [1, 2]}]
                """
            )
            .Run();

        Assert.Equal(1, result.System[0].UnservedEnergy, 6);
        Assert.Equal(-100 + (2 * (100 - 150)), result.Profits(0)[0], 2);
    }
}
