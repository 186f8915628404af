using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using static MicrogridMarket.Checking.Rounding;

namespace MicrogridMarket.Checking;

/// <summary>Checks one microgrid's physics in consecutive runs, period by period.</summary>
internal sealed class MicrogridCheck
{
    private readonly Timeline timeline;
    private readonly Microgrid microgrid;
    private readonly int firstRun;
    private readonly double efficiency;
    private readonly AssetRule[] rules;
    private readonly RuleMemory[] memories;

    public MicrogridCheck(Timeline timeline, Microgrid microgrid, int firstRun, int runs)
    {
        (this.timeline, this.microgrid, this.firstRun) = (timeline, microgrid, firstRun);
        efficiency = microgrid.Transformer?.Efficiency ?? 1;
        rules = [.. microgrid.Assets.Select(asset => AssetRule.For(asset, timeline))];
        var initial = Array.ConvertAll(rules, rule => rule.Initial);
        memories = [.. Enumerable.Range(0, runs).SelectMany(_ => initial)];
    }

    /// <exception cref="ViolationException">A rule is broken.</exception>
    public void Period(int run, int period, in PositionRecord position, ReadOnlySpan<double> inputs, ReadOnlySpan<AssetOutput> outputs)
    {
        var (power, reserve, demand, output) = (0.0, 0.0, 0.0, 0.0);
        var (heat, heatDemand) = (0.0, 0.0);
        for (var a = 0; a < rules.Length; a++)
        {
            ref readonly var now = ref outputs[a];
            ref var memory = ref memories[(run * rules.Length) + a];
            memory.Period = period;
            var rule = rules[a].Check(now, inputs[a], ref memory) ?? (now.IsOut ? Outage(microgrid.Assets[a], now) : null);
            memory.WasOut = now.IsOut;
            if (rule is not null)
            {
                throw Violation(run, period, $", asset '{microgrid.Assets[a].Name}'", $"{rule} (power {now.Power.Show()} MW, reserve {now.Reserve.Show()} MW)");
            }

            (power, reserve, demand) = (power + now.Power, reserve + now.Reserve, demand + (now.Demand > 0 ? -now.Power : 0));
            (heat, heatDemand) = (heat + now.Heat, heatDemand + (now.Demand > 0 ? -now.Heat : 0));
            output += now.Power > 0 ? now.Power : now.Spilled;
        }

        var sent = position.RealTime.Energy > 0 ? position.RealTime.Energy / efficiency : position.RealTime.Energy * efficiency;
        var broken = position.Unserved < 0 || Exceeds(position.Unserved, demand) ? "its unserved load is not between 0 and its demand"
            : position.Spilled < 0 || Exceeds(position.Spilled, output) ? "its spill is not between 0 and its output"
            : Differs(power + position.Unserved - position.Spilled, sent) ? "its power does not balance its award"
            : Exceeds(efficiency * reserve, position.RealTime.Reserve) || Exceeds(efficiency * position.RealTime.Reserve, reserve) ? "it does not hold the reserve that it sold"
            : position.UnservedHeat < 0 || Exceeds(position.UnservedHeat, heatDemand) ? "its unserved heat is not between 0 and its heat demand"
            : position.DumpedHeat < 0 || Differs(heat + position.UnservedHeat, position.DumpedHeat) ? "its heat does not balance"
            : IsBeyondConnection(position.RealTime) ? "its real-time award exceeds connection_limit"
            : IsBeyondConnection(position.DayAhead) ? "its day-ahead award exceeds connection_limit"
            : null;
        if (broken is not null)
        {
            throw Violation(run, period, "", broken);
        }
    }

    private static string? Outage(Asset asset, in AssetOutput now) =>
        asset is not Equipment { Outage: not null } ? "it is out though it has no outage rate"
        : now.Power != 0 || now.Heat != 0 || now.Reserve != 0 || now.On == true ? "it runs during an outage"
        : null;

    private bool IsBeyondConnection(in Award award) =>
        microgrid.ConnectionLimit is { } limit && (Exceeds(-award.Energy, limit) || Exceeds(award.Energy + award.Reserve, limit));

    private ViolationException Violation(int run, int period, string asset, string rule) =>
        ViolationException.At(firstRun + run, timeline, period, $"microgrid '{microgrid.Name}'{asset}", rule);
}
