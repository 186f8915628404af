using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Evaluation;

/// <summary>
/// Prices schedules for one microgrid's first day, on the terms of <c>schedule</c> and without a solver. It runs the
/// assets as a study does, and applies the checker's rules. One thread at a time may use it.
/// </summary>
internal sealed class ScheduleEvaluator
{
    // Plans keep their emission cap only to the solver's tolerance, so this share more is allowed.
    private const double EmissionCapTolerance = 2e-9;

    private readonly double tolerance;
    private readonly AssetRule[] rules;
    private readonly OwnCostAccounting ownCosts;
    private readonly ScheduleBalance balance;

    // Each asset's operator for the commitment that was last asked for.
    private readonly (int[] Commitment, double[][] Details, AssetOperator Operator)?[] operators;
    private readonly double[] totalLoad;

    /// <param name="setup">The market.</param>
    /// <param name="microgrid">Whose schedules they are.</param>
    /// <param name="tolerance">The MW or MWh by which a limit may be passed.</param>
    public ScheduleEvaluator(MarketSetup setup, Microgrid microgrid, double tolerance = Rounding.Tolerance)
    {
        this.tolerance = tolerance;
        Setup = setup with { Time = setup.Time with { Days = null, Periods = setup.Timeline.Days[0].Count } };
        Microgrid = microgrid;
        Day = Setup.Timeline.Whole;

        var forecast = Schedule.Problem(Setup, microgrid).Forecast;
        double InputOf(Asset asset, int a, int t) =>
            asset.Input is null || asset.IsExcludedForOutageRisk(t) ? 0 : forecast.Inputs[a][t];
        Inputs = Day.Map(t => microgrid.Assets.Select((asset, a) => InputOf(asset, a, t)).ToArray());
        totalLoad = microgrid.TotalInput(InputRole.Load, forecast.Inputs, Day);
        rules = [.. microgrid.Assets.Select(asset => asset.CreateRule(new CheckContext(Setup.Timeline, tolerance)))];
        ownCosts = new OwnCostAccounting(Setup, microgrid);
        balance = new ScheduleBalance(Setup, microgrid, forecast.GridOffers);
        operators = new (int[], double[][], AssetOperator)?[microgrid.Assets.Count];
    }

    /// <summary>The market, cut to the first day.</summary>
    public MarketSetup Setup { get; }

    public Microgrid Microgrid { get; }

    public Horizon Day { get; }

    /// <summary>The forecast MW, by period and then by asset.</summary>
    public double[][] Inputs { get; }

    public double Efficiency => balance.Efficiency;

    /// <inheritdoc cref="ScheduleBalance.LimitsIn"/>
    public (double Import, double Export) LimitsIn(int t) => balance.LimitsIn(t);

    /// <summary>The state of one run before the first period, under a commitment for each asset.</summary>
    public PortfolioState Start(int[][] commitment, double[][][]? details = null) =>
        new([.. commitment.Select((own, a) => OperatorFor(a, own, details?[a] ?? []))], runs: 1, period: 0);

    /// <summary>Moves that run on to a period, in which the forecasts come true.</summary>
    public void Reveal(int t, PortfolioState state)
    {
        state.Period = t;
        for (var a = 0; a < rules.Length; a++)
        {
            state.Reveal(pack: 0, a, Inputs[t][a], Microgrid.Assets[a].IsExcludedForOutageRisk(t));
        }
    }

