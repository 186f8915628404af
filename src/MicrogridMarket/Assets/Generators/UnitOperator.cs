using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Assets.Generators;

internal sealed class UnitOperator : AssetOperator
{
    private readonly CommittedUnit unit;
    private readonly AssetPlan plan;
    private readonly double hours;
    private readonly double rampUp;
    private readonly double rampDown;
    private readonly int pieces;
    private readonly (double Most, double Cost) reserve;
    private readonly QuadraticCurve cost;

    // The most MW in each period that respects a start, and still lets the unit ramp down to its planned stop.
    private readonly double[] ceiling;
    private readonly bool[] isRamped;
    private readonly double[] switchingCost;

    public UnitOperator(CommittedUnit unit, AssetPlan plan, OperatingContext context)
    {
        (this.unit, this.plan, hours) = (unit, plan, context.Timeline.Hours);
        rampUp = (unit.RampUp ?? double.PositiveInfinity) * hours;
        rampDown = (unit.RampDown ?? double.PositiveInfinity) * hours;
        var carbon = context.Rules.CarbonPrice;
        cost = new QuadraticCurve { Linear = unit.Cost.Linear + (carbon * unit.Emission.Linear), Quadratic = unit.Cost.Quadratic + (carbon * unit.Emission.Quadratic) };
        reserve = unit.Reserve;
        pieces = cost.Quadratic > 0 ? context.Rules.BidSteps : 1;
        var on = plan.On;
        (ceiling, isRamped, switchingCost) = (new double[on.Length], new bool[on.Length], new double[on.Length]);
        for (var t = on.Length - 1; t >= 0; t--)
        {
            var before = t > 0 ? on[t - 1] : unit.StartsOn ?? on[0];
            var toStop = t == on.Length - 1 || unit.IsLeftOut(t + 1) ? null : on[t + 1] ? ceiling[t + 1] + rampDown : unit.ShutDownRamp;
            var fromStart = before ? null : unit.StartUpRamp;
            ceiling[t] = Math.Clamp(Math.Min(toStop ?? unit.MaxPower, fromStart ?? unit.MaxPower), unit.MinPower, unit.MaxPower);
            isRamped[t] = before && (t > 0 || unit.InitialPower is not null);
            switchingCost[t] = on[t] == before ? 0 : on[t] ? unit.StartUpCost : unit.ShutDownCost;
        }
    }

    public override AssetState PlannedState(int period) => new(period > 0 ? plan.Power[period - 1] : unit.InitialPower ?? 0, 0);

    public override double Offer(int period, in AssetState state, double input, OfferStack stack)
    {
        if (!plan.On[period])
        {
            return 0;
        }

        var (low, high) = (unit.MinPower, ceiling[period]);
        if (state.WasOut)
        {
            high = Math.Clamp(unit.StartUpRamp ?? high, low, high);
        }
        else if (isRamped[period])
        {
            low = Math.Max(low, state.Power - rampDown);
            high = Math.Max(low, Math.Min(high, state.Power + rampUp));
        }

        stack.AddMustRun(low);
        var planned = new PlannedDispatch(Math.Min(plan.Power[period], high))
        {
            ReserveFrom = unit.MaxPower - reserve.Most,
            HeldFrom = unit.MaxPower - plan.Reserve[period],
            ReserveCost = reserve.Cost,
        };
        var width = (unit.MaxPower - unit.MinPower) / pieces;
        for (var k = 0; k < pieces; k++)
        {
            var from = Math.Max(low, unit.MinPower + (k * width));
            var to = k == pieces - 1 ? high : Math.Min(high, unit.MinPower + ((k + 1) * width));
            stack.Add(from, to, cost.SlopeAt(from), planned, 2 * cost.Quadratic);
        }

        stack.Add(Math.Max(high, planned.ReserveFrom), unit.MaxPower, Block.None, planned);
        return low;
    }

    public override void Deliver(int period, ref AssetState state, double input, ref AssetOutput output)
    {
        // A trip is free, and coming back is a start.
        var on = plan.On[period] && !state.IsOut;
        output.On = on;
        output.Cost = !state.IsOut && !state.WasOut ? switchingCost[period] : on && !unit.MustRun ? unit.StartUpCost : 0;
        if (on)
        {
            output.Cost += hours * (unit.Cost.At(output.Power) + (reserve.Cost * output.Reserve));
            output.Emission = hours * unit.Emission.At(output.Power);
        }

        state.Power = output.Power;
    }

    public override double Headroom(int period, double input, in AssetOutput output) => output.On == true ? unit.MaxPower - output.Power - output.Reserve : 0;
}
