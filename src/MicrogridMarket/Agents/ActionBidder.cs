using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Agents;

/// <summary>
/// Applies an agent's action in one run to the bids of the scenario's own rule. An action of zeros changes nothing.
/// It moves prices and holds capacity back, as any rule may, so every award stays deliverable.
/// </summary>
/// <param name="assets">How many the microgrid has.</param>
/// <param name="onCleared">Is told each result, as <see cref="Bidder.OnCleared"/> is.</param>
internal sealed class ActionBidder(int assets, Action<int, bool, AuctionResult> onCleared) : Bidder
{
    private readonly double[] valueShifts = new double[assets];
    private (double Energy, double Reserve) dayAheadMarkups;
    private (double Energy, double Reserve) realTimeMarkups;
    private double withheldShare;

    /// <summary>The actions that every microgrid has. One for each store follows them.</summary>
    public static string[] CommonActions { get; } =
    [
        "day_ahead_energy_markup",
        "day_ahead_reserve_markup",
        "real_time_energy_markup",
        "real_time_reserve_markup",
        "withheld_share",
    ];

    /// <summary>The bidder of the scenario's rule, or null if that bids at cost.</summary>
    public Bidder? Own { get; set; }

    internal override double[] ValueShifts => valueShifts;

    /// <param name="action">Each entry lies between -1 and 1.</param>
    /// <param name="stores">The places of the stores among the assets.</param>
    /// <param name="maxMarkup">The markup at an action of 1.</param>
    /// <param name="maxValueShift">The same for a store's value, per MWh.</param>
    public void Take(ReadOnlySpan<double> action, int[] stores, double maxMarkup, double maxValueShift)
    {
        dayAheadMarkups = (maxMarkup * action[0], maxMarkup * action[1]);
        realTimeMarkups = (maxMarkup * action[2], maxMarkup * action[3]);
        withheldShare = action[4];
        for (var k = 0; k < stores.Length; k++)
        {
            valueShifts[stores[k]] = maxValueShift * action[CommonActions.Length + k];
        }
    }

    public override Offer Reprice(Offer offer)
    {
        var (energy, reserve) = offer.IsRealTime ? realTimeMarkups : dayAheadMarkups;
        return MarkupBidding.Apply(Own?.Reprice(offer) ?? offer, energy, reserve);
    }

    /// <summary>A negative share releases that part of what the scenario's rule withholds.</summary>
    public override double Withhold(Offer offer)
    {
        var byRule = Own?.Withhold(offer) ?? 0;
        return byRule + (withheldShare * (withheldShare > 0 ? offer.Quantity - byRule : byRule));
    }

    public override void StartDay() => Own?.StartDay();

    public override void OnCleared(int period, bool isRealTime, AuctionResult result)
    {
        Own?.OnCleared(period, isRealTime, result);
        onCleared(period, isRealTime, result);
    }

    public override void EndDay(double profit, double plannedProfit) => Own?.EndDay(profit, plannedProfit);
}
