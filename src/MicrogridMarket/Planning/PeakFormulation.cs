using MicrogridMarket.Microgrids;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>Eq. (X7): a microgrid's demand charge in one planning scenario.</summary>
internal sealed class PeakFormulation
{
    /// <param name="owner">The microgrid's commitment.</param>
    /// <param name="charge">Its tariff.</param>
    /// <param name="exports">Its net MW sold, by period.</param>
    /// <param name="maxImport">No import can be higher than this.</param>
    public PeakFormulation(MicrogridFormulation owner, DemandCharge charge, Expression[] exports, double maxImport)
    {
        var horizon = owner.Horizon;
        Costs = new Expression[horizon.Count];
        Rows = new int[horizon.Count];
        var billingPeriods = charge.BillingPeriods(horizon.Timeline);
        foreach (var billing in billingPeriods.Where(each => each.End > horizon.First && each.First < horizon.End))
        {
            // The peak that the whole billing period is expected to need is booked when that period begins. Imports up
            // to it are then free, until its last plan settles for the real peak.
            var hasBegun = billing.First < horizon.First;
            var goesOn = billing.End > horizon.End;
            var soFar = owner.Earlier?.PeakImport(billing.First, horizon.First) ?? 0;
            var expected = hasBegun || goesOn ? Math.Max(soFar, owner.PeakGuide?.PeakIn(billing) ?? 0) : 0;
            var lowest = goesOn ? expected : soFar;
            var peak = owner.Model.Variable(lowest, Math.Max(lowest, maxImport));
            var end = Math.Min(billing.End, horizon.End) - horizon.First;
            for (var t = Math.Max(0, billing.First - horizon.First); t < end; t++)
            {
                Rows[t] = owner.Model.AtLeast(peak, -exports[t]);
            }

            // A rolling window bears only its part of the charge, since the periods after it gain from the peak too.
            var share = owner.IsRollingWindow && goesOn ? (double)horizon.Count / (billing.End - horizon.First) : 1;
            Costs[end - 1] = share * charge.Price * (peak - (hasBegun ? expected : 0));
            Peaks.Add(peak);
        }
    }

    /// <summary>By period. A billing period's charge stands in the last of its periods that the horizon has.</summary>
    public Expression[] Costs { get; }

    /// <summary>By period. Their duals are what the peak adds to the marginal value of a MW.</summary>
    public int[] Rows { get; }

    /// <summary>In MW, for each billing period that the horizon touches.</summary>
    public List<Expression> Peaks { get; } = [];
}
