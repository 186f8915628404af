namespace MicrogridMarket.Tests.Cli;

public class BadInputTests
{
    private static readonly string Island = Paths.InRepository("scenarios/island");

    [Theory]
    [InlineData("frobnicate", "See mgmarket --help")]
    [InlineData("run SCENARIO", "--out")]
    [InlineData("run SCENARIO --out x --runs 0", "--runs '0': must be a whole number from 1")]
    [InlineData("validate no-such.yaml", "no-such.yaml: there is no such file")]
    [InlineData("validate SCENARIO --set market.price_cap=-1 --set time.days=0", "time.days = 0: must be at least 1")]
    [InlineData("schedule SCENARIO", "choose one with --microgrid: power-house, village, resort")]
    [InlineData("schedule SCENARIO --microgrid vilage", "the nearest is 'village'")]
    [InlineData("schedule SCENARIO --objective fun", "'fun'")]
    [InlineData("clear x.csv --reserve-requirement 1,5", "must be a number of MW")]
    public async Task A_wrong_command_line_exits_with_2(string line, string message) =>
        (await Command.Run([.. line.Split(' ').Select(word => word == "SCENARIO" ? Island : word)])).AssertRefused(
            message
        );

    [Theory]
    [InlineData("1,A,sell,1,000,20,", "the row has 7 values")]
    [InlineData("1,A,sell,\"1,000\",20,", "say which with --decimal")]
    public async Task A_bid_that_could_be_misread_is_refused(string row, string message)
    {
        using var scratch = new Scratch();
        (
            await Command.Run(
                "clear",
                scratch.Write("bids.csv", $"period,participant,side,quantity,price,reserve_price\n{row}")
            )
        ).AssertRefused(message);
    }

    [Fact]
    public async Task Bids_saved_by_a_German_spreadsheet_clear_as_the_clean_ones_do()
    {
        using var scratch = new Scratch();
        var path = scratch.Write(
            "bids.csv",
            "Gebote;;\r\n\r\nPeriod;Participant;Side;Quantity;Price;Reserve Price\r\n"
                + "1;A;Sell;1.200,5;20,25;-\r\n1;L;Buy;600;90;\r\nSumme;;;1.800,5;;\r\n"
        );
        var period = (await Command.Run("clear", path, "--json")).Json["periods"][0];
        Assert.Equal((20.25, 600), ((double)period["energy_price"], (double)period["awards"][0]["energy"]));
    }

    [Fact]
    public async Task Every_wrong_bid_is_listed()
    {
        using var scratch = new Scratch();
        var path = scratch.Write(
            "bids.csv",
            "period,participant,side,quantity,price,reserve_price\n1,A,hold,1,5,\n1,B,buy,-1,,\n1,@C,sell,1,9000,-2\n"
        );
        (await Command.Run("clear", path)).AssertRefused(
            "bids.csv:2: side = 'hold': must be buy or sell",
            "bids.csv:3: quantity = '-1'",
            "bids.csv:3: price = '': may be empty only on a sell block",
            "bids.csv:4: participant = '@C'",
            "bids.csv:4: price = '9000': must lie between -500 and 5000",
            "bids.csv:4: reserve_price = '-2'"
        );
    }
}
