using MicrogridMarket.Files.Tables;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files;

/// <summary>Reads the bids that <c>clear</c> takes.</summary>
internal sealed class BidFile
{
    private const double MostQuantity = 1e9;

    private readonly Table table;
    private readonly MarketRules rules;
    private readonly Problems problems = new();

    private BidFile(Table table, MarketRules rules) => (this.table, this.rules) = (table, rules);

    /// <summary>The blocks by period, in the order in which the periods first appear.</summary>
    public static IEnumerable<IGrouping<string, NamedBlock>> Read(string path, MarketRules rules) => new BidFile(Table.Read(path), rules).ReadAll();

    private IEnumerable<IGrouping<string, NamedBlock>> ReadAll()
    {
        var (period, participant, side) = (table.Require("period"), table.Require("participant"), table.Require("side"));
        var (quantity, price, reservePrice, firm) = (table.Require("quantity"), table.Require("price"), table.Require("reserve_price"), table.Find("firm"));
        var blocks = new List<(string Period, NamedBlock Block)>();
        foreach (var row in table.Rows)
        {
            var isBuy = row[side].Equals("buy", StringComparison.OrdinalIgnoreCase);
            Require(row, side, isBuy || row[side].Equals("sell", StringComparison.OrdinalIgnoreCase) ? null : "must be buy or sell");
            Require(row, period, row[period].Length > 0 ? null : "must not be empty");
            Require(row, participant, Names.BrokenRule(row[participant]));
            Require(row, quantity, row[quantity].Length > 0 ? null : "must not be empty");
            Require(row, price, row[price].Length > 0 || (!isBuy && row[reservePrice].Length > 0) ? null : "may be empty only on a sell block with a reserve price");
            Require(row, firm, row[firm].ToLowerInvariant() is "" or "0" or "1" or "true" or "false" ? null : "must be 1 or 0");
            var block = new Block(
                isBuy,
                Number(row, quantity, 0, MostQuantity),
                Number(row, price, rules.PriceFloor, rules.PriceCap),
                Number(row, reservePrice, 0, KeyAttribute.Largest),
                row[firm].ToLowerInvariant() is "1" or "true");
            blocks.Add((row[period], new NamedBlock(row[participant], block)));
        }

        problems.ThrowIfAny();
        return blocks.GroupBy(each => each.Period, each => each.Block);
    }

    private double Number(Row row, int column, double least, double most)
    {
        if (row[column].Length == 0)
        {
            return Block.None;
        }

        var value = UserText.Number(row[column]);
        Require(row, column, value is null ? "must be a number with a decimal point" : value < least || value > most ? $"must lie between {least.Show()} and {most.Show()}" : null);
        return value ?? 0;
    }

    private void Require(Row row, int column, string? brokenRule)
    {
        if (brokenRule is not null)
        {
            problems.Error(row.Line, $"{table.Describe(row, column)}: {brokenRule}");
        }
    }
}
