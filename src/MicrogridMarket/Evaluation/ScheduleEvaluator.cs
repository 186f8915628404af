using MicrogridMarket.Assets;
using MicrogridMarket.Assets.PumpedHydros;
using MicrogridMarket.Checking;
using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Evaluation;

/// <summary>
/// Prices schedules for one microgrid's first day, on the terms of <c>schedule</c> and without a solver. It runs the
/// assets as a study does, and applies the checker's rules. One thread at a time may use it.
/// </summary>
internal sealed class ScheduleEvaluator
{
    private readonly double tolerance;
    private readonly AssetRule[] rules;
    private readonly OwnCostAccounting bookkeeper;
    private readonly (int[] States, AssetOperator Operator)?[] operators;
    private readonly double[] load;

    /// <param name="setup">The market.</param>
    /// <param name="microgrid">Whose schedules they are.</param>
    /// <param name="tolerance">The MW or MWh by which a limit may be passed.</param>
    public ScheduleEvaluator(MarketSetup setup, Microgrid microgrid, double tolerance = Rounding.Tolerance)
    {
        Setup = setup with { Time = setup.Time with { Days = null, Periods = setup.Timeline.Days[0].Count } };
        (Microgrid, Day, this.tolerance) = (microgrid, Setup.Timeline.Whole, tolerance);
        var forecast = Schedule.Problem(Setup, microgrid).Forecast;
        Offers = forecast.GridOffers;
        Inputs = Day.Map(t => microgrid.Assets.Select((asset, a) => asset.Input is null || IsOut(a, t) ? 0 : forecast.Inputs[a][t]).ToArray());
        load = Day.Map(t => microgrid.Total(InputRole.Load, forecast.Inputs, Day, t));
        (rules, bookkeeper, operators) = ([.. microgrid.Assets.Select(asset => AssetRule.For(asset, Setup.Timeline))], new(Setup, microgrid), new (int[], AssetOperator)?[microgrid.Assets.Count]);
        Array.ForEach(rules, rule => rule.Tolerance = tolerance);
    }

    /// <summary>The market, cut to the first day.</summary>
    public MarketSetup Setup { get; }

    public Microgrid Microgrid { get; }

    public Horizon Day { get; }

    public GridOffer[] Offers { get; }

    /// <summary>The forecast MW, by period and then by asset.</summary>
    public double[][] Inputs { get; }

    public double Efficiency => Microgrid.Transformer?.Efficiency ?? 1;

    /// <summary>The most MW that it may buy, and sell.</summary>
    public (double Import, double Export) LimitsIn(int t) =>
        (Math.Min(Offers[t].ImportLimit, Microgrid.ConnectionLimit ?? double.MaxValue), Math.Min(Offers[t].ExportLimit, Microgrid.ConnectionLimit ?? double.MaxValue));

    /// <summary>Each asset's operator under given states, and its state before the first period.</summary>
    public (AssetOperator[] Operators, AssetState[] States) Start(int[][] states)
    {
        var own = new AssetOperator[states.Length];
        for (var a = 0; a < own.Length; a++)
        {
            own[a] = operators[a] is { } known && known.States.AsSpan().SequenceEqual(states[a]) ? known.Operator : NewOperator(a, states[a]);
        }

        return (own, Array.ConvertAll(own, asset => asset.PlannedState(0)));
    }

    public void MarkOutages(int t, AssetState[] states)
    {
        for (var a = 0; a < states.Length; a++)
        {
            (states[a].WasOut, states[a].IsOut) = (states[a].IsOut, IsOut(a, t));
        }
    }

    public ScheduleEvaluation Evaluate(DaySchedule schedule)
    {
        var ((assets, states), memories) = (Start(schedule.Commitment), Array.ConvertAll(rules, rule => rule.Initial));
        var (account, guidance, faults) = (default(Account), 0.0, new List<BrokenLimit>());
        var (positions, outputs) = (new PositionRecord[Day.Count], new AssetOutput[Day.Count][]);
        for (var t = 0; t < Day.Count; t++)
        {
            MarkOutages(t, states);
            outputs[t] = new AssetOutput[assets.Length];
            var spare = 0.0;
            for (var a = 0; a < assets.Length; a++)
            {
                ref var now = ref outputs[t][a];
                var (own, input, flows) = (schedule.Output[a][t], Inputs[t][a], Microgrid.Assets[a].Conversion);
                (now.Power, now.Reserve, now.IsOut, memories[a].Period) = (own, schedule.Reserve[a][t], states[a].IsOut, t);
                assets[a].Deliver(t, ref states[a], input, ref now);
                (spare, guidance) = (spare + assets[a].Headroom(t, input, now), guidance + assets[a].EstimationCost(t, input, own));
                (now.Power, now.Heat, now.Gas) = (flows.Power * now.Power, flows.Heat * now.Power, flows.Gas * now.Power);
                var rule = rules[a].Check(now, input, ref memories[a]);
                rule = Math.Abs(own) <= tolerance ? rule ?? (StandsAgainstItsMode(a, t, now) ? "it stands though its mode is fixed" : null)
                    : now.IsOut ? "it runs though its outage threshold leaves it out"
                    : now.On == false && schedule.Commitment[a][t] != 0 ? "it lacks the water or the room for this, or pumps below min_pump"
                    : rule;
                memories[a].WasOut = now.IsOut;
                if (rule is not null)
                {
                    faults.Add(new BrokenLimit(t, Microgrid.Assets[a].Name, rule, null));
                }
            }

            Limit(faults, t, "it leaves less than its headroom", Microgrid.Headroom?.Need(t, load[t]) - spare ?? 0);
            positions[t] = Balance(t, schedule, outputs[t], faults);
            bookkeeper.Enter(ref account, t, positions[t], Inputs[t], outputs[t]);
            Trade(ref account, t, positions[t].RealTime);
        }

        for (var a = 0; a < assets.Length; a++)
        {
            Limit(faults, Day.Count - 1, "it does not end the day at its initial level", Math.Abs(assets[a].SurplusEnergy(states[a])), Microgrid.Assets[a].Name);
        }

        Limit(faults, Day.Count - 1, "the day's emission exceeds emission_cap", account.Emission - ((1 + 2e-9) * Microgrid.EmissionCap) ?? 0);
        return new ScheduleEvaluation(account, guidance, positions, outputs, faults);
    }

