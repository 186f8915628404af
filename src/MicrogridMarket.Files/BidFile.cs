using MicrogridMarket.Files.Tables;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files;

/// <summary>Reads the bids that <c>clear</c> takes.</summary>
internal sealed class BidFile
{
    /// <summary>In MW.</summary>
    public const double MaxQuantity = 1e9;

    private readonly Table table;
    private readonly MarketRules rules;
    private readonly Problems problems = new();
    private readonly List<Row> rows;
    private readonly NumberStyle style;

    private BidFile(Table table, MarketRules rules, Action<string> note, DecimalMark? mark)
    {
        this.table = table;
        this.rules = rules;

        // A row is a bid if it names a side, or a participant and a quantity; the rest are units, totals and footers.
        var side = table.Require("side");
        var participant = table.Require("participant");
        var quantity = table.Require("quantity");
        bool NamesSide(Row row) => row[side].ToLowerInvariant() is "buy" or "sell";
        bool NamesQuantity(Row row) =>
            !row.IsRemark && row[participant].Length > 0 && NumberStyle.LooksNumeric(row[quantity]);

        rows = [.. table.Rows.Where(row => !row[0].StartsWith('#') && (NamesSide(row) || NamesQuantity(row)))];
        if (table.Rows.Where(row => row[0].StartsWith('#') && NamesSide(row)).ToList() is [var comment, ..])
        {
            note(
                $"{table.Path}:{comment.Line}: this bid starts with #, "
                    + "so it and any like it are passed over as comments."
            );
        }

        // With empty cells at the end of most bids, 1,000 would shift a row unnoticed.
        rows.ForEach(row => table.RequireAligned(row, isStrict: table.Separator == ','));
        style = mark is { } given
            ? new NumberStyle(given)
            : NumberStyle.Of(
                table,
                rows,
                [quantity, table.Require("price"), table.Require("reserve_price")],
                "say which with --decimal point or comma"
            );
    }

    /// <summary>The blocks by period, in the order in which the periods first appear.</summary>
    public static IEnumerable<IGrouping<string, NamedBlock>> Read(
        string path,
        MarketRules rules,
        Action<string> note,
        DecimalMark? mark = null
    ) => new BidFile(new TableFile(path, note).TableWith("participant"), rules, note, mark).ReadAll();

    private IEnumerable<IGrouping<string, NamedBlock>> ReadAll()
    {
        var period = table.Require("period");
        var participant = table.Require("participant");
        var side = table.Require("side");
        var quantity = table.Require("quantity");
        var price = table.Require("price");
        var reservePrice = table.Require("reserve_price");
        var firm = table.Find("firm");
        var blocks = new List<(string Period, NamedBlock Block)>();
        foreach (var row in rows)
        {
            var isBuy = row[side].Equals("buy", StringComparison.OrdinalIgnoreCase);
            Require(
                row,
                side,
                isBuy || row[side].Equals("sell", StringComparison.OrdinalIgnoreCase) ? null : "must be buy or sell"
            );
            Require(row, period, row[period].Length > 0 ? null : "must not be empty");
            Require(row, participant, Names.BrokenRule(row[participant]));
            Require(row, quantity, !NumberStyle.IsBlank(row[quantity]) ? null : "must be a number");
            Require(
                row,
                price,
                !NumberStyle.IsBlank(row[price]) || (!isBuy && !NumberStyle.IsBlank(row[reservePrice]))
                    ? null
                    : "may be empty only on a sell block with a reserve price"
            );
            Require(
                row,
                firm,
                row[firm].ToLowerInvariant() is "" or "0" or "1" or "true" or "false" ? null : "must be 1 or 0"
            );
            var block = new Block(
                isBuy,
                Number(row, quantity, 0, MaxQuantity),
                Number(row, price, rules.PriceFloor, rules.PriceCap),
                Number(row, reservePrice, 0, KeyAttribute.MaxMagnitude),
                row[firm].ToLowerInvariant() is "1" or "true"
            );
            blocks.Add((row[period], new NamedBlock(row[participant], block)));
        }

        problems.ThrowIfAny();
        return blocks.GroupBy(each => each.Period, each => each.Block);
    }

    private double Number(Row row, int column, double min, double max)
    {
        if (NumberStyle.IsBlank(row[column]))
        {
            return Block.None;
        }

        var value = style.Read(row, column);
        Require(
            row,
            column,
            value is null ? style.Rule
                : value < min || value > max ? $"must lie between {min.Show()} and {max.Show()}"
                : null
        );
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
