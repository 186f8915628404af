using MicrogridMarket.Assets;
using MicrogridMarket.Assets.DemandResponses;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Checking;

internal sealed class DemandResponseRule : AssetRule
{
    private readonly DemandResponse load;
    private readonly double hours;
    private readonly (double Cut, double Increase, double Charge)[] terms;
    private readonly ResponseOffer[] cuts;
    private readonly ResponseOffer[] increases;

    public DemandResponseRule(DemandResponse load, Timeline timeline)
    {
        (this.load, hours, terms) = (load, timeline.Hours, new (double, double, double)[timeline.Count]);
        (cuts, increases) = ([.. load.Cuts.OrderBy(offer => offer.Price)], [.. load.Increases.OrderBy(offer => offer.Price)]);
        foreach (var day in timeline.Days)
        {
            var periods = Enumerable.Range(day.First, day.Count).ToList();
            var (lowest, highest) = (periods.Min(t => load.Power.Forecast[t]), periods.Max(t => load.Power.Forecast[t]));
            foreach (var t in periods)
            {
                var mayCut = load.CutPeriods[t] == 1 && load.Power.Forecast[t] + 1e-9 >= highest * (load.PeakThreshold ?? 0);
                var mayRaise = load.IncreasePeriods[t] == 1 && (load.ValleyThreshold is not { } valley || load.Power.Forecast[t] - 1e-9 <= lowest * valley);
                terms[t] = (mayCut ? cuts.Sum(offer => offer.Quantity) : 0, mayRaise ? increases.Sum(offer => offer.Quantity) : 0, t == day.First ? load.CapacityCharge : 0);
            }
        }
    }

    public override string? Check(in AssetOutput now, double input, ref RuleMemory memory)
    {
        var ((mostCut, mostIncrease, charge), cut) = (terms[memory.Period], input + now.Power);
        var (paid, before) = (load.ReserveCost * now.Reserve, 0.0);
        foreach (var offer in cut > 0 ? cuts : increases)
        {
            paid += offer.Price * Math.Clamp(Math.Abs(cut) - before, 0, offer.Quantity);
            before += offer.Quantity;
        }

        return Exceeds(Math.Max(0, cut) + now.Reserve, Math.Min(mostCut, input)) ? "its cut and reserve exceed its demand, or the cuts that are open"
            : Exceeds(-cut, mostIncrease) ? "its load rises by more than the increases that are open"
            : Exceeds(now.Reserve, load.MaxReserve) || now.Reserve < 0 ? "its reserve is not between 0 and max_reserve"
            : Differs(now.Demand, -now.Power) ? "its power is not its demand"
            : Differs(now.Cost, charge + (hours * paid)) ? "its cost is wrong"
            : null;
    }
}