    public ScheduleEvaluation Evaluate(DaySchedule schedule)
    {
        var state = Start(schedule.Commitment, schedule.Details);
        var checks = Array.ConvertAll(rules, rule => rule.StartRuns(1));
        var broken = new BrokenLimits(tolerance);
        var account = default(Account);
        var own = default(OwnCostPack);
        var packs = new OutputPack[rules.Length];
        var estimationCost = 0.0;
        var positions = new PositionRecord[Day.Count];
        var outputs = Day.Map(_ => new AssetOutput[rules.Length]);
        for (var t = 0; t < Day.Count; t++)
        {
            Reveal(t, state);
            var headroom = 0.0;
            for (var a = 0; a < rules.Length; a++)
            {
                var now = state.ConditionsOfRun(run: 0, a);
                ref var output = ref outputs[t][a];
                output.Power = schedule.Output[a][t];
                output.Reserve = schedule.Reserve[a][t];
                state.Deliver(a, ref output);
                headroom += state.Operators[a].Headroom(now, output);
                estimationCost += state.Operators[a].EstimationCost(now, schedule.Output[a][t]);
                Microgrid.Assets[a].Conversion.Apply(output.Power, ref output);
                packs[a] = new OutputPack(output);

                var checkerSays = checks[a].Check(t, now.Input, output);
                broken.Add(t, Microgrid.Assets[a].Name, LimitBrokenBy(schedule, a, t, output, checkerSays));
            }

            broken.AddExcess(
                t,
                "it leaves less than its headroom",
                Microgrid.Headroom?.Requirement(t, totalLoad[t]) - headroom ?? 0
            );
            positions[t] = balance.PositionIn(t, schedule, outputs[t], broken);
            ownCosts.Enter(ref own, t, new PositionPack(positions[t]), state.ConditionsOf(state.PackAt(0)), packs);
            balance.EnterTrade(ref account, t, positions[t].RealTime);
        }

        var importEmission = account.Emission;
        own.CopyTo(lane: 0, ref account);
        account.Emission += importEmission;
        CheckDayEnd(state, account, broken);
        return new ScheduleEvaluation(account, estimationCost, positions, outputs, broken.All);
    }

    private void CheckDayEnd(PortfolioState state, in Account account, BrokenLimits broken)
    {
        var last = Day.Count - 1;
        foreach (var (a, asset) in Microgrid.Assets.Index())
        {
            broken.AddExcess(
                last,
                "it does not end the day at its initial state of charge",
                Math.Abs(state.SurplusEnergy(run: 0, a)),
                asset.Name
            );
        }

        broken.AddExcess(
            last,
            "the day's emission exceeds emission_cap",
            account.Emission - ((1 + EmissionCapTolerance) * Microgrid.EmissionCap) ?? 0
        );
    }

    /// <summary>
    /// An operator refuses what an asset cannot do, so the checker never sees that. It is named here instead.
    /// </summary>
    private string? LimitBrokenBy(DaySchedule schedule, int a, int t, in AssetOutput output, string? checkerSays)
    {
        if (Math.Abs(schedule.Output[a][t]) <= tolerance)
        {
            return checkerSays ?? (IdlesAgainstItsMode(a, t, output) ? "it stands though its mode is fixed" : null);
        }

        return output.IsOut ? "it runs though its outage threshold leaves it out"
            : output.On == false && schedule.Commitment[a][t] != 0
                ? "it lacks the water or the room for this, or pumps below min_pump"
            : checkerSays;
    }

    private bool IdlesAgainstItsMode(int a, int t, in AssetOutput output) =>
        Microgrid.Assets[a] is PumpedHydro { Mode: { } modes } plant
        && output is { On: false, IsOut: false }
        && (modes[t] > 0 || (modes[t] < 0 && (plant.MinPump ?? plant.MaxPump) > tolerance));

    /// <summary>
    /// Only an operator's limits and costs are wanted here, so its plan is blank but for the commitment and any
    /// details.
    /// </summary>
    private AssetOperator OperatorFor(int a, int[] commitment, double[][] details)
    {
        if (
            operators[a] is { } known
            && known.Commitment.AsSpan().SequenceEqual(commitment)
            && known.Details.SequenceEqual(details)
        )
        {
            return known.Operator;
        }

        var zeros = new double[Day.Count];
        var plan = new AssetPlan
        {
            Power = zeros,
            Reserve = zeros,
            Input = Day.Map(t => Inputs[t][a]),
            StateOfCharge = zeros,
            On = Array.ConvertAll(commitment, mode => mode != 0),
            Mode = commitment,
            Details = details,
            VariesByScenario = new bool[Day.Count],
        };
        var context = new OperatingContext(Setup)
        {
            RetailPrice = Microgrid.RetailPrice,
            SheddingCost = Microgrid.SheddingCosts(Setup.Market),
            LostLoadCost = Microgrid.LostLoadCost(Setup.Market, Microgrid.Assets[a]),
            Tolerance = tolerance,
        };
        var fresh = Microgrid.Assets[a].Operate(plan, context);
        operators[a] = (commitment, details, fresh);
        return fresh;
    }
}
