using MicrogridMarket.Markets;
using MicrogridMarket.Networks;
using MicrogridMarket.Planning;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Tests.Networks;

public class NodalAuctionPropertyTests
{
    private const int NetworksASeed = 25;
    private const int BooksANetwork = 20;

    private static readonly MarketRules Rules = new()
    {
        PriceCap = 1000,
        PriceFloor = -100,
        ReserveShortagePrice = 300,
    };

    public static TheoryData<int> Seeds => Given.Seeds(6);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Welfare_is_that_of_a_linear_programme_and_the_prices_support_every_award(int seed)
    {
        var random = new Random(seed);
        var auction = new UniformPriceAuction(Rules);
        var binding = 0;
        for (var n = 0; n < NetworksASeed; n++)
        {
            var (model, connections) = RandomModel(random);
            var equations = model.Connections.Equations;
            var oracle = new NetworkOracle(equations.Network, equations.IsAc, model.Flow.Point.Injections);
            for (var b = 0; b < BooksANetwork; b++)
            {
                var book = RandomBook(random, model, connections.Length);
                var (round, clearing) = Clear(auction, book);
                var cost = CostOf(round, clearing);
                Assert.Equal(LeastCost(book, oracle, connections), cost, 2e-3 + (2e-5 * Math.Abs(cost)));
                AssertSupported(round, clearing);
                binding += round.NetworkClearing.Limits.Length > 0 ? 1 : 0;
            }
        }

        Assert.InRange(binding, NetworksASeed * BooksANetwork / 20, NetworksASeed * BooksANetwork * 4 / 5);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_order_of_bids_and_of_blocks_never_matters(int seed)
    {
        var random = new Random(seed);
        var auction = new UniformPriceAuction(Rules);
        for (var n = 0; n < NetworksASeed * BooksANetwork / 2; n++)
        {
            var (model, connections) = RandomModel(random);
            var book = RandomBook(random, model, connections.Length);
            var mirrored = new Connections(model.Connections.Equations, [.. Enumerable.Reverse(connections)]);
            var mirror = book with
            {
                Bids = [.. Enumerable.Reverse(book.Bids).Select(bid => Enumerable.Reverse(bid).ToArray())],
                Terms = book.Terms with
                {
                    Model = new LinearNetwork(mirrored, loadScale: 1, new double[mirrored.Places.Length]),
                },
            };
            var results = Clear(auction, book).Round.Results.ToArray();
            var others = Enumerable.Reverse(Clear(auction, mirror).Round.Results.ToArray()).ToArray();
            Near.Equal(results.Select(each => each.Award.Energy), others.Select(each => each.Award.Energy));
            Near.Equal(results.Select(each => each.Award.Reserve), others.Select(each => each.Award.Reserve));
            Near.Equal(
                results.Select(each => each.EnergyPrice ?? 0),
                others.Select(each => each.EnergyPrice ?? 0),
                1e-4
            );
            Assert.Equal(results[0].ReservePrice, others[0].ReservePrice, 1e-4);
        }
    }

    private static (LinearNetwork Model, Connection[] Connections) RandomModel(Random random)
    {
        var equations = RandomNetwork.Make(random).Equations;
        Connection[] each =
        [
            .. Enumerable
                .Range(0, random.Next(1, 8))
                .Select(_ => new Connection(
                    random.Next(equations.Loads.Length),
                    equations.IsAc && random.Next(4) == 0 ? 0.4 : 0
                )),
        ];
        var connections = new Connections(equations, each);
        return (new LinearNetwork(connections, loadScale: 1, new double[connections.Places.Length]), each);
    }

    /// <summary>Round quantities and prices make ties common.</summary>
    private static Book RandomBook(Random random, LinearNetwork model, int bidders)
    {
        var isRound = random.Next(2) == 0;
        double Amount(int steps, double step) =>
            step * (isRound ? random.Next(steps + 1) : steps * random.NextDouble());
        Block BlockOf(int kind) =>
            kind switch
            {
                0 => new(IsBuy: true, Amount(4, 0.25), Rules.PriceCap, Block.None, IsFirm: true),
                1 => new(IsBuy: false, Amount(2, 0.25), Rules.PriceFloor, Block.None, IsFirm: true),
                2 => new(IsBuy: false, Amount(4, 0.25), Block.None, Amount(3, 5)),
                _ => new(
                    kind < 5,
                    Amount(6, 0.25),
                    Amount(10, 10) - 10,
                    random.Next(2) == 0 ? Block.None : Amount(3, 5)
                ),
            };
        double Limit() => random.Next(2) == 0 ? double.PositiveInfinity : Amount(6, 0.5);
        var price = Amount(8, 10);
        var grid =
            random.Next(4) == 0
                ? default
                : new GridOffer(
                    Limit(),
                    Limit(),
                    price + Amount(1, 10),
                    price,
                    random.Next(3) == 0 ? Amount(3, 5) : null,
                    price
                );
        return new Book(
            [
                .. Enumerable
                    .Range(0, bidders)
                    .Select(_ => Enumerable.Range(0, random.Next(6)).Select(_ => BlockOf(random.Next(9))).ToArray()),
            ],
            grid,
            Requirement: random.Next(2) == 0 ? 0 : Amount(4, 0.25),
            new NetworkTerms(model, Amount(3, 0.5), ViolationPrice: random.Next(4) == 0 ? 30 : 10_000)
        );
    }

    private static (AuctionRound Round, Clearing Clearing) Clear(UniformPriceAuction auction, Book book)
    {
        var round = new AuctionRound(book.Bids.Length, isRealTime: true)
        {
            Grid = book.Grid,
            ReserveRequirement = book.Requirement,
            Network = book.Terms,
        };
        round.Receive(book.Bids);
        return (round, auction.Clear(round));
    }

    private static double CostOf(AuctionRound round, Clearing clearing) =>
        round.Grid.CostOf(clearing.GridImport)
        - ((round.Grid.ReservePrice ?? 0) * clearing.GridReserve)
        + (Rules.ReserveShortagePrice * clearing.ReserveShortfall)
        + round.NetworkClearing.Cost
        + Enumerable.Range(0, round.Participants).Sum(i => BidValue.Cost(round.BidOf(i), round.BlockAwardsOf(i)));

    private static void AssertSupported(AuctionRound round, Clearing clearing)
    {
        var results = round.Results.ToArray();
        Assert.Equal(round.NetworkClearing.Demand, clearing.GridImport + results.Sum(each => each.Award.Energy), 1e-6);
        Assert.Equal(
            round.ReserveRequirement + clearing.GridReserve,
            clearing.ReserveShortfall + results.Sum(each => each.Award.Reserve),
            1e-6
        );
        Assert.All(round.NetworkClearing.Limits, limit =>
            Assert.InRange(limit.Price, 0, round.Network.Value.ViolationPrice + 1e-4)
        );

        // With an imbalance, the price is cut to the floor or the cap.
        foreach (var (i, result) in results.Index().Where(_ => round.NetworkClearing.Imbalance == 0))
        {
            var revenue =
                ((result.EnergyPrice ?? 0) * result.Award.Energy) + (result.ReservePrice * result.Award.Reserve);
            var surplus = revenue - BidValue.Cost(round.BidOf(i), round.BlockAwardsOf(i));
            Assert.Equal(BidValue.BestSurplus(round.BidOf(i), result), surplus, 1e-3);
        }
    }

    /// <summary>The whole programme, with every limit, by HiGHS.</summary>
    private static double LeastCost(Book book, NetworkOracle oracle, Connection[] connections)
    {
        var model = new LinearModel();
        var loads = Array.ConvertAll(book.Terms.Model.Connections.Equations.Loads, load => book.Terms.LoadScale * load);
        var active = new Expression[loads.Length];
        var reactive = new Expression[loads.Length];
        Expression cost = 0;
        Expression reserve = 0;
        foreach (var (bus, load) in loads.Index())
        {
            var curtailed = load.Real == 0 ? 0 : model.Variable(0, 1);
            active[bus] = -load.Real * (1 - curtailed);
            reactive[bus] = -load.Imaginary * (1 - curtailed);
            cost += (load.Real > 0 ? Rules.PriceCap : Rules.PriceFloor) * load.Real * curtailed;
        }

        foreach (var (bid, (bus, ratio)) in book.Bids.Zip(connections))
        {
            foreach (var block in bid)
            {
                var energy = block.Price == Block.None ? 0 : model.Variable(0, block.Quantity);
                var held = block.ReservePrice == Block.None ? 0 : model.Variable(0, block.Quantity);
                var sold = block.IsBuy ? -energy : energy;
                model.AtMost(held, block.IsBuy ? energy : block.Quantity - energy);
                cost +=
                    (block.Price == Block.None ? 0 : block.Price * sold)
                    + (block.ReservePrice == Block.None ? 0 : block.ReservePrice * held);
                active[bus] += sold;
                reactive[bus] += ratio * sold;
                reserve += held;
            }
        }

        var imbalance = model.Variable(double.NegativeInfinity);
        cost += 10 * Math.Max(5000, book.Terms.ViolationPrice) * model.AbsoluteValueOf(imbalance);
        cost += FeederFormulation
            .Add(
                model,
                book.Grid,
                imbalance - oracle.Linear(0, active, reactive),
                reserve,
                book.Requirement,
                Rules.ReserveShortagePrice
            )
            .Cost;
        for (var k = 1; k < oracle.Functions.Count; k++)
        {
            if (oracle.Functions[k].Slopes.Max(slope => Math.Abs(slope.Real)) is > 1e-9 and var mostEffective)
            {
                var excess = model.Variable();
                model.AtMost(1 / mostEffective * oracle.Linear(k, active, reactive), excess);
                cost += book.Terms.ViolationPrice * excess;
            }
        }

        using var optimiser = new Optimiser(model);
        return optimiser.Relax(cost).Objective;
    }

    private sealed record Book(Block[][] Bids, GridOffer Grid, double Requirement, NetworkTerms Terms);
}
