using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Predispatch;

/// <summary>The operator's side of planning one day: pre-dispatch, and then the call for everyone's plan.</summary>
internal sealed class DayCoordinator(MarketSetup setup, int day, IReadOnlyList<IPlanner> planners)
{
    private readonly Horizon horizon = setup.Timeline.Days[day];
    private readonly GridOffer[] offers = setup.Timeline.Days[day].Map(t => setup.ForecastOffer(setup.Timeline.Days[day].First + t));
    private readonly double[] requirement = setup.Market.ReserveRequirement.Over(setup.Timeline.Days[day]);

    public int MostRounds { get; init; } = 150;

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
            return Report(only[0].ExpectedPrices!, only, rounds: 0, gap: 0, hasConverged: true);
        }

        var wholesale = new Prices(horizon.Map(t => offers[t].WholesalePrice ?? 0), horizon.Map(t => offers[t].ReservePrice ?? 0));
        if (setup.Grid is { ImportFee: 0, ExportFee: 0 } && requirement.All(need => need == 0)
            && await PlanAll(_ => alone) is var plans && FeederNeverBinds(plans))
        {
            return Report(wholesale, plans, rounds: 0, gap: 0, hasConverged: true);
        }

        return await Coordinate(wholesale);
    }

    /// <summary>
    /// Rounds on relaxed plans find where units are needed. Whole units then differ from that a little, so after
    /// they are committed, further rounds share the work among them at prices that really support it.
    /// </summary>
    private async Task<PredispatchDay> Coordinate(Prices wholesale)
    {
        var rounds = new PriceRounds(setup, day, planners) { MostRounds = MostRounds };
        var scale = PriceBox.ScaleOf(wholesale.Energy) is > 0 and var typical ? typical : setup.Market.PriceCap / 100;
        var fee = offers.Max(offer => offer.ImportPrice - offer.ExportPrice);
        var sw = System.Diagnostics.Stopwatch.StartNew();
        var relaxed = await rounds.Run(wholesale, (Tune.Get("R0", 0.1) * scale) + fee, []);
        Console.Error.WriteLine($"relaxed {relaxed.Rounds} {relaxed.Blend.Cost} bound {relaxed.Bound} {sw.ElapsedMilliseconds}");
        var whole = relaxed;
        for (var pass = 0; pass < Tune.Get("PASSES", 1); pass++)
        {
            var outlooks = Outlooks(whole.Blend);
            var committed = await Task.WhenAll(planners.Select((planner, i) => planner.Commit(day, outlooks[i])));
            Console.Error.WriteLine($"commit {sw.ElapsedMilliseconds}");
            whole = await rounds.Run(whole.Blend.Prices, (Tune.Get("R1", 0.1) * scale) + fee, committed);
            Console.Error.WriteLine($"whole {whole.Rounds} {whole.Blend.Cost} bound {whole.Bound} {sw.ElapsedMilliseconds}");
        }

        var final = Outlooks(whole.Blend);
        await PlanAll(i => final[i]);
        Console.Error.WriteLine($"plan {sw.ElapsedMilliseconds}");
        return Report(
            whole.Blend.Prices,
            whole.Blend.Positions,
            relaxed.Rounds + whole.Rounds,
            Math.Max(0, whole.Blend.Cost - relaxed.Bound) / whole.Turnover,
            relaxed.HasConverged && whole.HasConverged);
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
            horizon.Map(t => held[t] > Block.Tolerance ? own.Reserve[t] * Math.Min(1, requirement[t] / held[t]) : 0),
            blend.Prices));
    }

    private bool FeederNeverBinds(Position[] plans) => Enumerable.Range(0, horizon.Count).All(t =>
    {
        bool HasRoom(double export, double reserve) => -export < offers[t].ImportLimit - 1e-7 && export + reserve < offers[t].ExportLimit - 1e-7;
        return plans.All(plan => HasRoom(plan.Energy[t], plan.Reserve[t]))
            && HasRoom(plans.Sum(plan => plan.Energy[t]), plans.Sum(plan => plan.Reserve[t]));
    });

    private Task<Position[]> PlanAll(Func<int, Outlook> outlookOf) => Task.WhenAll(planners.Select((planner, i) => planner.Plan(day, outlookOf(i))));

    private PredispatchDay Report(Prices prices, Position[] positions, int rounds, double gap, bool hasConverged) =>
        new(day, prices, horizon.Map(t => -positions.Sum(position => position.Energy[t])), rounds, gap, hasConverged);
}

/// <summary>What pre-dispatch found for one day.</summary>
/// <param name="Day">From 0.</param>
/// <param name="Prices">The indicative local prices.</param>
/// <param name="GridImport">The indicative net import, in MW.</param>
/// <param name="Rounds">How often prices were announced; 0 if nothing couples the microgrids.</param>
/// <param name="Gap">The most by which the indicative positions' cost can exceed the least possible, as a fraction.</param>
/// <param name="HasConverged">False if it ran out of rounds.</param>
internal sealed record PredispatchDay(int Day, Prices Prices, double[] GridImport, int Rounds, double Gap, bool HasConverged);
