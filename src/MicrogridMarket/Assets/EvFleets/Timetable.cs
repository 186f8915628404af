using MathNet.Numerics.Distributions;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets;

/// <summary>
/// Turns a fleet's keys into stays. Times go to the nearest start of a period, and a stay lasts at least one period.
/// </summary>
internal sealed class Timetable
{
    // In a random fleet, what vehicles must hold at the study's end comes in this many steps, so runs can share tables.
    private const int EndSteps = 64;

    // Each group takes two random numbers for each of its three quantities: one for its stratum, and one within it.
    private const int Quantities = 3;

    private readonly EvFleet fleet;
    private readonly Timeline timeline;

    // For each day, from the one before the study: the mean arrival and departure, in periods from the study's start.
    private readonly List<(double Arrival, double Departure)> days = [];

    public Timetable(EvFleet fleet, Timeline timeline)
    {
        this.fleet = fleet;
        this.timeline = timeline;
        if (fleet is { Arrival.SinceMidnight: { } arrival, Departure.SinceMidnight: { } departure })
        {
            departure += TimeSpan.FromDays(departure > arrival ? 0 : 1);
            for (
                var date = timeline.Starts[0].Date.AddDays(-1);
                date <= timeline.Starts[^1].Date;
                date = date.AddDays(1)
            )
            {
                days.Add((PositionOf(date + arrival), PositionOf(date + departure)));
            }
        }
    }

    /// <summary>The stays that plans expect. An uncertain quantity has the middles of equally likely strata.</summary>
    public Depot Expected => field ??= new(WithinStudy(fleet.Sessions is null ? Daily(draws: null) : Listed()));

    public Depot OfRun(RunDraws draws) => new(WithinStudy(Daily(draws)));

    /// <summary>
    /// The MWh in a vehicle when a period begins, if it charges evenly over its stay. One that is not smart charges at
    /// once.
    /// </summary>
    public double OnCourse(Stay stay, int period)
    {
        var need = Math.Max(0, stay.DepartureEnergy - stay.ArrivalEnergy);
        var elapsed = period - stay.Arrival;
        var due = fleet.Smart ? need * elapsed / (stay.Departure - stay.Arrival) : need;
        return stay.ArrivalEnergy + Math.Min(due, elapsed * MostGained(stay));
    }

    /// <summary>The most MWh that a vehicle gains in a period.</summary>
    public double MostGained(Stay stay) => timeline.Hours * stay.MaxCharge * fleet.ChargeEfficiency;

    private static int Nearest(double position) => (int)Math.Floor(Math.Clamp(position, -1e9, 1e9) + 0.5);

    private IEnumerable<Stay> Listed() =>
        fleet
            .Sessions!.Select(session =>
            {
                var arrival = Nearest(PositionOf(ChargingSession.Parse(session.Arrival)!.Value));
                var departure = Math.Max(
                    arrival + 1,
                    Nearest(PositionOf(ChargingSession.Parse(session.Departure)!.Value))
                );
                var levels = session.LevelsIn(fleet);
                return new Stay(
                    arrival,
                    departure,
                    Vehicles: 1,
                    levels.Arrival,
                    levels.Departure,
                    levels.Capacity,
                    session.MaxCharge ?? fleet.MaxCharge
                );
            })
            .GroupBy(stay => stay, (stay, alike) => stay with { Vehicles = alike.Count() });

    private IEnumerable<Stay> Daily(RunDraws? draws)
    {
        var vehicles = fleet.Vehicles!.Value;
        var groups = fleet.IsRandom ? Math.Min(vehicles, fleet.Groups) : 1;
        var goneUntil = new int[groups];
        Array.Fill(goneUntil, int.MinValue);
        foreach (var (day, mean) in days.Index())
        {
            var arrivals = Errors(draws, Quantities * day, groups, fleet.Arrival!.SdHours / timeline.Hours);
            var departures = Errors(draws, (Quantities * day) + 1, groups, fleet.Departure!.SdHours / timeline.Hours);
            var energies = Errors(draws, (Quantities * day) + 2, groups, fleet.ArrivalEnergy!.Sd);
            for (var g = 0; g < groups; g++)
            {
                // A vehicle cannot arrive before it has left.
                var arrival = Math.Max(goneUntil[g], Nearest(mean.Arrival + arrivals[g]));
                goneUntil[g] = Math.Max(arrival + 1, Nearest(mean.Departure + departures[g]));
                yield return new Stay(
                    arrival,
                    goneUntil[g],
                    Vehicles: (vehicles / groups) + (g < vehicles % groups ? 1 : 0),
                    Math.Clamp(fleet.ArrivalEnergy.Mean + energies[g], 0, fleet.Capacity),
                    fleet.DepartureEnergy ?? fleet.Capacity,
                    fleet.Capacity,
                    fleet.MaxCharge
                );
            }
        }
    }

    /// <summary>
    /// One normal error for each group. Single vehicles draw independently. Groups stand for many, so each takes its
    /// own stratum of the distribution, in random order.
    /// </summary>
    private double[] Errors(RunDraws? draws, int quantity, int groups, double sd)
    {
        var errors = new double[groups];
        if (sd == 0)
        {
            return errors;
        }

        var numbers = draws ?? new RunDraws(new RandomStream(seed: 0, "expected stays"), run: 0);
        var isStratified = draws is null || fleet.Vehicles > groups;
        var order = new double[groups];
        for (var g = 0; g < groups; g++)
        {
            var within = draws is null ? 0.5 : numbers.Uniform(2 * ((quantity * groups) + g));
            errors[g] = Normal.InvCDF(0, sd, isStratified ? (g + within) / groups : within);
            order[g] = numbers.Uniform((2 * ((quantity * groups) + g)) + 1);
        }

        Array.Sort(order, errors);
        return errors;
    }

    /// <summary>A stay that the study's start or end cuts begins, or must end, on course.</summary>
    private IEnumerable<Stay> WithinStudy(IEnumerable<Stay> stays)
    {
        foreach (var stay in stays.Where(stay => stay.Departure > 0 && stay.Arrival < timeline.Count))
        {
            var cut = stay.Arrival < 0 ? stay with { Arrival = 0, ArrivalEnergy = OnCourse(stay, 0) } : stay;
            if (stay.Departure <= timeline.Count)
            {
                yield return cut;
                continue;
            }

            var due = Math.Min(stay.DepartureEnergy, OnCourse(stay, timeline.Count));
            if (fleet.IsRandom)
            {
                var step = stay.Capacity / EndSteps;
                var reach = cut.ArrivalEnergy + ((timeline.Count - cut.Arrival) * MostGained(stay));
                due = step * Math.Min(Math.Round(due / step), Math.Floor(reach / step));
            }

            yield return cut with
            {
                Departure = timeline.Count,
                DepartureEnergy = due,
            };
        }
    }

    /// <summary>In periods from the study's start, for a time in UTC or else in local time.</summary>
    private double PositionOf(DateTime time)
    {
        var period = TimeSpan.FromHours(timeline.Hours);
        if (time.Kind == DateTimeKind.Utc)
        {
            return (time - timeline.Starts[0].UtcDateTime) / period;
        }

        // A change of the clocks moves later periods, so it counts from a period near that time.
        var near = (int)Math.Clamp((time - timeline.Starts[0].DateTime) / period, 0, timeline.Count - 1);
        return near + ((time - timeline.Starts[near].DateTime) / period);
    }
}
