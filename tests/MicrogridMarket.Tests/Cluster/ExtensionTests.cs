using MicrogridMarket.Bidding.Markup;

namespace MicrogridMarket.Tests.Cluster;

public class ExtensionTests
{
    [Fact]
    public async Task The_sample_runs_its_own_strategy_and_bidding_rule_on_the_grains()
    {
        using var scratch = new Scratch();
        var sample = await Command.Spawn(["samples/CustomBidding", scratch["out"]], "CustomBidding");
        Assert.True(sample.Code == 0, sample.Error);
        var bids = Csv.Read(scratch["out"], "bids.csv").Where(row => row["period"] == "0/0/day_ahead").ToDictionary(row => row["participant"]);
        Assert.Equal(80 - 2, bids["engine-house"].Number("price"));
        Assert.Equal(2 * 0.4 * 0.75, bids["wind-farm"].Number("quantity"), 1e-9);
        Assert.Contains("\"trust\": 0.75", File.ReadAllText(scratch["out/scenario.json"]));
    }

    [Fact]
    public void A_name_or_a_type_can_be_registered_only_once() =>
        Assert.Throws<ArgumentException>(() => Catalog.Default.WithBiddingRule<MarkupBidding>("again"));
}
