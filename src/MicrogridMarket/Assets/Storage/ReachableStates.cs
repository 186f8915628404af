namespace MicrogridMarket.Assets.Storage;

/// <summary>The levels of a store, after each period, from which it can still end within a given range. All are MWh.</summary>
internal sealed class ReachableStates
{
    private readonly (double Floor, double Ceiling)[] levels;

    /// <param name="periods">How many there are.</param>
    /// <param name="limits">The store's own limits.</param>
    /// <param name="end">The range after the last period.</param>
    /// <param name="retention">The share of the content above the lower limit that a period leaves.</param>
    /// <param name="drawn">The least and the most that a period draws.</param>
    public ReachableStates(int periods, (double Least, double Most) limits, (double Floor, double Ceiling) end, double retention, Func<int, (double Least, double Most)> drawn)
    {
        double Before(double level) => limits.Least + ((level - limits.Least) / retention);
        levels = new (double, double)[periods];
        levels[^1] = end;
        for (var t = periods - 1; t > 0; t--)
        {
            var (least, most) = drawn(t);
            levels[t - 1] = (Math.Max(limits.Least, Before(levels[t].Floor + least)), Math.Min(limits.Most, Before(levels[t].Ceiling + most)));
        }
    }

    public (double Floor, double Ceiling) this[int period] => levels[period];
}
