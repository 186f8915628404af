using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Predispatch;

/// <summary>The operator's side of planning one day: pre-dispatch, and then the call for everyone's plan.</summary>
internal sealed class DayCoordinator(MarketSetup setup, int day, IReadOnlyList<IPlanner> planners)
{
    private const int Groups = 3;
    private const double GoodEnough = 0.005;

    private readonly Horizon horizon = setup.Timeline.Days[day];
    private readonly GridOffer[] offers = setup.Timeline.Days[day].Map(t => setup.ForecastOffer(setup.Timeline.Days[day].First + t));
    private readonly double[] requirement = setup.Market.ReserveRequirement.Over(setup.Timeline.Days[day]);

    /// <summary>Leaves every microgrid with a plan for the day. Returns null if pre-dispatch is off.</summary>
    public async Task<PredispatchDay?> Run()
    {
        var alone = Outlook.Alone(horizon.Count);
        if (!setup.Market.Predispatch)
        {
            await PlanAll(_ => alone);
            return null;
        }

        if (planners.Count == 1)
        {
            var only = await PlanAll(_ => alone with { Duty = requirement });
            return Report(only[0].ExpectedPrices!, only);
        }

        var wholesale = new Prices(horizon.Map(t => offers[t].WholesalePrice ?? 0), horizon.Map(t => offers[t].ReservePrice ?? 0));
        if (setup.Grid is { ImportFee: 0, ExportFee: 0 } && requirement.All(need => need == 0)
            && await PlanAll(_ => alone) is var plans && FeederNeverBinds(plans))
        {
            return Report(wholesale, plans);
        }

        return await Coordinate(wholesale);
    }

    /// <summary>
    /// Rounds on relaxed plans find where units are needed. Whole units then differ from that a little, so after
    /// they are committed, further rounds share the work among them at prices that really support it.
    /// </summary>
    private async Task<PredispatchDay> Coordinate(Prices wholesale)
    {
        var scale = PriceBox.ScaleOf(wholesale.Energy) is > 0 and var typical ? typical : setup.Market.PriceCap / 100;
        var radius = (0.1 * scale) + offers.Max(offer => offer.ImportPrice - offer.ExportPrice);
        var rounds = new PriceRounds(setup, day, planners, radius);
        async Task<RoundsOutcome> Commit(Outlook[] outlooks, Prices prices, double costToBeat) =>
            await rounds.Run(prices, await Task.WhenAll(planners.Select((planner, i) => planner.Commit(day, outlooks[i]))), costToBeat);

        var relaxed = await rounds.Run(wholesale, [], double.PositiveInfinity);
        var best = await Commit(Outlooks(relaxed.Blend), relaxed.Blend.Prices, double.PositiveInfinity);

        // Each has committed enough for its own position, though a neighbour may have capacity to spare. So a few at
        // a time may lean on the others, at a margin over the price, and the change stands if the day gets cheaper.
        var groups = Math.Min(planners.Count, Groups);
        for (var group = 0; group < groups && best.GapTo(relaxed.Bound) > GoodEnough; group++)
        {
            var margin = 0.25 * PriceBox.ScaleOf(best.Blend.Prices.Energy);
            Outlook[] leaning = [.. Outlooks(best.Blend).Select((outlook, i) => i % groups == group ? outlook with { Margin = margin } : outlook)];
            var trial = await Commit(leaning, best.Blend.Prices, best.Blend.Cost);
            best = trial.Blend.Fits && trial.Blend.Cost < best.Blend.Cost ? trial : best;
        }

        var final = Outlooks(best.Blend);
        await PlanAll(i => final[i]);
        return Report(best.Blend.Prices, best.Blend.Positions) with
        {
            Rounds = rounds.Count,
            Gap = Math.Max(relaxed.GapTo(relaxed.Bound), best.GapTo(best.Bound)),
            RelaxedGap = best.GapTo(relaxed.Bound),
            HasConverged = relaxed.HasConverged && best.HasConverged,
        };
    }

    /// <summary>Each microgrid gets an equal share of the feeder, and of the room that the blend leaves on it.</summary>
    private Outlook[] Outlooks(Blend blend)
    {
        var share = 1.0 / planners.Count;
        var export = horizon.Map(t => blend.Positions.Sum(position => position.Energy[t]));
        var held = horizon.Map(t => blend.Positions.Sum(position => position.Reserve[t]));
        return Array.ConvertAll(blend.Positions, own => new Outlook(
            share,
            horizon.Map(t => own.Energy[t] - (share * export[t])),
            horizon.Map(t => own.Reserve[t] > Block.Tolerance ? own.Reserve[t] * Math.Min(1, requirement[t] / held[t]) : 0),
            blend.Prices));
    }

    private bool FeederNeverBinds(Position[] plans) => Enumerable.Range(0, horizon.Count).All(t =>
    {
        bool HasRoom(double export, double reserve) => -export < offers[t].ImportLimit - 1e-7 && export + reserve < offers[t].ExportLimit - 1e-7;
        return plans.All(plan => HasRoom(plan.Energy[t], plan.Reserve[t]))
            && HasRoom(plans.Sum(plan => plan.Energy[t]), plans.Sum(plan => plan.Reserve[t]));
    });

    private Task<Position[]> PlanAll(Func<int, Outlook> outlookOf) => Task.WhenAll(planners.Select((planner, i) => planner.Plan(day, outlookOf(i))));

    private PredispatchDay Report(Prices prices, Position[] positions) =>
        new(day, prices, horizon.Map(t => -positions.Sum(position => position.Energy[t])));
}
