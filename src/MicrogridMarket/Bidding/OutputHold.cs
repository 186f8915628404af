using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>Keeps an asset's output where a robust plan needs it, at every price of a band: eq. (G5).</summary>
/// <param name="Prices">The band, on the asset's own bus.</param>
/// <param name="HighestReservePrice">The most that reserve may pay meanwhile.</param>
/// <param name="Lowest">The least MW that it may give. It is null if the asset is held at its planned dispatch.</param>
/// <param name="Highest">The most MW, likewise.</param>
internal sealed record OutputHold(PriceBand Prices, double HighestReservePrice, double? Lowest, double? Highest)
{
    /// <summary>Moves a segment's price out of the band, unless the asset is free to use the segment or not.</summary>
    /// <param name="segment">It lies wholly on one side of each limit.</param>
    /// <param name="runs">The runs in which it is this asset's.</param>
    /// <param name="middle">The output at its middle, in MW.</param>
    /// <param name="isOnPlan">False for a store that prices outside the band have led off its plan.</param>
    /// <param name="tick">The price step that breaks a tie.</param>
    public void Apply(ref SegmentPack segment, Mask runs, Pack middle, Mask isOnPlan, double tick)
    {
        var price = segment.Price;
        var applies = runs & (price < Block.None) & (Lowest is null ? isOnPlan : true);
        var mustBeUsed = Lowest is { } lowest ? middle < lowest : segment.Tags.IsPlannedEnergy;
        var mustStayIdle = Lowest is null ? true : middle > (Highest ?? double.PositiveInfinity);
        var forgoneReserveProfit = Pack.Max(0, HighestReservePrice - segment.ReservePrice);
        var held = Pack.Where(
            mustBeUsed,
            Pack.Min(price, Prices.Low - tick - forgoneReserveProfit),
            Pack.Where(mustStayIdle, Pack.Max(price, Prices.High + tick), price)
        );
        segment.Price = Pack.Where(applies, held, price);
        segment.MeritPrice += Pack.OnlyWhere(applies, held - price);
    }
}
