using MicrogridMarket.Assets;
using MicrogridMarket.Assets.ShiftableLoads;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Checking;

internal sealed class ShiftableLoadRule(ShiftableLoad load, Timeline timeline) : AssetRule
{
    private readonly HashSet<int> lastPeriods = [.. timeline.Days.Select(day => day.End - 1)];

    public override string? Check(in AssetOutput now, double input, ref RuleMemory memory)
    {
        var (raised, isLast) = (-now.Power - input, lastPeriods.Contains(memory.Period));
        var ahead = memory.Stored + (timeline.Hours * raised);
        memory.Stored = isLast ? 0 : ahead;
        return Exceeds(-raised, load.MaxDown * input) ? "it is lowered by more than max_down"
            : Exceeds(raised, (load.MaxUp ?? load.MaxDown) * input) ? "it is raised by more than max_up"
            : Differs(now.StateOfCharge ?? double.NaN, ahead) ? "the energy that it has moved does not follow its power"
            : Differs(timeline.Hours * now.LostLoad, isLast && ahead < 0 ? -ahead : 0) ? "what it has not made up by the day's end is not counted as lost"

            // Only a demand that turns out too low to give it back may leave it ahead.
            : isLast && Exceeds(ahead, 0) && Exceeds(load.MaxDown * input, -raised) ? "it ends the day ahead of its demand"
            : Differs(now.Demand, input) || now.Reserve != 0 ? "its demand is wrong, or it holds reserve"
            : Differs(now.Cost, raised < 0 ? -raised * timeline.Hours * load.Cost : 0) ? "its cost is wrong"
            : null;
    }
}
