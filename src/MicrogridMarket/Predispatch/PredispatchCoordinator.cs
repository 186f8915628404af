using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Predispatch;

/// <summary>The operator's side of planning one day: pre-dispatch, and then the call for everyone's plan.</summary>
internal sealed class PredispatchCoordinator(MarketSetup setup, int day, IReadOnlyList<IPlanner> planners)
{
    private const int Groups = 3;
    private const double GoodEnough = 0.005;

    private readonly Horizon horizon = setup.Timeline.Days[day];
    private readonly GridOffer[] offers = setup.Timeline.Days[day].Map(t => setup.ForecastOffer(setup.Timeline.Days[day].First + t));
    private readonly double[] requirement = setup.Market.ReserveRequirement.Over(setup.Timeline.Days[day]);

    /// <summary>Leaves every microgrid with a plan for the day. Returns null if pre-dispatch is off.</summary>
    public async Task<PredispatchDay?> Run()
    {
        var alone = MarketOutlook.Alone(horizon.Count);
        if (!setup.Market.Predispatch)
        {
            await PlanAll(_ => alone);
            return null;
        }

        if (planners.Count == 1)
        {
            var only = await PlanAll(_ => alone with { ReserveObligation = requirement });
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
        var scale = BoxStep.ScaleOf(wholesale.Energy) is > 0 and var typical ? typical : setup.Market.PriceCap / 100;
        var radius = (0.1 * scale) + offers.Max(offer => offer.ImportPrice - offer.ExportPrice);
        var rounds = new ColumnGeneration(setup, day, planners, radius);
        async Task<ColumnGenerationResult> Commit(MarketOutlook[] outlooks, Prices prices, double costToBeat) =>
            await rounds.Run(prices, await Task.WhenAll(planners.Select((planner, i) => planner.Commit(day, outlooks[i]))), costToBeat);

        var relaxed = await rounds.Run(wholesale, [], double.PositiveInfinity);
        var best = await Commit(Outlooks(relaxed.Master), relaxed.Master.Prices, double.PositiveInfinity);

        // Each has committed enough for its own position, though a neighbour may have capacity to spare. So a few at
        // a time may lean on the others, at a margin over the price, and the change stands if the day gets cheaper.
        var groups = Math.Min(planners.Count, Groups);
        for (var group = 0; group < groups && best.GapTo(relaxed.Bound) > GoodEnough; group++)
        {
            var margin = 0.25 * BoxStep.ScaleOf(best.Master.Prices.Energy);
            MarketOutlook[] leaning = [.. Outlooks(best.Master).Select((outlook, i) => i % groups == group ? outlook with { RecommitmentSpread = margin } : outlook)];
            var trial = await Commit(leaning, best.Master.Prices, best.Master.Cost);
            best = trial.Master.IsFeasible && trial.Master.Cost < best.Master.Cost ? trial : best;
        }

        var final = Outlooks(best.Master);
        await PlanAll(i => final[i]);
        return Report(best.Master.Prices, best.Master.Proposals) with
        {
            Rounds = rounds.Count,
            Gap = Math.Max(relaxed.GapTo(relaxed.Bound), best.GapTo(best.Bound)),
            RelaxedGap = best.GapTo(relaxed.Bound),
            HasConverged = relaxed.HasConverged && best.HasConverged,
        };
    }

    /// <summary>Each microgrid gets an equal share of the feeder, and of the room that the blend leaves on it.</summary>
    private MarketOutlook[] Outlooks(MasterSolution blend)
    {
        var share = 1.0 / planners.Count;
        var export = horizon.Map(t => blend.Proposals.Sum(position => position.Energy[t]));
        var held = horizon.Map(t => blend.Proposals.Sum(position => position.Reserve[t]));
        return Array.ConvertAll(blend.Proposals, own => new MarketOutlook(
            share,
            horizon.Map(t => own.Energy[t] - (share * export[t])),
            horizon.Map(t => own.Reserve[t] > Block.Tolerance ? own.Reserve[t] * Math.Min(1, requirement[t] / held[t]) : 0),
            blend.Prices));
    }

    private bool FeederNeverBinds(Proposal[] plans) => Enumerable.Range(0, horizon.Count).All(t =>
    {
        bool HasRoom(double export, double reserve) => -export < offers[t].ImportLimit - 1e-7 && export + reserve < offers[t].ExportLimit - 1e-7;
        return plans.All(plan => HasRoom(plan.Energy[t], plan.Reserve[t]))
            && HasRoom(plans.Sum(plan => plan.Energy[t]), plans.Sum(plan => plan.Reserve[t]));
    });

    private Task<Proposal[]> PlanAll(Func<int, MarketOutlook> outlookOf) => Task.WhenAll(planners.Select((planner, i) => planner.Plan(day, outlookOf(i))));

    private PredispatchDay Report(Prices prices, Proposal[] positions) =>
        new(day, prices, horizon.Map(t => -positions.Sum(position => position.Energy[t])));
}
