using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using static MicrogridMarket.Checking.AssetRule;

namespace MicrogridMarket.Checking;

/// <summary>Checks one microgrid's physics in consecutive runs, period by period.</summary>
internal sealed class MicrogridCheck
{
    private readonly Timeline timeline;
    private readonly Microgrid microgrid;
    private readonly int firstRun;
    private readonly AssetRule[] rules;
    private readonly RuleMemory[] memories;

    public MicrogridCheck(Timeline timeline, Microgrid microgrid, int firstRun, int runs)
    {
        (this.timeline, this.microgrid, this.firstRun) = (timeline, microgrid, firstRun);
        rules = [.. microgrid.Assets.Select(asset => For(asset, timeline.Hours))];
        var initial = Array.ConvertAll(rules, rule => rule.Initial);
        memories = [.. Enumerable.Range(0, runs).SelectMany(_ => initial)];
    }

    /// <exception cref="ViolationException">A rule is broken.</exception>
    public void Period(int run, int period, in PositionRecord position, ReadOnlySpan<double> inputs, ReadOnlySpan<AssetOutput> outputs)
    {
        var (power, reserve, demand, output) = (0.0, 0.0, 0.0, 0.0);
        for (var a = 0; a < rules.Length; a++)
        {
            ref readonly var now = ref outputs[a];
            if (rules[a].Check(now, inputs[a], ref memories[(run * rules.Length) + a]) is { } rule)
            {
                throw Violation(run, period, $", asset '{microgrid.Assets[a].Name}'", $"{rule} (power {now.Power.Show()} MW, reserve {now.Reserve.Show()} MW)");
            }

            (power, reserve, demand) = (power + now.Power, reserve + now.Reserve, demand + now.Demand);
            output += now.Power > 0 ? now.Power : 0;
        }

        var broken = position.Unserved < 0 || Exceeds(position.Unserved, demand) ? "its unserved load is not between 0 and its demand"
            : position.Spilled < 0 || Exceeds(position.Spilled, output) ? "its spill is not between 0 and its output"
            : Differs(power + position.Unserved - position.Spilled, position.RealTime.Energy) ? "its power does not balance its award"
            : Differs(reserve, position.RealTime.Reserve) ? "it does not hold the reserve that it sold"
            : IsBeyondConnection(position.RealTime) ? "its real-time award exceeds connection_limit"
            : IsBeyondConnection(position.DayAhead) ? "its day-ahead award exceeds connection_limit"
            : null;
        if (broken is not null)
        {
            throw Violation(run, period, "", broken);
        }
    }

    private bool IsBeyondConnection(in Award award) =>
        microgrid.ConnectionLimit is { } limit && (Exceeds(-award.Energy, limit) || Exceeds(award.Energy + award.Reserve, limit));

    private ViolationException Violation(int run, int period, string asset, string rule) =>
        ViolationException.At(firstRun + run, timeline, period, $"microgrid '{microgrid.Name}'{asset}", rule);
}
