using System.Text.Json.Nodes;

namespace MicrogridMarket.Tests.Cli;

public class SmallCaseTests
{
    private static readonly JsonObject All = JsonNode.Parse(File.ReadAllText(Paths.Fixture("small.json"))).AsObject();

    public static TheoryData<string> Auctions =>
        [.. All.Where(entry => entry.Value["bids"] is not null).Select(entry => entry.Key)];

    public static TheoryData<string> Schedules =>
        [.. All.Where(entry => entry.Value["scenario"] is not null).Select(entry => entry.Key)];

    [Theory]
    [MemberData(nameof(Auctions))]
    public async Task Clear_gives_the_known_prices_and_awards(string name)
    {
        using var scratch = new Scratch();
        var known = All[name];
        var path = scratch.Write(
            "bids.csv",
            string.Join(
                "\n1,",
                known["bids"]
                    .AsArray()
                    .Select(bid => (string)bid)
                    .Prepend("period,participant,side,quantity,price,reserve_price")
            )
        );
        var period = (
            await Command.Run(
                "clear",
                path,
                "--json",
                "--reserve-requirement",
                known["reserve_requirement"].ToJsonString()
            )
        ).Json["periods"][0];
        Assert.Equal(
            ((double)known["energy_price"], (double?)known["reserve_price"] ?? 0),
            ((double)period["energy_price"], (double)period["reserve_price"])
        );
        Assert.Equal(
            known["awards"].AsObject().Select(award => (award.Key, (double)award.Value)).Order(),
            period["awards"].AsArray().Select(award => ((string)award["participant"], (double)award["energy"])).Order()
        );
    }

    [Theory]
    [MemberData(nameof(Schedules))]
    public async Task Schedule_gives_the_known_profit(string name)
    {
        using var scratch = new Scratch();
        var plan = (
            await Command.Run("schedule", scratch.Write("case.json", All[name]["scenario"].ToJsonString()), "--json")
        ).Json;
        Assert.Equal((double)All[name]["profit"], (double)plan["profit"], 1e-9);
    }
}
