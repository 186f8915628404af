using MicrogridMarket.Assets.Storage;
using MicrogridMarket.Bidding;

namespace MicrogridMarket.Assets.Batteries;

internal sealed class BatteryOperator : AssetOperator
{
    private readonly Battery battery;
    private readonly AssetPlan plan;
    private readonly double hours;
    private readonly StoreValuation worth;

    public BatteryOperator(Battery battery, AssetPlan plan, OperatingContext context)
    {
        (this.battery, this.plan, hours) = (battery, plan, context.Timeline.Hours);

        // The lowest part of the store also backs reserve, in each period that it stays there.
        var backsReserve = battery.MinEnergy + Drawn(Math.Min(battery.MaxReserve, battery.MaxDischarge));
        worth = new StoreValuation(battery.MinEnergy, battery.Capacity, battery.StartEnergy, context, Earnings, (t, curve) =>
            battery.MaxReserve > 0 ? curve.SteeperBelow(backsReserve, context.ReserveValue[t] * battery.DischargeEfficiency) : curve);
    }

    public override AssetState PlannedState(int period) => new(0, period > 0 ? plan.Stored[period - 1] : battery.StartEnergy);

    public override double Offer(int period, in AssetState state, double input, OfferStack stack)
    {
        var level = state.Stored;
        var low = Math.Min(0, Math.Max(-battery.MaxCharge, PowerToDraw(level - battery.Capacity)));
        var high = Math.Max(0, Math.Min(battery.MaxDischarge, PowerToDraw(level - battery.MinEnergy)));

        // Off its planned level, the worth of the energy decides, and only a tie leads back to the plan.
        var isOnPlan = Math.Abs(level - PlannedState(period).Stored) < 1e-6;
        var intent = new Intent(isOnPlan ? plan.Power[period] : PowerToDraw(level - plan.Stored[period]))
        {
            ReserveFrom = Math.Max(0, high - battery.MaxReserve),
            HeldFrom = high - plan.Reserve[period],
            IsBinding = isOnPlan,
        };

        // More power leaves less energy, so the steps walk down the curve of worth.
        var curve = worth.After(period, stack.IsRealTime);
        var from = low;
        for (var k = curve.PieceAt(level - Drawn(low)); k >= 0 && from < high; k--)
        {
            var to = k == 0 ? high : Math.Min(high, PowerToDraw(level - curve.StartOf(k)));
            if (to > from)
            {
                stack.Add(from, Math.Min(to, 0), (curve.SlopeOf(k) * battery.ChargeEfficiency) - battery.Cost, intent);
                stack.Add(Math.Max(from, 0), to, (curve.SlopeOf(k) / battery.DischargeEfficiency) + battery.Cost, intent);
                from = to;
            }
        }

        return low;
    }

    public override void Deliver(int period, ref AssetState state, double input, ref AssetOutput output)
    {
        state.Stored -= Drawn(output.Power);
        output.Stored = state.Stored;
        output.Cost = hours * battery.Cost * Math.Abs(output.Power);
    }

    public override double SurplusEnergy(in AssetState state) => state.Stored - battery.StartEnergy;

    /// <summary>The MWh that leave the store at a given power; negative when it charges.</summary>
    private double Drawn(double power) => hours * (power > 0 ? power / battery.DischargeEfficiency : power * battery.ChargeEfficiency);

    private double PowerToDraw(double energy) => (energy > 0 ? energy * battery.DischargeEfficiency : energy / battery.ChargeEfficiency) / hours;

    /// <summary>What a period earns, against the energy drawn from the store.</summary>
    private ConcaveCurve Earnings(int period, double price, double penalty)
    {
        var planned = Math.Clamp(plan.Power[period], -battery.MaxCharge, battery.MaxDischarge);
        double[] powers = [-battery.MaxCharge, Math.Min(planned, 0), Math.Max(planned, 0), battery.MaxDischarge];
        return ConcaveCurve.EnvelopeOf(powers.Select(power => (
            Drawn(power), hours * ((price * power) - (battery.Cost * Math.Abs(power)) - (penalty * Math.Abs(power - planned))))));
    }
}
