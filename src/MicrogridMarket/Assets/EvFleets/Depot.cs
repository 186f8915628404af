namespace MicrogridMarket.Assets;

/// <summary>The stay of some like vehicles. Energies and powers are those of one.</summary>
/// <param name="Arrival">The first of the study's periods in which they are plugged in.</param>
/// <param name="Departure">The first in which they are gone.</param>
/// <param name="Vehicles">How many.</param>
/// <param name="ArrivalEnergy">In MWh.</param>
/// <param name="DepartureEnergy">The MWh that each must leave with.</param>
/// <param name="Capacity">In MWh.</param>
/// <param name="MaxCharge">In MW at the bus.</param>
internal sealed record Stay(
    int Arrival,
    int Departure,
    int Vehicles,
    double ArrivalEnergy,
    double DepartureEnergy,
    double Capacity,
    double MaxCharge
);

/// <summary>All of a fleet's stays in one run.</summary>
internal sealed class Depot
{
    private readonly int[] arrivals;
    private readonly int longest;

    public Depot(IEnumerable<Stay> stays)
    {
        Stays = [.. stays.OrderBy(stay => stay.Arrival)];
        arrivals = Array.ConvertAll(Stays, stay => stay.Arrival);
        longest = Stays.Select(stay => stay.Departure - stay.Arrival).DefaultIfEmpty().Max();
    }

    /// <summary>In order of arrival.</summary>
    public Stay[] Stays { get; }

    /// <summary>
    /// The places of the stays that are plugged in at any time from one period up to another, in order.
    /// </summary>
    public List<int> PluggedIn(int first, int end)
    {
        var places = new List<int>();
        var start = Array.BinarySearch(arrivals, first - longest) is var found && found < 0 ? ~found : found;
        for (var k = start; k < Stays.Length && arrivals[k] < end; k++)
        {
            if (Stays[k].Departure > first)
            {
                places.Add(k);
            }
        }

        return places;
    }

    /// <summary>For the checker: the stays of one period.</summary>
    public List<FleetRule.Visit> VisitsIn(int period) =>
        PluggedIn(period, period + 1)
            .ConvertAll(place =>
            {
                var (arrival, departure, vehicles, arrivalEnergy, departureEnergy, capacity, maxCharge) = Stays[place];
                return new FleetRule.Visit(
                    arrival,
                    departure,
                    vehicles,
                    arrivalEnergy,
                    departureEnergy,
                    capacity,
                    maxCharge
                );
            });
}
