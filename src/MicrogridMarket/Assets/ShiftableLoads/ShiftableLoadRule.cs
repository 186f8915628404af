namespace MicrogridMarket.Assets;

internal sealed class ShiftableLoadRule(ShiftableLoad load, CheckContext context)
    : AssetRule<ShiftableLoadRule.Memory>(context)
{
    private readonly HashSet<int> lastPeriods = [.. context.Timeline.Days.Select(day => day.End - 1)];

    public override string? Check(in AssetConditions now, in AssetOutput output, ref Memory memory)
    {
        var raised = -output.Power - now.Input;
        var ahead = memory.EnergyAhead + (Hours * raised);
        var isLast = lastPeriods.Contains(now.Period);
        var lost = isLast && ahead < 0 ? -ahead : 0;
        memory = new Memory(isLast ? 0 : ahead);

        // It may end the day ahead only if the demand turned out too low to give that energy back.
        var couldLowerMore = Exceeds(load.MaxDown * now.Input, -raised);
        return Exceeds(-raised, load.MaxDown * now.Input) ? "it is lowered by more than max_down"
            : Exceeds(raised, (load.MaxUp ?? load.MaxDown) * now.Input) ? "it is raised by more than max_up"
            : Differs(output.StateOfCharge ?? double.NaN, ahead)
                ? "the energy that it has moved does not follow its power"
            : Differs(Hours * output.LostLoad, lost) ? "what it has not made up by the day's end is not counted as lost"
            : isLast && Exceeds(ahead, 0) && couldLowerMore ? "it ends the day ahead of its demand"
            : Differs(output.Demand, now.Input) || output.Reserve != 0 ? "its demand is wrong, or it holds reserve"
            : Differs(output.Cost, raised < 0 ? -raised * Hours * load.Cost : 0) ? "its cost is wrong"
            : null;
    }

    /// <param name="EnergyAhead">The MWh consumed so far today, less the demand so far.</param>
    internal readonly record struct Memory(double EnergyAhead);
}
