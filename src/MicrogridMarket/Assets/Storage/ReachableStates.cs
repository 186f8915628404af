namespace MicrogridMarket.Assets;

/// <summary>
/// The states of charge, after each period, from which a store can still end within a given range. All are in MWh.
/// </summary>
internal sealed class ReachableStates
{
    private readonly (double Min, double Max)[] ranges;

    /// <param name="periods">How many periods there are.</param>
    /// <param name="limits">The store's own limits.</param>
    /// <param name="atEnd">The range after the last period.</param>
    /// <param name="retention">
    /// The share of the energy above the lower limit that self-discharge leaves in a period.
    /// </param>
    /// <param name="energyDrawn">The least and the most energy that a period can take out of the store.</param>
    public ReachableStates(
        int periods,
        (double Min, double Max) limits,
        (double Min, double Max) atEnd,
        double retention,
        Func<int, (double Min, double Max)> energyDrawn
    )
    {
        double BeforeSelfDischarge(double energy) => limits.Min + ((energy - limits.Min) / retention);
        ranges = new (double, double)[periods];
        ranges[^1] = atEnd;
        for (var t = periods - 1; t > 0; t--)
        {
            var drawn = energyDrawn(t);
            ranges[t - 1].Min = Math.Max(limits.Min, BeforeSelfDischarge(ranges[t].Min + drawn.Min));
            ranges[t - 1].Max = Math.Min(limits.Max, BeforeSelfDischarge(ranges[t].Max + drawn.Max));
        }
    }

    public (double Min, double Max) this[int period] => ranges[period];
}
