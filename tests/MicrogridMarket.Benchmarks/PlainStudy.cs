using System.Diagnostics;
using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using MicrogridMarket.Solving;
using MicrogridMarket.Studies.Execution;
using MicrogridMarket.Tests.Support;

namespace MicrogridMarket.Benchmarks;

/// <summary>
/// The benchmarks' own baseline: the same study on one core, with the solver's default settings, and each auction as an
/// LP.
/// </summary>
internal static class PlainStudy
{
    private const int Runs = 10;

    public static void Compare()
    {
        var tuned = Fleet.Hundred;
        var plain = Fleet.Hundred with { Solver = new SolverSettings { IsTuned = false } };
        var plans = tuned.Planned().Result;
        var market = DirectTrader.MarketFor(tuned, plans.Plans);
        double OwnRuns(int batches) =>
            Enumerable
                .Range(0, batches)
                .Sum(_ =>
                    market
                        .Run(new Batch(0, 64, 0))
                        .Result.Microgrids.Sum(books => books.Accounts[..Runs].Sum(account => account.Profit))
                ) / batches;
        var own = OwnRuns(10);
        var byLp = RunByLp(tuned, plans);

        var planning = Seconds(() => tuned.Planned().Wait());
        var plainPlanning = Seconds(() => plain.Planned().Wait());
        var run = Seconds(() => OwnRuns(10)) / 640;
        var plainRun = Seconds(() => RunByLp(tuned, plans)) / Runs;
        Console.WriteLine(
            $"Planning: {planning:F2} s, against {plainPlanning:F2} s with the solver's defaults: "
                + $"1/{plainPlanning / planning:F1}"
        );
        Console.WriteLine(
            $"A run: {1000 * run:F2} ms, against {1000 * plainRun:F0} ms with LP clearing: 1/{plainRun / run:F0}"
        );
        Console.WriteLine(
            $"All profits of a run: {own / Runs:F0}, against {byLp / Runs:F0}; an LP settles ties in its own way"
        );
    }

    public static (Clearing Clearing, Award[][] Awards) ClearAsLp(
        Block[][] bids,
        GridOffer grid,
        MarketSetup setup,
        int period
    )
    {
        var model = new LinearModel();
        (Expression Energy, Expression Reserve, Expression Cost) Add(Block block)
        {
            var taken = model.Variable(0, block.Price < Block.None ? block.Quantity : 0);
            var held = block.ReservePrice < Block.None ? model.Variable(0, block.Quantity) : 0;
            var energy = block.IsBuy ? -taken : taken;
            if (block.ReservePrice < Block.None)
            {
                model.AtMost(energy + held, block.IsBuy ? 0 : block.Quantity);
            }

            return (
                energy,
                held,
                (block.Price < Block.None ? block.Price * energy : 0)
                    + (block.ReservePrice < Block.None ? block.ReservePrice * held : 0)
            );
        }

        var parts = Array.ConvertAll(bids, bid => Array.ConvertAll(bid, Add));
        var all = parts.SelectMany(bid => bid).ToList();
        var export = Expression.Sum(all.Select(part => part.Energy));
        var feeder = FeederFormulation.Add(
            model,
            grid,
            export,
            Expression.Sum(all.Select(part => part.Reserve)),
            setup.Market.ReserveRequirement[period],
            setup.Market.ReserveShortagePrice
        );
        using var optimiser = new Optimiser(model);
        var best = optimiser.Relax(feeder.Cost + Expression.Sum(all.Select(part => part.Cost)))!;
        var requirement = setup.Market.ReserveRequirement[period];
        var placed = best[Expression.Sum(all.Select(part => part.Reserve))];
        return (
            new Clearing(
                best.RowDuals[feeder.EnergyRow],
                best.RowDuals[feeder.ReserveRow],
                -best[export],
                GridReserve: Math.Max(0, placed - requirement),
                ReserveShortfall: Math.Max(0, requirement - placed)
            ),
            Array.ConvertAll(parts, bid =>
                Array.ConvertAll(bid, part => new Award(best[part.Energy], best[part.Reserve]))
            )
        );
    }

    /// <summary>Returns the sum of all profits.</summary>
    private static double RunByLp(Scenario scenario, StudyPlans plans)
    {
        var byLp = scenario with { Market = scenario.Market with { Design = new LpDesign(scenario) } };
        var result = byLp.Run(plans, new Batch(0, Runs, 0)).Result;
        return result.Microgrids.Sum(own => own.Accounts.Sum(account => account.Profit));
    }

    private static double Seconds(Action work)
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }

    private sealed record LpDesign(MarketSetup Setup) : MarketDesign
    {
        public override MarketMechanism CreateMechanism(MarketRules rules) => new LpAuction(Setup);
    }

    private sealed class LpAuction(MarketSetup setup) : MarketMechanism
    {
        public override Clearing Clear(AuctionRound round)
        {
            Block[][] bids = [.. Enumerable.Range(0, round.Participants).Select(i => round.BidOf(i).ToArray())];
            var (clearing, awards) = ClearAsLp(bids, round.Grid, setup, round.Period);
            for (var i = 0; i < awards.Length; i++)
            {
                awards[i].CopyTo(round.BlockAwardsOf(i));
                var total = new Award(awards[i].Sum(award => award.Energy), awards[i].Sum(award => award.Reserve));
                round.Results[i] = new AuctionResult
                {
                    Award = total,
                    EnergyPrice = clearing.EnergyPrice,
                    ReservePrice = clearing.ReservePrice,
                };
            }

            return clearing;
        }
    }
}
