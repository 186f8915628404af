using MicrogridMarket.Bidding;

namespace MicrogridMarket.Assets;

/// <summary>
/// Treats a shiftable load as a store. Its state of charge is the energy consumed ahead of the day's demand, which is
/// negative while it lags. It offers the MW by which the demand is lowered.
/// </summary>
internal sealed class ShiftableLoadOperator : AssetOperator<StorageState>
{
    // A lag of no more than this many MWh at the day's end is rounding, and no lost load.
    private const double NegligibleLag = 1e-8;

    private readonly ShiftableLoad load;
    private readonly AssetPlan plan;
    private readonly double hours;
    private readonly double maxUp;
    private readonly bool[] endsDay;
    private readonly StorageValues storageValues;

    // The most MWh ahead after each period that the rest of the day is expected to give back.
    private readonly double[] maxAhead;

    // Only the metaheuristics need these.
    private ReachableStates? restoresInitial;

    public ShiftableLoadOperator(ShiftableLoad load, AssetPlan plan, OperatingContext context)
    {
        var timeline = context.Timeline;
        this.load = load;
        this.plan = plan;
        hours = timeline.Hours;
        maxUp = load.MaxUp ?? load.MaxDown;
        endsDay = timeline.Whole.Map(timeline.EndsDay);
        maxAhead = new double[timeline.Count];
        for (var t = timeline.Count - 2; t >= 0; t--)
        {
            maxAhead[t] = endsDay[t] ? 0 : maxAhead[t + 1] + (hours * load.MaxDown * plan.Input[t + 1]);
        }

        // No run moves more than twice a day's forecast energy. What still lags at the day's end is lost load.
        var bound = 1 + (2 * hours * timeline.Days.Max(day => plan.Input[day.First..day.End].Sum()));
        var problem = new StorageProblem(-bound, bound, Initial: 0, PeriodReward)
        {
            TerminalValue = new ConcaveFunction(-bound, [(bound, context.SheddingCost.Lowest)]),
        };
        storageValues = context.Once(load, plan, () => new StorageValues(problem, context));
    }

    public override StorageState PlannedState(int period) =>
        new(period == 0 || endsDay[period - 1] ? 0 : plan.StateOfCharge[period - 1]);

    public override double Offer(in AssetConditions now, in StorageState state, OfferStack stack)
    {
        var t = now.Period;
        var transition = new StorageTransition(state.StateOfCharge, 1, hours);
        var high = load.MaxDown * now.Input;
        var low = Math.Clamp(transition.PowerToReach(maxAhead[t]), -maxUp * now.Input, high);
        var planned = new PlannedDispatch(transition.PowerToReach(plan.StateOfCharge[t]))
        {
            IsBinding = state.IsAt(PlannedState(t)),
        };
        var value = storageValues.After(t, stack.IsRealTime);
        transition.Offer(stack, value, low, 0, cost: 0, planned);
        transition.Offer(stack, value, Math.Max(0, low), high, load.Cost, planned);
        stack.AddFirmLoad(now.Input - high);
        return low - now.Input;
    }

    public override void Deliver(in AssetConditions now, ref StorageState state, ref AssetOutput output)
    {
        var lowered = output.Power + now.Input;
        var ahead = state.StateOfCharge - (hours * lowered);
        output.Demand = now.Input;
        output.StateOfCharge = ahead;
        output.Cost = hours * load.Cost * Math.Max(0, lowered);
        output.LostLoad = endsDay[now.Period] && ahead < -NegligibleLag ? -ahead / hours : 0;
        state = new StorageState(endsDay[now.Period] ? 0 : ahead);
    }

    internal override (double Low, double High)? RangeToRestoreInitialState(
        in AssetConditions now,
        in StorageState state
    )
    {
        restoresInitial ??= new ReachableStates(
            plan.Input.Length,
            limits: (-Asset.MaxQuantity, Asset.MaxQuantity),
            atEnd: (0, 0),
            retention: 1,
            t => (-hours * maxUp * plan.Input[t], hours * load.MaxDown * plan.Input[t])
        );
        var (min, max) = restoresInitial[now.Period];
        return (((state.StateOfCharge - max) / hours) - now.Input, ((state.StateOfCharge - min) / hours) - now.Input);
    }

    /// <summary>Eq. (V2), where only lowering the demand has a cost.</summary>
    private ConcaveFunction PeriodReward(int period, double price, double penalty)
    {
        var low = -maxUp * plan.Input[period];
        var high = load.MaxDown * plan.Input[period];
        var planned = Math.Clamp(plan.Power[period] + plan.Input[period], low, high);
        double Reward(double shift) =>
            hours * ((price * shift) - (load.Cost * Math.Max(0, shift)) - (penalty * Math.Abs(shift - planned)));
        double[] breakpoints = [low, Math.Min(planned, 0), Math.Max(planned, 0), high];
        return ConcaveFunction.EnvelopeOf(breakpoints.Select(shift => (hours * shift, Reward(shift))));
    }
}
