using MicrogridMarket.Files.Results;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Files.Reports;

/// <summary>The supply and demand curves of one real-time auction of run 0.</summary>
internal static class BidCurveChart
{
    private const int MaxSteps = 300;

    // The price axis covers the bids within this many times the clearing price, or at least that many times this price.
    private const double PriceReach = 3;
    private const double MinPriceScale = 50;

    // It then gets this share more on either side.
    private const double Margin = 0.15;

    /// <summary>It is null if nobody bid for energy.</summary>
    public static Chart? Of(Func<string, ResultReader> tables, AuctionRow auction, bool hasGrid)
    {
        var blocks = ReadBlocks(tables, auction.Time);
        if (blocks.Count == 0)
        {
            return null;
        }

        var width = blocks.GroupBy(block => block.IsBuy).Max(side => side.Sum(block => block.Quantity));
        var grid = hasGrid ? " The grid takes up the gap between them at the clearing price." : "";
        return new Chart(
            "curves",
            $"Supply and demand at {auction.Date} {auction.Clock}",
            "Quantity (MW)",
            PriceCharts.PriceAxis,
            [
                Curve("offers to sell", blocks.Where(block => !block.IsBuy).OrderBy(block => block.Price)),
                Curve("bids to buy", blocks.Where(block => block.IsBuy).OrderByDescending(block => block.Price)),
                new Trace("clearing price", Mark.Reference, [0, width], [auction.Local, auction.Local]),
            ]
        )
        {
            YRange = PriceRange(blocks, auction.Local),
            Caption =
                $"The microgrids' real-time bids in the period with the highest price.{grid} Firm blocks lie "
                + "off the scale.",
        };
    }

    private static List<Block> ReadBlocks(Func<string, ResultReader> tables, string time)
    {
        using var rows = tables("bids.csv");
        var blocks = new List<Block>();
        var timeColumn = rows.IndexOf("time");
        var runColumn = rows.IndexOf("run");
        while (rows.Next())
        {
            var isWanted = rows.Text(timeColumn) == time;
            if (!isWanted && (blocks.Count > 0 || rows.Number(runColumn) != 0))
            {
                break;
            }

            if (isWanted && rows.Text("market") == "real_time" && rows.Number("price") is { } price)
            {
                var quantity = rows.Number("quantity") ?? 0;
                blocks.Add(
                    new Block(rows.Text("side") == "buy", quantity, price, Block.None, rows.Number("firm") == 1)
                );
            }
        }

        return blocks;
    }

    private static Trace Curve(string name, IEnumerable<Block> meritOrder)
    {
        var steps = new List<(double From, double To, double Price)>();
        var total = 0.0;
        foreach (var block in meritOrder)
        {
            steps.Add((total, total + block.Quantity, block.Price));
            total += block.Quantity;
        }

        var corners = Chart
            .Thinned(steps, MaxSteps)
            .SelectMany(step => new[] { (step.From, step.Price), (step.To, step.Price) });
        return Trace.Of(name, Mark.Line, corners);
    }

    /// <summary>Firm blocks lie at the floor and the cap, far from all that matters, so they are left out.</summary>
    private static (double Low, double High) PriceRange(List<Block> blocks, double clearingPrice)
    {
        var reach = PriceReach * Math.Max(MinPriceScale, Math.Abs(clearingPrice));
        var near = blocks.Where(block => !block.IsFirm && Math.Abs(block.Price - clearingPrice) <= reach);
        double[] prices = [.. near.Select(block => block.Price), clearingPrice, 0];
        var margin = 1 + (Margin * (prices.Max() - prices.Min()));
        return (prices.Min() - margin, prices.Max() + margin);
    }
}
