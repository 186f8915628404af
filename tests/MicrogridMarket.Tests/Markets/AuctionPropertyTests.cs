using MicrogridMarket.Markets;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Tests.Markets;

/// <summary>Random books with few distinct prices and sizes, so that ties and exact fits are the rule.</summary>
public class AuctionPropertyTests
{
    private const int Books = 4000;
    internal static readonly MarketRules Rules = new()
    {
        PriceFloor = -3,
        PriceCap = 9,
        ReserveShortagePrice = 6,
    };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Welfare_is_a_linear_programs_and_the_prices_support_the_awards(bool withGrid)
    {
        for (var seed = 0; seed < Books; seed++)
        {
            var (blocks, grid, need) = RandomBook(seed, withGrid, withFirm: true);
            var (clearing, awards) = Clear(blocks, grid, need);
            var energyPrice = clearing.EnergyPrice ?? 0;
            var reservePrice = clearing.ReservePrice;
            Assert.Equal(0, awards.Sum(award => award.Energy) + clearing.GridImport, 1e-8);
            Assert.Equal(
                need + clearing.GridReserve,
                awards.Sum(award => award.Reserve) + clearing.ReserveShortfall,
                1e-8
            );
            Assert.InRange(
                clearing.GridImport,
                -grid.ExportLimit + clearing.GridReserve - 1e-8,
                grid.ImportLimit + 1e-8
            );
            Assert.InRange(clearing.ReserveShortfall, 0, need);
            var cost =
                grid.CostOf(clearing.GridImport)
                - ((grid.ReservePrice ?? 0) * clearing.GridReserve)
                + (Rules.ReserveShortagePrice * clearing.ReserveShortfall);
            foreach (var (block, award) in blocks.Zip(awards))
            {
                Assert.InRange(
                    award.Energy,
                    block.IsBuy ? -block.Quantity : 0,
                    block.IsBuy || block.Price == Block.None ? 0 : block.Quantity
                );
                Assert.InRange(
                    award.Reserve,
                    0,
                    block.ReservePrice == Block.None ? 0 : (block.IsBuy ? 0 : block.Quantity) - award.Energy + 1e-9
                );
                var own =
                    (award.Energy == 0 ? 0 : block.Price * award.Energy)
                    + (award.Reserve == 0 ? 0 : block.ReservePrice * award.Reserve);
                Assert.Equal(
                    BestSurplus(block, energyPrice, reservePrice),
                    (energyPrice * award.Energy) + (reservePrice * award.Reserve) - own,
                    1e-7
                );
                cost += own;
            }

            var least = LeastCost(blocks, grid, need);
            Assert.Equal(least, cost, 1e-7);
            Assert.Equal(-least, Dual(blocks, grid, need, energyPrice, reservePrice), 1e-7);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Prices_follow_the_rule_for_ranges(bool withGrid)
    {
        // With whole prices in the book, the corners of the set of clearing prices are whole: so search them all.
        var grid2D = (
            from energy in Enumerable.Range(-20, 45)
            from reserve in Enumerable.Range(0, 30)
            select (energy, reserve)
        ).ToList();
        for (var seed = 0; seed < Books / 4; seed++)
        {
            var (blocks, grid, need) = RandomBook(seed, withGrid, withFirm: false);
            var best = -LeastCost(blocks, grid, need);
            bool Clears(double energy, double reserve) => Dual(blocks, grid, need, energy, reserve) < best + 1e-7;
            var range = grid2D
                .Where(prices => Clears(prices.energy, prices.reserve))
                .Select(prices => (double)prices.energy)
                .ToList();
            var ends = new[] { range.Min(), range.Max() }
                .Where(end => end > Rules.PriceFloor && end < Rules.PriceCap)
                .ToList();
            var expected = ends.Count > 0 ? ends.Average() : Math.Clamp(0, range.Min(), range.Max());

            var (clearing, _) = Clear(blocks, grid, need);

            Assert.Equal(expected, clearing.EnergyPrice);
            Assert.Equal(
                Enumerable.Range(0, 60).Select(halves => halves / 2.0).First(reserve => Clears(expected, reserve)),
                clearing.ReservePrice
            );
        }
    }

    [Fact]
    public void Neither_the_order_of_bids_nor_the_first_guess_matters_and_equal_blocks_share_alike()
    {
        for (var seed = 0; seed < Books; seed++)
        {
            var (blocks, grid, need) = RandomBook(seed, withGrid: seed % 2 == 0, withFirm: true);
            var (clearing, awards) = Clear(blocks, grid, need);
            var (again, reversed) = Clear(
                [.. Enumerable.Reverse(blocks)],
                grid,
                need,
                new Clearing(seed % 17 - 5, seed % 7, 0, 0, 0)
            );
            Assert.Equal((clearing.EnergyPrice, clearing.ReservePrice), (again.EnergyPrice, again.ReservePrice));
            Near.Equal(
                awards.SelectMany(award => new[] { award.Energy, award.Reserve }),
                Enumerable.Reverse(reversed).SelectMany(award => new[] { award.Energy, award.Reserve }),
                1e-8
            );
            foreach (var equal in blocks.Zip(awards).GroupBy(pair => pair.First with { Quantity = 0 }))
            {
                var shares = equal
                    .Select(pair => (pair.Second.Energy + (3 * pair.Second.Reserve)) / pair.First.Quantity)
                    .ToList();
                Assert.Equal(shares.Min(), shares.Max(), 1e-9);
            }
        }
    }

    [Fact]
    public void Large_books_with_all_prices_distinct_clear_too()
    {
        var random = new Random(1);
        var rules = new MarketRules { ReserveShortagePrice = Rules.ReserveShortagePrice };
        for (var book = 0; book < 20; book++)
        {
            Block[] blocks =
            [
                .. Enumerable
                    .Range(0, 1500)
                    .Select(_ => new Block(
                        random.Next(2) == 0,
                        random.NextDouble(),
                        100 * random.NextDouble(),
                        random.Next(2) == 0 ? 5 * random.NextDouble() : Block.None
                    )),
            ];
            var need = 15.0 * book;
            var (clearing, _) = Clear(blocks, GridOffer.Island, need, rules: rules);
            Assert.Equal(
                -LeastCost(blocks, GridOffer.Island, need),
                Dual(blocks, GridOffer.Island, need, clearing.EnergyPrice.Value, clearing.ReservePrice),
                1e-5
            );
        }
    }

    internal static (Block[] Blocks, GridOffer Grid, double Need) RandomBook(int seed, bool withGrid, bool withFirm)
    {
        var random = new Random(seed);
        double Size() => 0.1 * random.Next(1, 5);
        double Limit() =>
            random.Next(4) switch
            {
                0 => 0,
                1 => double.PositiveInfinity,
                _ => Size(),
            };
        Block[] blocks =
        [
            .. Enumerable
                .Range(0, random.Next(1, 13))
                .Select(_ =>
                {
                    var isBuy = random.Next(2) == 0;
                    var ask = random.Next(2) == 0 ? random.Next(4) : Block.None;
                    var price =
                        !isBuy && ask < Block.None && random.Next(5) == 0
                            ? Block.None
                            : random.Next(-1, 4) * random.Next(1, 4);
                    return new Block(isBuy, Size(), price, ask, withFirm && random.Next(5) == 0);
                }),
        ];
        var wholesale = random.Next(-2, 8);
        var grid = new GridOffer(
            Limit(),
            Limit(),
            wholesale + random.Next(3),
            wholesale - random.Next(2),
            random.Next(2) == 0 ? random.Next(8) : null,
            wholesale
        );
        return (blocks, withGrid ? grid : GridOffer.Island, random.Next(3) == 0 ? 0 : Size() * random.Next(1, 3));
    }

    private static (Clearing, Award[]) Clear(
        Block[] blocks,
        GridOffer grid,
        double need,
        Clearing guess = default,
        MarketRules rules = null
    )
    {
        var auction = new Auction(rules ?? Rules);
        auction.Open();
        auction.Add(blocks);
        var clearing = auction.Clear(grid, need, guess);
        var awards = new Award[blocks.Length];
        auction.Collect(0, awards);
        return (clearing, awards);
    }

    private static double LeastCost(Block[] blocks, GridOffer grid, double need)
    {
        var model = new LinearModel();
        var import = model.Variable(0, grid.ImportLimit);
        var export = model.Variable(0, grid.ExportLimit);
        var toGrid = model.Variable(0, grid.ReservePrice is null ? 0 : 1e6);
        var shortfall = model.Variable(0, need);
        model.AtMost(export - import + toGrid, Math.Min(1e6, grid.ExportLimit));
        List<Expression> energy = [import - export],
            reserve = [shortfall - toGrid];
        List<Expression> cost =
        [
            (grid.ImportPrice * import)
                - (grid.ExportPrice * export)
                - ((grid.ReservePrice ?? 0) * toGrid)
                + (Rules.ReserveShortagePrice * shortfall),
        ];
        foreach (var block in blocks)
        {
            var sold =
                block.Price == Block.None ? 0
                : block.IsBuy ? model.Variable(-block.Quantity, 0)
                : model.Variable(0, block.Quantity);
            var held = block.ReservePrice == Block.None ? 0 : model.Variable();
            model.AtMost(sold + held, block.IsBuy ? 0 : block.Quantity);
            energy.Add(sold);
            reserve.Add(held);
            cost.Add(
                ((block.Price == Block.None ? 0 : block.Price) * sold)
                    + ((block.ReservePrice == Block.None ? 0 : block.ReservePrice) * held)
            );
        }

        model.Equal(Expression.Sum(energy), 0);
        model.AtLeast(Expression.Sum(reserve), need);
        using var optimiser = new Optimiser(model);
        return optimiser.Relax(Expression.Sum(cost)).Objective;
    }

    private static double BestSurplus(Block block, double energy, double reserve) =>
        block.Quantity
        * (
            block.IsBuy
                ? Math.Max(0, block.Price - energy + Math.Max(0, reserve - block.ReservePrice))
                : Math.Max(0, Math.Max(energy - block.Price, reserve - block.ReservePrice))
        );

    /// <summary>
    /// All the surplus that prices allow. It equals the greatest welfare exactly when they clear the market.
    /// </summary>
    private static double Dual(Block[] blocks, GridOffer grid, double need, double energy, double reserve)
    {
        var imports = Math.Min(grid.ImportLimit, 100);
        var exports = Math.Min(grid.ExportLimit, 100);
        var gain = Math.Max(0, (grid.ReservePrice ?? 0) - reserve);
        var fromGrid = new[] { -exports, 0, imports }.Max(flow =>
            (energy * flow) - grid.CostOf(flow) + (gain * (exports + flow))
        );
        return blocks.Sum(block => BestSurplus(block, energy, reserve))
            + fromGrid
            - (need * Math.Min(reserve, Rules.ReserveShortagePrice));
    }
}
