using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Predispatch;

/// <summary>Announces prices and blends the answers, until no microgrid gains much by answering again.</summary>
/// <param name="setup">The market.</param>
/// <param name="day">From 0.</param>
/// <param name="planners">The microgrids.</param>
/// <param name="radius">How far the second prices of a stage may lie from its first.</param>
internal sealed class ColumnGeneration(MarketSetup setup, int day, IReadOnlyList<IPlanner> planners, double radius)
{
    private readonly Horizon horizon = setup.Timeline.Days[day];

    /// <summary>How often prices have been announced.</summary>
    public int Count { get; private set; }

    /// <summary>Runs one stage of rounds.</summary>
    /// <param name="guess">The first prices to announce.</param>
    /// <param name="known">Positions that the microgrids are known to be able to take, if any.</param>
    /// <param name="costToBeat">The stage ends early once it is proven to cost more than this.</param>
    public async Task<ColumnGenerationResult> Run(Prices guess, Proposal[] known, double costToBeat)
    {
        using var blender = new RestrictedMaster(setup, horizon, planners.Count);
        var box = new BoxStep(guess, radius, setup.Market);
        blender.Add(known, _ => known.Length);
        blender.Add(await Announce(guess), _ => 1);
        var bound = double.NegativeInfinity;

        // The first rounds only have to guide the commitment.
        var tolerance = known.Length > 0 ? 1e-3 : 2e-3;
        for (var round = 2; ; round++)
        {
            // The last blend may not borrow.
            var isLast = round >= setup.Market.PredispatchRounds;
            var blend = blender.Solve(isLast ? new BoxStep(guess, BoxStep.Widest(setup.Market), setup.Market) : box);
            var answers = await Announce(blend.Prices);
            var gains = answers.Select((answer, i) =>
                blend.Proposals[i].NetCost(blend.Prices, horizon.Hours) - answer.NetCost(blend.Prices, horizon.Hours)).ToArray();

            // By duality, no positions that fit can cost less than the blend less these gains.
            var newBound = blend.Cost - gains.Sum();
            var isBetter = newBound > bound;
            bound = Math.Max(bound, newBound);
            var turnover = Turnover(blend);
            var isSettled = gains.Sum() <= tolerance * turnover;
            var hasConverged = blend.IsFeasible && blend.Cost - bound <= tolerance * turnover;
            if (hasConverged || isLast || bound > costToBeat)
            {
                return new ColumnGenerationResult(blend, bound, turnover, hasConverged);
            }

            if (isBetter || isSettled)
            {
                box.MoveTo(blend.Prices);
            }

            blender.Add(answers, i => gains[i] - (1e-9 * turnover));
        }
    }

    /// <summary>The size of the day's costs, which the system cost itself would hide if sales cancel them.</summary>
    private static double Turnover(MasterSolution blend) =>
        Math.Max(Math.Abs(blend.Cost), blend.Proposals.Sum(position => Math.Abs(position.Cost))) + 1e-3;

    private Task<Proposal[]> Announce(Prices prices)
    {
        Count++;
        return Task.WhenAll(planners.Select(planner => planner.Propose(day, prices)));
    }
}

/// <param name="Master">Indicative positions and prices.</param>
/// <param name="Bound">A proven least system cost.</param>
/// <param name="Turnover">The size of the costs, for relative gaps.</param>
/// <param name="HasConverged">False if it ran out of rounds.</param>
internal sealed record ColumnGenerationResult(MasterSolution Master, double Bound, double Turnover, bool HasConverged)
{
    public double GapTo(double bound) => Math.Max(0, Master.Cost - bound) / Turnover;
}
