using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Assets;

/// <summary>
/// Keeps a unit's planned commitment, and offers the output that its ramps allow at its marginal cost.
/// </summary>
internal sealed class UnitOperator : AssetOperator<UnitOperator.State>
{
    private readonly CommittedUnit unit;
    private readonly AssetPlan plan;
    private readonly double hours;
    private readonly (double Limit, double Cost) reserve;

    // These two are in MW a period.
    private readonly double rampUp;
    private readonly double rampDown;

    // The running cost with carbon, and the number of equal segments in which it is offered.
    private readonly QuadraticCurve cost;
    private readonly int segments;

    // The most MW in each period that respects a start-up, and still lets the unit ramp down to its planned shut-down.
    private readonly double[] maxOutput;

    // Whether ramps tie a period's output to that of the period before.
    private readonly bool[] isRampLimited;

    // The cost of the start-up or shut-down that is planned for a period.
    private readonly double[] switchingCost;

    public UnitOperator(CommittedUnit unit, AssetPlan plan, OperatingContext context)
    {
        this.unit = unit;
        this.plan = plan;
        hours = context.Timeline.Hours;
        reserve = unit.Reserve;
        rampUp = (unit.RampUp ?? double.PositiveInfinity) * hours;
        rampDown = (unit.RampDown ?? double.PositiveInfinity) * hours;
        var carbonPrice = context.Rules.CarbonPrice;
        cost = new QuadraticCurve
        {
            Linear = unit.Cost.Linear + (carbonPrice * unit.Emission.Linear),
            Quadratic = unit.Cost.Quadratic + (carbonPrice * unit.Emission.Quadratic),
        };
        segments = cost.Quadratic > 0 ? context.Rules.BidSteps : 1;

        var on = plan.On;
        maxOutput = new double[on.Length];
        isRampLimited = new bool[on.Length];
        switchingCost = new double[on.Length];
        for (var t = on.Length - 1; t >= 0; t--)
        {
            var wasOn = t > 0 ? on[t - 1] : unit.StartsOn ?? on[0];
            var endsFreely = t == on.Length - 1 || unit.IsExcludedForOutageRisk(t + 1);
            var shutDownLimit =
                endsFreely ? null
                : on[t + 1] ? maxOutput[t + 1] + rampDown
                : unit.ShutDownRamp;
            var startUpLimit = wasOn ? null : unit.StartUpRamp;
            var limit = Math.Min(shutDownLimit ?? unit.MaxPower, startUpLimit ?? unit.MaxPower);
            maxOutput[t] = Math.Clamp(limit, unit.MinPower, unit.MaxPower);
            isRampLimited[t] = wasOn && (t > 0 || unit.InitialPower is not null);
            switchingCost[t] =
                on[t] == wasOn ? 0
                : on[t] ? unit.StartUpCost
                : unit.ShutDownCost;
        }
    }

    public override State PlannedState(int period) => new(period > 0 ? plan.Power[period - 1] : unit.InitialPower ?? 0);

    public override double Offer(in AssetConditions now, in State state, OfferStack stack)
    {
        var t = now.Period;
        if (!plan.On[t])
        {
            return 0;
        }

        var low = unit.MinPower;
        var high = maxOutput[t];
        if (now.WasOut)
        {
            high = Math.Clamp(unit.StartUpRamp ?? high, low, high);
        }
        else if (isRampLimited[t])
        {
            low = Math.Max(low, state.PreviousPower - rampDown);
            high = Math.Max(low, Math.Min(high, state.PreviousPower + rampUp));
        }

        stack.AddMustRun(low);
        var planned = new PlannedDispatch(Math.Min(plan.Power[t], high))
        {
            ReserveCapableAbove = unit.MaxPower - reserve.Limit,
            PlannedReserveAbove = unit.MaxPower - plan.Reserve[t],
            ReserveCost = reserve.Cost,
        };
        var width = (unit.MaxPower - unit.MinPower) / segments;
        for (var k = 0; k < segments; k++)
        {
            var from = Math.Max(low, unit.MinPower + (k * width));
            var to = k == segments - 1 ? high : Math.Min(high, unit.MinPower + ((k + 1) * width));
            stack.Add(from, to, cost.SlopeAt(from), planned, slope: 2 * cost.Quadratic);
        }

        // Capacity beyond this period's ramp can still be reserve.
        stack.Add(Math.Max(high, planned.ReserveCapableAbove), unit.MaxPower, Block.None, planned);
        return low;
    }

    public override void Deliver(in AssetConditions now, ref State state, ref AssetOutput output)
    {
        var on = plan.On[now.Period] && !now.IsOut;
        output.On = on;

        // A trip costs nothing, and the return from an outage is a start-up.
        var followsPlan = !now.IsOut && !now.WasOut;
        output.Cost =
            followsPlan ? switchingCost[now.Period]
            : on && !unit.MustRun ? unit.StartUpCost
            : 0;
        if (on)
        {
            output.Cost += hours * (unit.Cost.At(output.Power) + (reserve.Cost * output.Reserve));
            output.Emission = hours * unit.Emission.At(output.Power);
        }

        state = new State(output.Power);
    }

    internal override double Headroom(in AssetConditions now, in AssetOutput output) =>
        output.On == true ? unit.MaxPower - output.Power - output.Reserve : 0;

    /// <param name="PreviousPower">MW in the period before.</param>
    internal readonly record struct State(double PreviousPower);
}
