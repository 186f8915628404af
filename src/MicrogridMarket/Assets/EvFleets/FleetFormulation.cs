using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>A fleet in a plan, with one vehicle for each stay: eq. (I6).</summary>
internal sealed class FleetFormulation : AssetFormulation
{
    private readonly EvFleet fleet;
    private readonly FormulationContext context;
    private readonly Horizon horizon;
    private readonly Timetable timetable;
    private readonly Depot depot;

    public FleetFormulation(EvFleet fleet, FormulationContext context)
    {
        this.fleet = fleet;
        this.context = context;
        horizon = context.Horizon;
        timetable = new Timetable(fleet, horizon.Timeline);
        depot = context.Draws is { } draws ? timetable.OfRun(draws) : timetable.Expected;
    }

    public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints)
    {
        var stays = depot.PluggedIn(horizon.First, horizon.End).ConvertAll(AddStay);
        var byPeriod = stays.SelectMany(stay => stay.Periods).ToLookup(each => each.Period - horizon.First);
        Expression[] Total(Func<Vehicle, Expression> figure) =>
            horizon.Map(t => Expression.Sum(byPeriod[t].Select(each => each.Stay.Vehicles * figure(each))));
        return new AssetDispatch(Total(each => each.Discharge - each.Charge))
        {
            ExtraWithdrawal = Total(each => each.Charge),
            CommittedCapacity = Total(_ => fleet.Smart ? fleet.MaxDischarge : 0),
            StateOfCharge = Total(each => each.Period + 1 < each.Stay.Departure ? each.After : 0),
            LostLoad = Total(each => 1 / horizon.Hours * each.Missing),
            Cost = Total(each => horizon.Hours * fleet.Cost * (each.Charge + each.Discharge)),
            LaterCost = context.LostLoadCost * Expression.Sum(stays.Select(stay => stay.Behind)),
            Details = horizon.Map<Expression[]>(t =>
                [
                    .. byPeriod[t]
                        .SelectMany(each => VehiclePlans.Of(each.Before, each.Discharge - each.Charge, each.After)),
                ]
            ),
        };
    }

    /// <returns>
    /// Its periods, and the MWh by which its vehicles fall behind what they should hold before they leave.
    /// </returns>
    private (List<Vehicle> Periods, Expression Behind) AddStay(int place)
    {
        var model = context.Model;
        var stay = depot.Stays[place];
        var start = EnergyAtStart(place);
        var periods = new List<Vehicle>();
        var behind = new List<Expression>();
        Expression Lack(Expression energy, double wanted)
        {
            var lack = model.Variable(0, Math.Max(0, wanted));
            model.AtLeast(energy + lack, wanted);
            return lack;
        }

        Expression before = start;
        for (
            var period = Math.Max(stay.Arrival, horizon.First);
            period < Math.Min(stay.Departure, horizon.End);
            period++
        )
        {
            var charge = model.Variable(0, stay.MaxCharge);
            var discharge = fleet is { Smart: true, MaxDischarge: > 0 } ? model.Variable(0, fleet.MaxDischarge) : 0;
            var highest = fleet.Smart ? stay.Capacity : Math.Max(start, timetable.OnCourse(stay, period + 1));
            var after = model.Variable(Math.Min(start, fleet.MinEnergy), Math.Max(start, highest));
            var gain = (fleet.ChargeEfficiency * charge) - (1 / fleet.DischargeEfficiency * discharge);
            model.Equal(after, before + (horizon.Hours * gain));
            var leaves = period + 1 == stay.Departure;
            periods.Add(
                new Vehicle(
                    stay,
                    period,
                    before,
                    charge,
                    discharge,
                    after,
                    leaves ? Lack(after, stay.DepartureEnergy) : 0
                )
            );
            behind.Add(fleet.Smart || leaves ? 0 : highest - after);
            before = after;
        }

        if (stay.Departure > horizon.End && fleet.Smart)
        {
            behind.Add(Lack(before, WantedAtEnd(place)));
        }

        if (fleet is { Smart: true, MaxDischarge: > 0 } && fleet.ChargeEfficiency * fleet.DischargeEfficiency < 1)
        {
            // These hold only if a vehicle never charges and discharges at once, and they speed up the search.
            void AddValidInequalities()
            {
                foreach (var each in periods)
                {
                    model.AtMost(
                        each.Before + (horizon.Hours * fleet.ChargeEfficiency * each.Charge),
                        Math.Max(start, stay.Capacity)
                    );
                    model.AtLeast(
                        each.Before - (horizon.Hours / fleet.DischargeEfficiency * each.Discharge),
                        Math.Min(start, fleet.MinEnergy)
                    );
                }
            }

            model.Exclude(
                [.. periods.Select(each => each.Charge)],
                [.. periods.Select(each => each.Discharge)],
                AddValidInequalities
            );
        }

        return (periods, stay.Vehicles * Expression.Sum(behind));
    }

    private double EnergyAtStart(int place)
    {
        var stay = depot.Stays[place];
        return stay.Arrival >= horizon.First ? stay.ArrivalEnergy
            : context.Earlier is not { } earlier ? timetable.OnCourse(stay, horizon.First)
            : new VehiclePlans(earlier.Details[^1]).EnergyAfter(
                depot.PluggedIn(horizon.First - 1, horizon.First).IndexOf(place)
            );
    }

    /// <summary>
    /// What the look-ahead has. With none, it is no less than on arrival, and enough to finish in time.
    /// </summary>
    private double WantedAtEnd(int place)
    {
        var stay = depot.Stays[place];
        if (context.Later is { Details: [var next, ..] })
        {
            return new VehiclePlans(next).EnergyBefore(depot.PluggedIn(horizon.End, horizon.End + 1).IndexOf(place));
        }

        var stillPossible = (stay.Departure - horizon.End) * timetable.MostGained(stay);
        return Math.Max(Math.Min(stay.ArrivalEnergy, stay.DepartureEnergy), stay.DepartureEnergy - stillPossible);
    }

    /// <summary>One vehicle of a stay in one of the study's periods. Powers are in MW, and the rest in MWh.</summary>
    private sealed record Vehicle(
        Stay Stay,
        int Period,
        Expression Before,
        Expression Charge,
        Expression Discharge,
        Expression After,
        Expression Missing
    );
}
