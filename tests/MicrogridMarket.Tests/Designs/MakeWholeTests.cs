using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Tests.Designs;

/// <summary>Payments for a unit's planned day.</summary>
public class MakeWholeTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Each_unit_is_made_whole_for_each_day_and_no_profit_offsets_a_loss(int version)
    {
        var result = await Given
            .Yaml(
                $$"""
                version: {{version}}
                time: {start: 2026-01-12T00:00:00Z, days: 2}
                market: {make_whole: true, carbon_price: 0.1}
                microgrids:
                  - name: plant
                    assets:
                      - {type: generator, name: base, max_power: 1, cost: 10}
                      - {type: generator, name: peak, max_power: 2, cost: {constant: 2, linear: 50}, emission: 100,
                         start_up_cost: 30}
                  - {name: town, assets: [{type: load, name: demand, power: 1.5}]}
                """
            )
            .Run();

        // At a price of 60, the peak unit lacks one start and 48 hours of its constant.
        Assert.Equal(30 + (48 * 2), result.Microgrids[0].Accounts[0].MakeWhole, 0.02);
        Assert.Equal(-126, result.System[0].OperatorSurplus, 0.02);
        Assert.Equal(48 * (60 - 10), result.Profits(0)[0], 0.02);
    }

    [Fact]
    public async Task A_good_hour_pays_for_a_bad_one_of_the_same_day()
    {
        const string unit = "{type: generator, name: g, min_power: 1, max_power: 1, cost: 50, must_run: true}";
        var result = await Given.Lone("20, 70", unit, "market.make_whole=true").Run();
        Assert.Equal(30 - 20, result.Microgrids[0].Accounts[0].MakeWhole, 6);
    }

    [Theory]
    // It is planned at 2 MW for a price of 100, and the price turns out at 20.
    [InlineData(1, 0, 0)]
    [InlineData(1, 0.5, 35)]
    [InlineData(2, 0.5, 0)]
    public async Task A_loss_that_the_auction_avoids_is_not_paid(int version, double minPower, double payment)
    {
        var unit = $"{{type: generator, name: g, min_power: {minPower.Show()}, max_power: 2, cost: 90}}";
        string[] keys =
        [
            $"version={version}",
            "market.make_whole=true",
            "grid.day_ahead_price={forecast: 100, actual: 20}",
        ];
        var account = (await Given.Lone("100", unit, keys).Run()).Microgrids[0].Accounts[0];
        Near.Equal([payment, 0], [account.MakeWhole, account.Profit], 1e-3);
    }

    [Fact]
    public async Task A_chp_unit_pays_for_its_gas_and_earns_the_value_of_its_heat()
    {
        const string assets = """
            {type: chp, name: c, min_power: 1, max_power: 1, electric_efficiency: 0.4, heat_efficiency: 0.4,
            must_run: true},
            {type: boiler, name: b, max_heat: 5, efficiency: 1}, {type: heat_load, name: h, power: 2}
            """;
        var result = await Given
            .Lone("10", assets.ReplaceLineEndings(" "), "market.make_whole=true", "gas.price=20")
            .Run();

        // It burns 2.5 MWh of gas, sells 1 MWh, and saves the boiler 1 MWh.
        Assert.Equal(50 - 10 - 20, result.Microgrids[0].Accounts[0].MakeWhole, 6);
    }
}
