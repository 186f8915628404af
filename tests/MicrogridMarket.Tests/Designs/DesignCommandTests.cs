using MicrogridMarket.Bidding;

namespace MicrogridMarket.Tests.Designs;

/// <summary>The commands that compare designs, share gains and seek equilibria, as a user gives them.</summary>
public sealed class DesignCommandTests : IDisposable
{
    private const string SellerAndBuyer = """
        version: 2
        currency: <kr>
        time: {start: 2026-01-12T00:00:00Z, periods: 1}
        grid: {day_ahead_price: 25, import_fee: 10, export_fee: 10}
        market: {design: community, community_pricing: bill_sharing}
        monte_carlo: {runs: 2}
        microgrids:
          - {name: seller, assets: [{type: solar, name: roof, capacity: 1.4, availability: 1}]}
          - {name: buyer, assets: [{type: load, name: demand, power: 1.5}]}
        """;

    private readonly Scratch scratch = new();

    [Fact]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task Designs_are_compared_for_the_system_and_for_each_microgrid()
    {
        var command = await Command.Spawn(
            Arguments("compare --design grid_only --design mid_market --design community")
        );

        // Each of the 1.4 MW that stay local saves both fees.
        Assert.StartsWith(
            "Against grid_only, the system cost of a run is 28.00 lower under mid_market, community.",
            command.Out
        );
        Assert.Contains("Money is in <kr>.", command.Out);
        Assert.DoesNotContain("warning", command.Error);
        Assert.Contains("(&lt;kr&gt; a run)", File.ReadAllText(scratch["out/report.html"]));
        var gains = Csv.Read(scratch["out"], "differences.csv")
            .Where(row => row["microgrid"] == "seller" && row["against"] == "grid_only");
        Near.Equal([35 - 21, 0 - 21], gains.Select(row => row.Number("mean")));
    }

    [Theory]
    [Trait(Suite.Name, Suite.Slow)]
    [InlineData("share", "Trading together gains 28.00 a run.")]
    [InlineData("equilibrium", "In equilibrium, the choices are truthful for seller, buyer.")]
    public async Task A_report_leads_with_the_answer_and_can_be_made_again_from_Parquet_results(
        string verb,
        string answer
    )
    {
        var command = await Command.Spawn(Arguments($"{verb} --format parquet"));
        Assert.StartsWith(answer, command.Out);
        var page = File.ReadAllText(scratch["out/report.html"]);
        Assert.Contains($"<p class=\"lead\">{answer}", page);
        File.Delete(scratch["out/report.html"]);
        await Command.Run("report", scratch["out"]);
        Assert.Equal(page, File.ReadAllText(scratch["out/report.html"]));
    }

    [Theory]
    [InlineData("compare --design auction", "two or more")]
    [InlineData("compare --design auction --design pay_as_bit", "pay_as_bid")]
    [InlineData("compare --design auction --design auction", "label of its own")]
    [InlineData("compare --design auction --design grid_only --strategy robust", "together")]
    [InlineData("compare --design auction --design community --set grid=null", "needs a grid")]
    [InlineData("equilibrium --bidding truthful", "two or more")]
    [InlineData("equilibrium --microgrid sellers", "seller")]
    [InlineData("equilibrium --resume --force", "--force")]
    [InlineData("share --orders 1", "from 2")]
    public async Task Bad_options_are_refused_and_leave_nothing(string words, string mention)
    {
        (await Command.Run(Arguments(words))).AssertRefused(mention);
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Fact]
    public void A_program_may_have_a_withholding_rule_of_its_own() =>
        Assert.Equal("withhold", Catalog.Default.WithBiddingRule<OwnRule>("withhold").NameOf(typeof(OwnRule)));

    public void Dispose() => scratch.Dispose();

    private string[] Arguments(string words) =>
        [
            words.Split(' ')[0],
            scratch.Write("given.yaml", SellerAndBuyer),
            "--out",
            scratch["out"],
            .. words.Split(' ')[1..],
        ];

    public sealed record OwnRule : BiddingRule
    {
        public override Bidder CreateBidder(Func<double> random) => null;
    }
}
