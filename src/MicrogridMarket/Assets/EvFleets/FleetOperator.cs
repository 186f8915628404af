using MicrogridMarket.Bidding;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets;

/// <summary>
/// Bids a fleet as the sum of its vehicles' own offers, and shares an award among them in that merit order. So any
/// award is one that the single vehicles can deliver.
/// </summary>
internal sealed class FleetOperator(EvFleet fleet, AssetPlan plan, OperatingContext context) : AssetOperator<FleetState>
{
    // Less than this many MW or MWh, for a whole stay or fleet, is rounding.
    private const double Negligible = 1e-7;

    private readonly double hours = context.Timeline.Hours;
    private readonly double maxDischarge = fleet.Smart ? fleet.MaxDischarge : 0;
    private readonly Tables tables = context.Once(fleet, plan, () => Tables.Of(fleet, plan, context));

    public override FleetState PlannedState(int period) =>
        period == 0
            ? new FleetState(tables.Timetable.Expected)
            : FleetState.Before(period, tables.Timetable.Expected, new VehiclePlans(plan.Details[period]).EnergyBefore);

    public override double Offer(in AssetConditions now, in FleetState state, OfferStack stack)
    {
        var t = now.Period;
        var low = WriteSteps(state, t, stack.IsRealTime);

        // Off its plan, a tie goes towards making up what the vehicles need beyond the plan's.
        var isOnPlan = IsOnPlan(state, t);
        var backlog = isOnPlan ? 0 : Need(state.Vehicles) - tables.PlannedNeeds[t];
        var planned = new PlannedDispatch(plan.Power[t] - (backlog / (hours * fleet.ChargeEfficiency)))
        {
            IsBinding = isOnPlan && now.Islanding.Periods == 0,
            IsFirm = !fleet.Smart,
        };
        var from = low;
        var to = low;
        var steps = state.Steps;
        for (var k = 0; k < steps.Count; k++)
        {
            to += state.Vehicles[steps[k].Place].Stay.Vehicles * steps[k].Power;
            if (k == steps.Count - 1 || steps[k + 1].Price - steps[k].Price > Negligible)
            {
                stack.Add(from, to, steps[k].Price, planned);
                from = to;
            }
        }

        return low;
    }

    public override void Deliver(in AssetConditions now, ref FleetState state, ref AssetOutput output)
    {
        if (state.Period != now.Period)
        {
            WriteSteps(state, now.Period, isRealTime: true);
        }

        if (!FollowsPlan(state, now.Period, output.Power))
        {
            ShareInMeritOrder(state, output.Power);
        }

        var stored = 0.0;
        var missing = 0.0;
        var throughput = 0.0;
        foreach (var each in state.Vehicles)
        {
            var stay = each.Stay;
            each.Energy -=
                hours * (each.Power > 0 ? each.Power / fleet.DischargeEfficiency : each.Power * fleet.ChargeEfficiency);
            throughput += stay.Vehicles * Math.Abs(each.Power);
            var leaves = stay.Departure == now.Period + 1;
            stored += leaves ? 0 : stay.Vehicles * each.Energy;
            missing += leaves ? stay.Vehicles * Math.Max(0, stay.DepartureEnergy - each.Energy) : 0;
        }

        output.StateOfCharge = stored;
        output.LostLoad = missing > Negligible ? missing / hours : 0;
        output.Cost = hours * fleet.Cost * throughput;
    }

    internal override FleetState InitialState(RunDraws draws) => new(tables.Timetable.OfRun(draws));

    /// <summary>The MWh that some vehicles still need.</summary>
    private static double Need(List<Plugged> vehicles)
    {
        var need = 0.0;
        foreach (var each in vehicles)
        {
            need += each.Stay.Vehicles * (each.Stay.DepartureEnergy - each.Energy);
        }

        return need;
    }

    private static void ShareInMeritOrder(FleetState state, double power)
    {
        foreach (var each in state.Vehicles)
        {
            each.Power = each.Range.Low;
            power -= each.Stay.Vehicles * each.Power;
        }

        foreach (var step in state.Steps)
        {
            var each = state.Vehicles[step.Place];
            var taken = Math.Clamp(power / each.Stay.Vehicles, 0, step.Power);
            each.Power += taken;
            power -= each.Stay.Vehicles * taken;
        }
    }

