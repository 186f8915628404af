using MicrogridMarket.Markets;

namespace MicrogridMarket.Tests.Markets;

public class AuctionRuleTests
{
    [Fact]
    public void Where_buying_and_selling_tie_the_larger_volume_trades()
    {
        var result = Clear(0, Sell("A", 5, 30), Buy("L", 3, 30));
        Assert.Equal(30, result.Clearing.EnergyPrice);
        Near.Equal([3, -3], Energy(result));
    }

    [Fact]
    public void A_firm_block_sets_no_end_of_a_range_but_sets_the_price_when_it_is_cut()
    {
        Assert.Equal(50, Clear(0, Sell("A", 2, 50), Buy("L", 2, 3000, firm: true)).Clearing.EnergyPrice);
        Assert.Equal(1525, Clear(0, Sell("A", 2, 50), Buy("L", 2, 3000)).Clearing.EnergyPrice);
        Assert.Equal(3000, Clear(0, Sell("A", 1, 50), Buy("L", 2, 3000, firm: true)).Clearing.EnergyPrice);
    }

    [Fact]
    public void Between_two_firm_blocks_the_price_is_the_one_nearest_zero() =>
        Assert.Equal(0, Clear(0, Sell("A", 2, -500, firm: true), Buy("L", 2, 3000, firm: true)).Clearing.EnergyPrice);

    [Fact]
    public void Firm_blocks_win_a_tie()
    {
        Near.Equal([2, 0, -2], Energy(Clear(0, Sell("A", 2, 50), Buy("B", 2, 5000), Buy("L", 2, 5000, firm: true))));
        Near.Equal([2, 0, -2], Energy(Clear(0, Sell("A", 2, -500, firm: true), Sell("B", 2, -500), Buy("L", 2, 100))));
    }

    [Fact]
    public void Blocks_at_one_energy_price_share_pro_rata_though_one_offers_reserve() =>
        Near.Equal([3, 1, -4], Energy(Clear(0, Sell("A", 6, 30, ask: 0), Sell("B", 2, 30), Buy("L", 4, 100))));

    [Fact]
    public void A_reserve_shortage_can_lift_the_energy_price_above_the_cap()
    {
        // A's MW earns 1,000 as reserve, so it needs 4,500 + 1,000 as energy; L pays that, as its own MW is reserve
        // too.
        var result = Clear(5, Sell("A", 2, 4500, ask: 0), Buy("L", 1, 5000, ask: 0));
        Assert.Equal(
            (5500, 1000, 3),
            (result.Clearing.EnergyPrice, result.Clearing.ReservePrice, result.Clearing.ReserveShortfall)
        );
    }

    [Fact]
    public void With_no_bids_the_price_is_empty()
    {
        var clearing = Clear(1, Sell("A", 0, 10)).Clearing;
        Assert.Equal((null, 1000, 1), (clearing.EnergyPrice, clearing.ReservePrice, clearing.ReserveShortfall));
    }

    [Fact]
    public void The_grid_buys_reserve_only_while_export_and_reserve_fit_the_feeder()
    {
        // Energy earns 60 - 20 = 40 and reserve 8, so energy takes the 3 MW first, and reserve the last 1 MW of the
        // limit.
        var grid = new GridOffer(
            ImportLimit: 9,
            ExportLimit: 4,
            ImportPrice: 60,
            ExportPrice: 60,
            ReservePrice: 8,
            WholesalePrice: 60
        );
        var result = StandaloneAuction.Clear(
            [Sell("A", 3, 20), Sell("B", 5, Block.None, ask: 1)],
            new MarketRules(),
            0,
            grid
        );
        Near.Equal(
            [53, 1, -3, 1],
            [
                result.Clearing.EnergyPrice.Value,
                result.Clearing.ReservePrice,
                result.Clearing.GridImport,
                result.Clearing.GridReserve,
            ],
            1e-12
        );
    }

    private static NamedBlock Sell(
        string name,
        double quantity,
        double price,
        double ask = Block.None,
        bool firm = false
    ) => new(name, new Block(false, quantity, price, ask, firm));

    private static NamedBlock Buy(
        string name,
        double quantity,
        double price,
        double ask = Block.None,
        bool firm = false
    ) => new(name, new Block(true, quantity, price, ask, firm));

    private static StandaloneAuction Clear(double requirement, params NamedBlock[] blocks) =>
        StandaloneAuction.Clear(blocks, new MarketRules(), requirement);

    private static IEnumerable<double> Energy(StandaloneAuction result) =>
        result.Awards.Select(each => each.Award.Energy);
}
