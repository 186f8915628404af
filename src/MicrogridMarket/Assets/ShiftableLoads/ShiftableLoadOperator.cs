using MicrogridMarket.Assets.Storage;
using MicrogridMarket.Bidding;

namespace MicrogridMarket.Assets.ShiftableLoads;

/// <summary>Treats the energy taken ahead of the day's demand as the content of a store, which is negative while it lags.</summary>
internal sealed class ShiftableLoadOperator : AssetOperator
{
    private readonly ShiftableLoad load;
    private readonly AssetPlan plan;
    private readonly double hours;
    private readonly double maxUp;
    private readonly bool[] endsDay;
    private readonly StorageValues worth;
    private ReachableStates? home;

    // The most MWh ahead after each period that the rest of the day is expected to give back.
    private readonly double[] ceiling;

    public ShiftableLoadOperator(ShiftableLoad load, AssetPlan plan, OperatingContext context)
    {
        var timeline = context.Timeline;
        (this.load, this.plan, hours, maxUp) = (load, plan, timeline.Hours, load.MaxUp ?? load.MaxDown);
        (endsDay, ceiling) = (timeline.Whole.Map(t => t == timeline.Count - 1 || timeline.StartsDay(t + 1)), new double[timeline.Count]);
        for (var t = timeline.Count - 2; t >= 0; t--)
        {
            ceiling[t] = endsDay[t] ? 0 : ceiling[t + 1] + (hours * load.MaxDown * plan.Input[t + 1]);
        }

        var reach = 1 + (2 * hours * timeline.Days.Max(day => plan.Input[day.First..day.End].Sum()));
        var atEnd = new ConcaveFunction(-reach, [(reach, context.Microgrid.SheddingCost(context.Rules))]);
        worth = new StorageValues(-reach, reach, 0, 1, context, Earnings, atDayEnd: atEnd);
    }

    public override AssetState PlannedState(int period) => new(0, period == 0 || endsDay[period - 1] ? 0 : plan.StateOfCharge[period - 1]);

    public override double Offer(int period, in AssetState state, double input, OfferStack stack)
    {
        // The scale is the MW by which the demand is lowered.
        var draw = new StorageTransition(state.Stored, 1, hours);
        var high = load.MaxDown * input;
        var low = Math.Clamp(draw.PowerToReach(ceiling[period]), -maxUp * input, high);
        var planned = new PlannedDispatch(draw.PowerToReach(plan.StateOfCharge[period])) { IsBinding = Math.Abs(state.Stored - PlannedState(period).Stored) < 1e-6 };
        var curve = worth.After(period, stack.IsRealTime);
        draw.Offer(stack, curve, low, 0, 0, planned);
        draw.Offer(stack, curve, Math.Max(0, low), high, load.Cost, planned);
        stack.AddFirmLoad(input - high);
        return low - input;
    }

    public override void Deliver(int period, ref AssetState state, double input, ref AssetOutput output)
    {
        var lowered = output.Power + input;
        state.Stored -= hours * lowered;
        (output.Demand, output.StateOfCharge, output.Cost) = (input, state.Stored, hours * load.Cost * Math.Max(0, lowered));
        if (endsDay[period])
        {
            (output.LostLoad, state.Stored) = (state.Stored < -1e-8 ? -state.Stored / hours : 0, 0);
        }
    }

    public override (double Low, double High)? RangeToRestoreInitialState(int period, in AssetState state, double input)
    {
        home ??= new ReachableStates(plan.Input.Length, (-Asset.MaxQuantity, Asset.MaxQuantity), (0, 0), 1, t => (-hours * maxUp * plan.Input[t], hours * load.MaxDown * plan.Input[t]));
        return (((state.Stored - home[period].Ceiling) / hours) - input, ((state.Stored - home[period].Floor) / hours) - input);
    }

    private ConcaveFunction Earnings(int period, double price, double penalty)
    {
        var (low, high) = (-maxUp * plan.Input[period], load.MaxDown * plan.Input[period]);
        var planned = Math.Clamp(plan.Power[period] + plan.Input[period], low, high);
        double[] shifts = [low, Math.Min(planned, 0), Math.Max(planned, 0), high];
        return ConcaveFunction.EnvelopeOf(shifts.Select(shift =>
            (hours * shift, hours * ((price * shift) - (load.Cost * Math.Max(0, shift)) - (penalty * Math.Abs(shift - planned))))));
    }
}