    /// <summary>Gives each vehicle its planned power, and says whether that delivers the award.</summary>
    private bool FollowsPlan(FleetState state, int period, double power)
    {
        if (!IsOnPlan(state, period))
        {
            return false;
        }

        var planned = new VehiclePlans(plan.Details[period]);
        foreach (var (place, each) in state.Vehicles.Index())
        {
            each.Power = Math.Clamp(planned.Power(place), each.Range.Low, each.Range.High);
            power -= each.Stay.Vehicles * each.Power;
        }

        return Math.Abs(power) <= Negligible;
    }

    private bool IsOnPlan(FleetState state, int period)
    {
        var isOnPlan = state.Depot == tables.Timetable.Expected && plan.Details.Length > 0;
        for (var place = 0; place < state.Vehicles.Count && isOnPlan; place++)
        {
            var each = state.Vehicles[place];
            isOnPlan = Math.Abs(each.Energy - new VehiclePlans(plan.Details[period]).EnergyBefore(place)) <= Negligible;
        }

        return isOnPlan;
    }

    /// <summary>Fills the state's steps in merit order, and returns the fleet's MW if none is taken.</summary>
    private double WriteSteps(FleetState state, int period, bool isRealTime)
    {
        state.TurnTo(period);
        state.Steps.Clear();
        var lowest = 0.0;
        for (var place = 0; place < state.Vehicles.Count; place++)
        {
            var each = state.Vehicles[place];
            var stay = each.Stay;
            var charging = new StorageTransition(each.Energy, fleet.ChargeEfficiency, hours);
            var discharging = new StorageTransition(each.Energy, 1 / fleet.DischargeEfficiency, hours);
            var low = Math.Clamp(
                charging.PowerToReach(fleet.Smart ? stay.Capacity : stay.DepartureEnergy),
                -stay.MaxCharge,
                0
            );
            var high = Math.Clamp(discharging.PowerToReach(fleet.MinEnergy), 0, maxDischarge);
            each.Range = (low, high);
            lowest += stay.Vehicles * low;
            if (!fleet.Smart)
            {
                state.Steps.Add(
                    new ChargingStep(fleet.ChargeEfficiency * context.LostLoadCost, stay.Departure, place, -low)
                );
                continue;
            }

            var value = (each.Values ??= tables.Values.For(stay, isRealTime))[stay.Departure - 1 - period];
            AddSteps(state, place, charging, value, (low, 0), -fleet.Cost);
            AddSteps(state, place, discharging, value, (0, high), fleet.Cost);
        }

        state.Steps.Sort();
        return lowest;
    }

    /// <summary>Eq. (V4) for one vehicle. More power leaves less energy, so the steps walk down its value.</summary>
    private static void AddSteps(
        FleetState state,
        int place,
        StorageTransition transition,
        ConcaveFunction value,
        (double Low, double High) range,
        double cost
    )
    {
        var from = range.Low;
        for (
            var piece =
                from < range.High ? value.PieceAt(transition.Idle - (transition.Rate * transition.Hours * from)) : -1;
            piece >= 0 && from < range.High;
            piece--
        )
        {
            var to = piece == 0 ? range.High : Math.Min(range.High, transition.PowerToReach(value.StartOf(piece)));
            if (to > from)
            {
                var price = (value.SlopeOf(piece) * transition.Rate) + cost;
                state.Steps.Add(new ChargingStep(price, state.Vehicles[place].Stay.Departure, place, to - from));
                from = to;
            }
        }
    }

    /// <param name="Timetable">Gives the stays.</param>
    /// <param name="Values">Gives their storage values.</param>
    /// <param name="PlannedNeeds">By period, the MWh that the plan's vehicles still need when it begins.</param>
    private sealed record Tables(Timetable Timetable, VehicleValues Values, double[] PlannedNeeds)
    {
        public static Tables Of(EvFleet fleet, AssetPlan plan, OperatingContext context)
        {
            var timetable = new Timetable(fleet, context.Timeline);
            var depot = timetable.Expected;
            double NeedIn(int t) =>
                t < plan.Details.Length
                    ? Need(FleetState.Before(t, depot, new VehiclePlans(plan.Details[t]).EnergyBefore).Vehicles)
                    : 0;
            return new(timetable, new VehicleValues(fleet, context), context.Timeline.Whole.Map(NeedIn));
        }
    }
}
