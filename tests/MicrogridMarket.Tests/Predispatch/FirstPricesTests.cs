using MicrogridMarket.Participants;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Tests.Predispatch;

public class FirstPricesTests
{
    // Both days are alike. The unit's curved cost has no exact steps, so its price must be found in rounds.
    private static readonly Scenario Island = Given.Yaml(
        $$$"""
        version: 1
        time: { {{{Given.Start}}}, days: 2 }
        microgrids:
          - name: plant
            assets:
              - {type: generator, name: g, min_power: 0.2, max_power: 2, start_up_cost: 5, cost: {linear: 900, quadratic: 50}}
          - name: town
            assets: [{type: load, name: d, power: 1}]
        """
    );

    [Fact]
    public async Task An_island_needs_fewer_rounds_with_the_prices_of_the_day_before()
    {
        await using var executor = new InProcessExecutor(Catalog.Default);
        var days = await executor.Plan(Island, earlierDays: [], CancellationToken.None).ToListAsync();
        var warm = days[1].Predispatch[0];

        var withoutPrices = days[0] with { Predispatch = [] };
        var cold = await executor.Plan(Island, earlierDays: [withoutPrices], CancellationToken.None).SingleAsync();

        Assert.InRange(warm.Rounds, 1, cold.Predispatch[0].Rounds - 1);

        // The marginal cost at 1 MW is 900 + 2 × 50, to within the width of a step of the cost.
        Assert.All(warm.Prices.Energy, price => Assert.Equal(1000, price, tolerance: 25.0));
    }

    [Fact]
    public async Task Planning_that_goes_on_from_earlier_days_starts_from_their_prices()
    {
        await using var executor = new InProcessExecutor(Catalog.Default);
        var whole = await executor.Plan(Island, earlierDays: [], CancellationToken.None).ToListAsync();

        var resumed = await executor.Plan(Island, earlierDays: [whole[0]], CancellationToken.None).SingleAsync();

        Assert.Equal(whole[1].Predispatch[0].Rounds, resumed.Predispatch[0].Rounds);
        Assert.Equal(whole[1].Predispatch[0].Prices.Energy, resumed.Predispatch[0].Prices.Energy);
    }
}