    private PositionRecord Balance(int t, DaySchedule schedule, AssetOutput[] outputs, List<BrokenLimit> faults)
    {
        var (power, held, heat, demand, heatDemand) = (schedule.Unserved[t], 0.0, 0.0, 0.0, 0.0);
        foreach (ref var now in outputs.AsSpan())
        {
            (power, held, heat) = (power + now.Power, held + now.Reserve, heat + now.Heat);
            (demand, heatDemand) = now.Demand > 0 ? (demand - now.Power, heatDemand - now.Heat) : (demand, heatDemand);
        }

        double Outside(double onBus) => Transformer.Outside(onBus, Efficiency);
        var (export, limits) = (-schedule.Import?[t] ?? Outside(power), LimitsIn(t));
        Limit(faults, t, "its power does not balance grid_import", Math.Abs(export - Outside(power)));
        Limit(faults, t, "it sheds more than its load, or less than none", Math.Max(schedule.Unserved[t] - demand, -schedule.Unserved[t]));
        Limit(faults, t, "it uses heat that it does not have", -heat - heatDemand);
        Limit(faults, t, Setup.Grid is null ? "its supply falls short of its demand" : "its import exceeds connection_limit or import_limit", -export - limits.Import);
        Limit(faults, t, Setup.Grid is null ? "its supply exceeds its demand" : "its export exceeds connection_limit or export_limit", export - limits.Export);
        Limit(faults, t, "its export and reserve exceed connection_limit", held > 0 ? export + (Efficiency * held) - Microgrid.ConnectionLimit ?? 0 : 0);
        Limit(faults, t, "its import and reserve exceed connection_limit", Microgrid.ReserveLimitsImport ? (Efficiency * held) - export - Microgrid.ConnectionLimit ?? 0 : 0);
        var reserve = Math.Min(Outside(power + held) - Outside(power), Math.Max(0, Microgrid.ConnectionLimit - (Microgrid.ReserveLimitsImport ? Math.Abs(export) : export) ?? double.MaxValue));
        return new PositionRecord(default, new Award(export, reserve), schedule.Unserved[t], 0, Math.Max(0, -heat), Math.Max(0, heat));
    }

    private void Trade(ref Account account, int t, Award position)
    {
        account.DayAheadRevenue -= Day.Hours * Offers[t].CostOf(-position.Energy);
        account.ReserveRevenue += Day.Hours * (Offers[t].ReservePrice ?? 0) * Math.Clamp(Offers[t].ExportLimit - position.Energy, 0, Math.Max(0, position.Reserve));
        account.DeviationPenalty += Microgrid.Markets == Participation.RealTime ? Day.Hours * Setup.Market.DeviationPenalty * Math.Abs(position.Energy) : 0;
        account.Emission += Day.Hours * (Setup.Grid?.Emission[t] ?? 0) * Math.Max(0, -position.Energy);
    }

    private void Limit(List<BrokenLimit> faults, int t, string rule, double excess, string? asset = null)
    {
        if (excess > tolerance)
        {
            faults.Add(new BrokenLimit(t, asset, rule, excess));
        }
    }

    private bool StandsAgainstItsMode(int asset, int t, in AssetOutput now) =>
        Microgrid.Assets[asset] is PumpedHydro { Mode: { } modes } plant && now is { On: false, IsOut: false } && (modes[t] > 0 || (modes[t] < 0 && (plant.MinPump ?? plant.MaxPump) > tolerance));

    private bool IsOut(int asset, int t) => Microgrid.Assets[asset] is Equipment plant && plant.IsLeftOut(t);

    /// <summary>Only its limits and costs are wanted, so its plan is blank but for the states.</summary>
    private AssetOperator NewOperator(int a, int[] states)
    {
        var zeros = new double[Day.Count];
        var plan = new AssetPlan(zeros, zeros, Day.Map(t => Inputs[t][a]), zeros, Array.ConvertAll(states, state => state != 0), new bool[Day.Count]) { Mode = states };
        operators[a] = (states, Microgrid.Assets[a].Operate(plan, new OperatingContext(Setup.Timeline, Setup.Market, Microgrid, zeros, zeros, zeros, 0) { Tolerance = tolerance }));
        return operators[a]!.Value.Operator;
    }
}
