using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>
/// Eq. (I2): the energy that a microgrid's batteries must hold, so that it can carry its loads alone for some hours at
/// the forecasts. They share that duty by their deliverable energy, and count on no recharging.
/// </summary>
internal sealed class RideThrough(MarketSetup setup, Microgrid microgrid)
{
    private readonly double hours = setup.Timeline.Hours;
    private readonly int length = Timeline.WholePeriods(microgrid.RideThroughHours ?? 0, setup.Timeline.Hours);
    private readonly double deliverable = microgrid.Assets.OfType<Battery>().Sum(DeliverableEnergy);

    /// <summary>Adds the constraints for one planning scenario.</summary>
    public void Add(
        MicrogridFormulation owner,
        IReadOnlyList<AssetDispatch> dispatches,
        SoftConstraints softConstraints
    )
    {
        var (model, horizon) = (owner.Model, owner.Horizon);

        // The span reaches back to the outages that begin in the plan before, and last into this one.
        var first = owner.Earlier is null ? horizon.First : Math.Max(0, horizon.First - length + 1);
        var span = new Horizon(setup.Timeline, first, Math.Min(horizon.End + length, setup.Timeline.Count) - first);
        var description =
            $"it cannot carry its loads alone for the {microgrid.RideThroughHours!.Value.Show()} hours of "
            + "ride_through_hours";
        var batteries = microgrid.Assets.Index().Where(each => ShareOf(each.Item) > 0).ToList();
        var maxPower = batteries.Min(each => (double?)((Battery)each.Item).MaxDischarge / ShareOf(each.Item)) ?? 0;

        // Past the look-ahead, a unit is taken to be on. The next plan then sees to that.
        Expression IsOn(int a, int period) =>
            period < horizon.First ? (owner.Earlier!.Assets[a].On[period] ? 1 : 0)
            : period < horizon.End ? dispatches[a].On![period - horizon.First]
            : owner.Later?[a].On.Skip(period - horizon.End).FirstOrDefault(true) == false ? 0
            : 1;
        Expression Slack(int period, double most) =>
            softConstraints.Slack(Math.Clamp(period - horizon.First, 0, horizon.Count - 1), most, description);
        var netLoads = NetLoads(span);
        var shortfalls = span.Map(t => model.Variable(0, Math.Max(0, netLoads[t])));
        for (var t = 0; t < span.Count; t++)
        {
            var plant = Expression.Sum(
                UnitsIn(span.First + t).Select(unit => unit.Power * (unit.StandsBy ? 1 : IsOn(unit.Asset, first + t)))
            );
            model.AtLeast(shortfalls[t] + plant, netLoads[t]);
            if (first + t >= horizon.First && first + t < horizon.End && netLoads[t] > maxPower)
            {
                model.AtMost(shortfalls[t], maxPower + Slack(first + t, netLoads[t]));
            }
        }

        foreach (var (a, asset) in batteries)
        {
            var battery = (Battery)asset;
            Expression StoredBefore(int period) =>
                period > horizon.First ? dispatches[a].StateOfCharge![period - horizon.First - 1]
                : period > 0 && owner.Earlier is { } earlier ? earlier.Assets[a].StateOfCharge[period - 1]
                : battery.InitialStateOfCharge;
            foreach (
                var start in Enumerable
                    .Range(first, horizon.End + 1 - first)
                    .Where(start => !FollowsPlannedOutage(start))
            )
            {
                var needed = StoredPerMegawatt(battery) * Expression.Sum(shortfalls.Skip(start - first).Take(length));
                model.AtLeast(StoredBefore(start) + Slack(start, model.UpperBound(needed)), battery.MinEnergy + needed);
            }
        }
    }

    /// <summary>
    /// Gives the least state of charge after a period, from that period and from how many the microgrid has been
    /// islanded for. It is null for an asset with no part in the duty.
    /// </summary>
    public Func<int, int, double>? FloorOf(int asset, Plan plan)
    {
        if (length == 0 || ShareOf(microgrid.Assets[asset]) == 0)
        {
            return null;
        }

        var battery = (Battery)microgrid.Assets[asset];
        var periods = setup.Timeline.Count;
        var upTo = new double[periods + 1];
        foreach (var (t, netLoad) in NetLoads(setup.Timeline.Whole).Index())
        {
            var plant = UnitsIn(t).Sum(unit => unit.StandsBy || plan.Assets[unit.Asset].On[t] ? unit.Power : 0);
            upTo[t + 1] = upTo[t] + (StoredPerMegawatt(battery) * Math.Max(0, netLoad - plant));
        }

        return (t, islanded) =>
        {
            var floor =
                battery.MinEnergy + upTo[Math.Min(periods, t + 1 + Math.Max(0, length - islanded))] - upTo[t + 1];

            // Where the plan itself cannot keep the rule, runs try no harder.
            return Math.Min(floor, islanded > 0 ? battery.Capacity : plan.Assets[asset].StateOfCharge[t]);
        };
    }

    private static double DeliverableEnergy(Battery battery) => ((IStore)battery).Rating.DeliverableEnergy;

    private double ShareOf(Asset asset) =>
        asset is Battery battery && deliverable > 0 ? DeliverableEnergy(battery) / deliverable : 0;

    /// <summary>The MWh that it must hold for a MW that the microgrid lacks in one period.</summary>
    private double StoredPerMegawatt(Battery battery) =>
        ShareOf(battery) * hours / battery.DischargeEfficiency / battery.Retention(length * hours);

    /// <summary>The loads less the wind and sun, in MW.</summary>
    private double[] NetLoads(Horizon span)
    {
        double[][] forecasts = [.. microgrid.Assets.Select(asset => asset.Input?.Forecast(span) ?? [])];
        return Array.ConvertAll(microgrid.NetInput(forecasts, span), power => -power);
    }

    /// <summary>
    /// Each unit's MW within one period's ramp, and whether it can give them though the plan has it off.
    /// </summary>
    private IEnumerable<(int Asset, double Power, bool StandsBy)> UnitsIn(int period)
    {
        foreach (var (a, asset) in microgrid.Assets.Index())
        {
            if (asset is CommittedUnit unit && !unit.IsExcludedForOutageRisk(period))
            {
                var power = Math.Min(
                    unit.StartUpRamp ?? unit.MaxPower,
                    unit.MinPower + (unit.RampUp * hours) ?? unit.MaxPower
                );
                var standsBy = setup.Market.IsResponsive && unit.StartUpHours == 0 && unit.MinDownHours <= hours;
                yield return (a, Math.Min(unit.MaxPower, power), standsBy);
            }
        }
    }

    /// <summary>
    /// In an outage that the plan knows of, the energy is there to be used. It then needs time to return.
    /// </summary>
    private bool FollowsPlannedOutage(int period) =>
        Enumerable
            .Range(period - length, length)
            .Any(t => t >= 0 && (microgrid.IsPlannedCutOff(t) || setup.Grid?.Outage?.LeavesOut(t) == true));
}
