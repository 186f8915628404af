namespace MicrogridMarket.Evaluation;

/// <summary>A limit that a schedule breaks.</summary>
/// <param name="Period">From 0.</param>
/// <param name="Asset">Null for the microgrid as a whole.</param>
/// <param name="Rule">The limit that is broken.</param>
/// <param name="Amount">By how many MW, MWh or kg, where that is known.</param>
internal readonly record struct BrokenLimit(int Period, string? Asset, string Rule, double? Amount);

/// <summary>Collects the limits that a schedule passes by more than a tolerance.</summary>
internal sealed class BrokenLimits(double tolerance)
{
    public List<BrokenLimit> All { get; } = [];

    /// <summary>Notes an asset's broken rule, unless it is null.</summary>
    public void Add(int period, string asset, string? rule)
    {
        if (rule is not null)
        {
            All.Add(new BrokenLimit(period, asset, rule, Amount: null));
        }
    }

    /// <summary>Notes a limit if the excess over it is beyond the tolerance.</summary>
    public void AddExcess(int period, string rule, double excess, string? asset = null)
    {
        if (excess > tolerance)
        {
            All.Add(new BrokenLimit(period, asset, rule, excess));
        }
    }
}
