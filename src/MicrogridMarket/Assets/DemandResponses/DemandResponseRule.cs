namespace MicrogridMarket.Assets;

internal sealed class DemandResponseRule : AssetRule<NoState>
{
    // A forecast within this many MW of a threshold passes it.
    private const double ThresholdTolerance = 1e-9;

    private readonly DemandResponse load;
    private readonly (double MaxCut, double MaxIncrease, double CapacityCharge)[] terms;
    private readonly ResponseOffer[] cuts;
    private readonly ResponseOffer[] increases;

    public DemandResponseRule(DemandResponse load, CheckContext context)
        : base(context)
    {
        this.load = load;
        terms = new (double, double, double)[context.Timeline.Count];
        cuts = [.. load.Cuts.OrderBy(offer => offer.Price)];
        increases = [.. load.Increases.OrderBy(offer => offer.Price)];
        var forecast = load.Power.Forecast;
        foreach (var day in context.Timeline.Days)
        {
            var periods = Enumerable.Range(day.First, day.Count).ToList();
            var peak = periods.Max(t => forecast[t]) * (load.PeakThreshold ?? 0);
            var valley = periods.Min(t => forecast[t]) * load.ValleyThreshold ?? double.PositiveInfinity;
            foreach (var t in periods)
            {
                var mayCut = load.CutPeriods[t] == 1 && forecast[t] + ThresholdTolerance >= peak;
                var mayRaise = load.IncreasePeriods[t] == 1 && forecast[t] - ThresholdTolerance <= valley;
                terms[t].MaxCut = mayCut ? cuts.Sum(offer => offer.Quantity) : 0;
                terms[t].MaxIncrease = mayRaise ? increases.Sum(offer => offer.Quantity) : 0;
                terms[t].CapacityCharge = t == day.First ? load.CapacityCharge : 0;
            }
        }
    }

    public override string? Check(in AssetConditions now, in AssetOutput output, ref NoState memory)
    {
        var (maxCut, maxIncrease, capacityCharge) = terms[now.Period];
        var cut = now.Input + output.Power;
        var hourlyCost = load.ReserveCost * output.Reserve;
        var cheaperOffers = 0.0;
        foreach (var offer in cut > 0 ? cuts : increases)
        {
            hourlyCost += offer.Price * Math.Clamp(Math.Abs(cut) - cheaperOffers, 0, offer.Quantity);
            cheaperOffers += offer.Quantity;
        }

        return Exceeds(Math.Max(0, cut) + output.Reserve, Math.Min(maxCut, now.Input))
                ? "its cut and reserve exceed its demand, or the cuts that are open"
            : Exceeds(-cut, maxIncrease) ? "its load rises by more than the increases that are open"
            : Exceeds(output.Reserve, load.MaxReserve) || output.Reserve < 0
                ? "its reserve is not between 0 and max_reserve"
            : Differs(output.Demand, -output.Power) ? "its power is not its demand"
            : Differs(output.Cost, capacityCharge + (Hours * hourlyCost)) ? "its cost is wrong"
            : null;
    }
}
