using System.CommandLine;
using System.Text.Json.Nodes;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files;
using MicrogridMarket.Files.Tables;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;
using static MicrogridMarket.Files.JsonOutput;

namespace MicrogridMarket.Cli.Commands;

internal static class ClearCommand
{
    public static Command Create(Streams streams)
    {
        var path = new Argument<string>("BIDS")
        {
            Description =
                "A CSV file or workbook with the columns period, participant, "
                + "side, quantity, price, reserve_price and optionally firm.",
        };
        var requirement = new Option<string>("--reserve-requirement")
        {
            Description = "The reserve to be held in each period. The default is 0.",
            HelpName = "MW",
        };
        var mark = new Option<string>("--decimal")
        {
            Description = "The decimal mark, where the file leaves it open.",
        }.AcceptOnlyFromAmong("point", "comma");
        var json = ScenarioOptions.JsonOption();
        var command = new Command("clear", "Clears the auction alone, on a file of bids.")
        {
            path,
            requirement,
            mark,
            json,
        };
        command.SetAction(parsed =>
        {
            var text = parsed.GetValue(requirement) ?? "0";
            var requiredReserve = UserText.Number(text) is >= 0 and <= BidFile.MaxQuantity and var value
                ? value
                : throw new InputException(
                    $"--reserve-requirement {UserText.Quoted(text)}: must be a number of MW from 0 to 1e9"
                );
            var rules = new MarketRules();
            var style = parsed.GetValue(mark) is { } name
                ? Enum.Parse<DecimalMark>(name, ignoreCase: true)
                : (DecimalMark?)null;
            var periods = BidFile
                .Read(parsed.GetRequiredValue(path), rules, streams.Warn, style)
                .Select(bids => (bids.Key, StandaloneAuction.Clear(bids, rules, requiredReserve)))
                .ToList();
            if (parsed.GetValue(json))
            {
                streams.Print(new JsonObject { ["periods"] = List(periods.Select(ToJson)) });
            }
            else
            {
                periods.ForEach(period => Print(streams, period));
            }
        });
        return command;
    }

    private static JsonObject ToJson((string Label, StandaloneAuction Auction) period) =>
        new()
        {
            ["period"] = period.Label,
            ["energy_price"] = Number(period.Auction.Clearing.EnergyPrice),
            ["reserve_price"] = Number(period.Auction.Clearing.ReservePrice),
            ["reserve_shortfall"] = Number(period.Auction.Clearing.ReserveShortfall),
            ["awards"] = List(
                period.Auction.Awards.Select(each => new JsonObject
                {
                    ["participant"] = each.Participant,
                    ["energy"] = Number(each.Award.Energy),
                    ["reserve"] = Number(each.Award.Reserve),
                })
            ),
        };

    private static void Print(Streams streams, (string Label, StandaloneAuction Auction) period)
    {
        var clearing = period.Auction.Clearing;
        streams.Say(
            $"Period {period.Label}: energy price {TextTable.Number(clearing.EnergyPrice)}, ",
            $"reserve price {TextTable.Number(clearing.ReservePrice)}, ",
            $"reserve shortfall {TextTable.Number(clearing.ReserveShortfall, 3)} MW"
        );
        var table = new TextTable(1, "Participant", "Sold (MW)", "Reserve (MW)");
        foreach (var (participant, award) in period.Auction.Awards)
        {
            table.Add(participant, TextTable.Number(award.Energy, 3), TextTable.Number(award.Reserve, 3));
        }

        table.Print(streams);
        streams.Out.WriteLine();
    }
}
