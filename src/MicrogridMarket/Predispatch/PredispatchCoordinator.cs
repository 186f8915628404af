using MicrogridMarket.Markets;
using MicrogridMarket.Networks;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Predispatch;

/// <summary>The operator's side of planning one day: pre-dispatch, and then the call for everyone's plan.</summary>
/// <param name="setup">The market.</param>
/// <param name="day">From 0.</param>
/// <param name="planners">The microgrids.</param>
/// <param name="yesterday">What it found for the day before, if anything.</param>
internal sealed class PredispatchCoordinator(
    MarketSetup setup,
    int day,
    IReadOnlyList<IPlanner> planners,
    PredispatchDay? yesterday = null
)
{
    // Recommitment is tried for one of this many groups of microgrids at a time, while the relative gap exceeds this.
    private const int RecommitmentGroups = 3;
    private const double RecommitmentGap = 0.005;

    // During recommitment, more trade with the neighbours costs this share of the typical price.
    private const double RelativeRecommitmentSpread = 0.25;

    // The first box reaches this share of the typical price, plus the grid's fees, to either side.
    private const double RelativeFirstRadius = 0.1;

    // With no prices to start from, the typical price is taken to be the cap divided by this.
    private const double CapToTypicalPrice = 100;

    // A flow within this many MW of the feeder's limit binds.
    private const double FlowTolerance = 1e-7;

    // Surveys are large, so only this many are asked for at once.
    private const int SurveysAtOnce = 16;

    private readonly Horizon horizon = setup.WindowOf(day);
    private readonly GridOffer[] offers = setup
        .WindowOf(day)
        .Map(t => setup.ForecastOffer(setup.Timeline.Days[day].First + t));
    private readonly double[] requirement = setup.Market.ReserveRequirement.Over(setup.WindowOf(day));

    private OutlookWriter Outlooks => field ??= new OutlookWriter(setup.Market, horizon, offers, requirement);

    /// <summary>Leaves every microgrid with a plan for the day. Returns null if there is no pre-dispatch.</summary>
    public async Task<PredispatchDay?> Run()
    {
        if (!setup.Market.HasLocalTrade)
        {
            var own = setup.SeenByMicrogrid();
            await Task.WhenAll(planners.Select(planner => new PredispatchCoordinator(own, day, [planner]).Run()));
            return null;
        }

        var alone = MarketOutlook.Alone(horizon.Count);
        if (!setup.Market.Predispatch)
        {
            await PlanAll(_ => alone);
            return null;
        }

        if (planners.Count == 1 && !setup.HasNetworkEffects)
        {
            var only = await PlanAll(_ => alone with { ReserveObligation = requirement });
            return Report(only[0].ExpectedPrices!, only);
        }

        await ShareStudyOutlooks();
        var wholesale = new Prices(
            horizon.Map(t => offers[t].WholesalePrice ?? 0),
            horizon.Map(t => offers[t].ReservePrice ?? 0)
        );
        var onlyFeederCouples = setup.Grid is { HasFees: false } && requirement.All(reserve => reserve == 0);
        if (onlyFeederCouples && !setup.HasNetworkEffects)
        {
            var plans = await PlanAll(_ => alone);
            if (FeederNeverBinds(plans))
            {
                return Report(wholesale, plans);
            }
        }

        var firstPrices = FirstPrices(wholesale);
        var (found, coordinated, network) = await Coordinate(firstPrices);
        return ShortfallsOverloadFeeder(coordinated, network)
            ? await CoordinateAgain(firstPrices, coordinated, found.Rounds)
            : found;
    }

    /// <summary>
    /// An island has no wholesale price to start from, so it takes yesterday's typical price for all periods. The shape
    /// of yesterday's prices would save no more rounds.
    /// </summary>
    private Prices FirstPrices(Prices wholesale)
    {
        if (setup.Grid is not null || yesterday is null)
        {
            return wholesale;
        }

        var typicalPrice = BoxStep.TypicalPrice(yesterday.Prices.Energy);
        return wholesale with { Energy = horizon.Map(_ => typicalPrice) };
    }

    /// <summary>
    /// Whether strategies count on energy that neither the feeder and the network nor any neighbour's plan has.
    /// </summary>
    private bool ShortfallsOverloadFeeder(Proposal[] plans, NetworkEstimate[]? network)
    {
        bool IsOverloaded(int t)
        {
            if (network?[t] is not { Model: var model } estimate)
            {
                return -plans.Sum(plan => plan.Energy[t]) > offers[t].ImportLimit + FlowTolerance;
            }

            var dispatch = model.Connections.DispatchOf(plans.Select(plan => plan.Energy[t]));
            return estimate.ImportUnder(dispatch) > offers[t].ImportLimit + FlowTolerance
                || model.BrokenLimits(estimate.LoadScale, dispatch, isKnown: _ => false).Length > 0;
        }

        return Enumerable
            .Range(0, horizon.Count)
            .Any(t => plans.Any(plan => plan.Shortfall?[t] > FlowTolerance) && IsOverloaded(t));
    }

    /// <summary>Lets everyone commit and plan again, now that the strategies' shortfalls are known.</summary>
    private async Task<PredispatchDay> CoordinateAgain(Prices firstPrices, Proposal[] plans, int earlierRounds)
    {
        var cautious = planners.Zip(plans, (planner, plan) =>
            new CautiousPlanner(planner, plan.Shortfall ?? new double[horizon.Count])
        );
        var (found, _, _) = await new PredispatchCoordinator(setup, day, [.. cautious]).Coordinate(firstPrices);
        return found with { Rounds = earlierRounds + found.Rounds };
    }

    /// <summary>
    /// Rounds on the linear relaxation find where units are needed. Whole units differ from that a little, so after
    /// they are committed, further rounds share the work among them at prices that really support it.
    /// </summary>
    private async Task<(PredispatchDay Found, Proposal[] Plans, NetworkEstimate[]? Network)> Coordinate(
        Prices firstPrices
    )
    {
        var typicalFirst = BoxStep.TypicalPrice(firstPrices.Energy);
        var typicalPrice = typicalFirst > 0 ? typicalFirst : setup.Market.PriceCap / CapToTypicalPrice;
        var firstRadius =
            (RelativeFirstRadius * typicalPrice) + offers.Max(offer => offer.ImportPrice - offer.ExportPrice);
        var generation = new ColumnGeneration(setup, day, planners, firstRadius);

        var network = setup.HasNetworkEffects ? await FirstEstimates(firstPrices, typicalPrice) : null;
        var relaxed = await generation.Run(firstPrices, network, committed: [], costToBeat: double.PositiveInfinity);
        var best = relaxed;
        if (!relaxed.IsComplete)
        {
            var proposals = await Commit(Outlooks.From(relaxed), relaxed);
            var committed = await generation.Run(
                relaxed.Master.Prices.AtSlack,
                relaxed.Network,
                proposals,
                costToBeat: double.PositiveInfinity
            );
            best = await Recommit(generation, committed, relaxed.LowerBound);
        }

        var prices = WithLowestReservePrices(best.Master.Prices.AtSlack);
        var outlooks = Outlooks.From(best, prices);
        var plans = await PlanAll(i => outlooks[i], best.SettledCombinations);
        var found = Report(prices, best.Master.Proposals, best.Network) with
        {
            Rounds = generation.Rounds,
            Gap = Math.Max(relaxed.GapTo(relaxed.LowerBound), best.GapTo(best.LowerBound)),
            RelaxedGap = best.GapTo(relaxed.LowerBound),
            HasConverged = relaxed.HasConverged && best.HasConverged,
        };
        return (found, plans, best.Network);
    }

    /// <summary>
    /// The first proposals say where each microgrid connects, and give a dispatch to linearise around.
    /// </summary>
    private async Task<NetworkEstimate[]> FirstEstimates(Prices firstPrices, double typicalPrice)
    {
        var keys = setup.Network!;
        var prices = setup.Grid is null ? firstPrices with { Energy = horizon.Map(_ => typicalPrice) } : firstPrices;
        var proposals = await Task.WhenAll(planners.Select(planner => planner.Propose(day, prices)));
        var connections = new Connections(keys.Equations, Array.ConvertAll(proposals, own => own.Connection!.Value));
        var curvatures = LossCurvature.Of(connections);
        return horizon.Map(t =>
            NetworkEstimate.Around(
                connections,
                curvatures,
                keys.LoadScale.Forecast[horizon.First + t],
                connections.DispatchOf(proposals.Select(own => own.Energy[t])),
                prices.Energy[t]
            )
        );
    }

    /// <summary>Has every microgrid choose an integer commitment for its outlook.</summary>
    private Task<Proposal[]> Commit(MarketOutlook[] outlooks, ColumnGenerationResult before) =>
        Task.WhenAll(planners.Select((planner, i) => planner.Commit(day, outlooks[i], before.SettledCombinations?[i])));

    /// <summary>
    /// Each microgrid has committed enough for its own position, though a neighbour may have capacity to spare. So one
    /// group at a time may commit again, counting on the others. The change stands if the day gets cheaper.
    /// </summary>
    private async Task<ColumnGenerationResult> Recommit(
        ColumnGeneration generation,
        ColumnGenerationResult best,
        double lowerBound
    )
    {
        var groups = Math.Min(planners.Count, RecommitmentGroups);
        for (var group = 0; group < groups && best.GapTo(lowerBound) > RecommitmentGap; group++)
        {
            var outlooks = Outlooks.From(best);
            var spread = RelativeRecommitmentSpread * BoxStep.TypicalPrice(best.Master.Prices.AtSlack.Energy);
            for (var i = group; i < outlooks.Length; i += groups)
            {
                outlooks[i] = outlooks[i] with { RecommitmentSpread = spread };
            }

            var proposals = await Commit(outlooks, best);
            if (Array.TrueForAll(proposals, proposal => proposal.KeepsCommitment))
            {
                continue;
            }

            var trial = await generation.Run(
                best.Master.Prices.AtSlack,
                best.Network,
                proposals,
                costToBeat: best.Master.Cost
            );
            if (trial.Master.IsFeasible && trial.Master.Cost < best.Master.Cost)
            {
                best = trial;
            }
        }

        return best;
    }

    /// <summary>With no requirement, any dual above the grid's reserve price is only one of many that clear.</summary>
    private Prices WithLowestReservePrices(Prices duals)
    {
        double Lowest(int t) =>
            requirement[t] > 0 ? duals.Reserve[t] : Math.Min(duals.Reserve[t], offers[t].ReservePrice ?? 0);
        return duals with { Reserve = horizon.Map(Lowest) };
    }

    private bool FeederNeverBinds(Proposal[] plans) =>
        Enumerable
            .Range(0, horizon.Count)
            .All(t =>
            {
                bool HasRoom(double export, double reserve) =>
                    -export < offers[t].ImportLimit - FlowTolerance
                    && export + reserve < offers[t].ExportLimit - FlowTolerance;
                return plans.All(plan => HasRoom(plan.Energy[t], plan.Reserve[t]))
                    && HasRoom(plans.Sum(plan => plan.Energy[t]), plans.Sum(plan => plan.Reserve[t]));
            });

    /// <summary>
    /// Tells the owners of long-lasting stores what all microgrids together could give in the whole study.
    /// </summary>
    private async Task ShareStudyOutlooks()
    {
        var needsOutlook = await Task.WhenAll(planners.Select(planner => planner.NeedsStudyOutlook()));
        if (!needsOutlook.Contains(true))
        {
            return;
        }

        StudySurvey? total = null;
        var storage = new List<double>();
        foreach (var some in planners.Chunk(SurveysAtOnce))
        {
            foreach (var survey in await Task.WhenAll(some.Select(planner => planner.Survey())))
            {
                total = total?.Plus(survey) ?? survey;
                storage.Add(survey.StorageEnergy);
            }
        }

        // A microgrid that stores only heat gets an equal share.
        double ShareOf(int i) => storage[i] > 0 ? storage[i] / total!.StorageEnergy : 1.0 / planners.Count;
        foreach (var some in Enumerable.Range(0, planners.Count).Where(i => needsOutlook[i]).Chunk(SurveysAtOnce))
        {
            await Task.WhenAll(some.Select(i => planners[i].TakeStudyOutlook(new StudyOutlook(ShareOf(i), total!))));
        }
    }

    private Task<Proposal[]> PlanAll(Func<int, MarketOutlook> outlookOf, Combination[]? combinations = null) =>
        Task.WhenAll(planners.Select((planner, i) => planner.Plan(day, outlookOf(i), combinations?[i])));

    private PredispatchDay Report(Prices prices, Proposal[] proposals, NetworkEstimate[]? network = null)
    {
        var today = setup.Timeline.Days[day];
        return new(
            day,
            prices.First(today.Count),
            today.Map(t => network?[t].Import() ?? -proposals.Sum(proposal => proposal.Energy[t]))
        );
    }
}
