namespace MicrogridMarket.Assets;

/// <summary>The vehicles of one stay while they are plugged in. Figures are those of one vehicle.</summary>
internal sealed class Plugged(Stay stay, double energy)
{
    public Stay Stay => stay;

    /// <summary>In MWh.</summary>
    public double Energy { get; set; } = energy;

    /// <summary>The MW that it may give in this period. The first is negative while it may charge.</summary>
    public (double Low, double High) Range { get; set; }

    /// <summary>In MW, once the period is dispatched.</summary>
    public double Power { get; set; }

    /// <summary>See <see cref="VehicleValues.For"/>. A state serves only one of the two markets.</summary>
    public ConcaveFunction[]? Values { get; set; }
}

/// <summary>Part of one stay's range of power, with its price per MWh.</summary>
/// <param name="Price">Per MWh.</param>
/// <param name="Departure">In a tie, those that leave later give way first.</param>
/// <param name="Place">The stay's place among those that are plugged in.</param>
/// <param name="Power">In MW for each of its vehicles.</param>
internal readonly record struct ChargingStep(double Price, int Departure, int Place, double Power)
    : IComparable<ChargingStep>
{
    public int CompareTo(ChargingStep other) =>
        Price != other.Price ? Price.CompareTo(other.Price)
        : Departure != other.Departure ? other.Departure - Departure
        : Place - other.Place;
}

/// <summary>A fleet in one run. Its bids learn of a stay only when the vehicles arrive.</summary>
internal sealed class FleetState(Depot depot)
{
    private int nextArrival;

    public Depot Depot => depot;

    /// <summary>In the depot's order. Those that have left stay here until the next period begins.</summary>
    public List<Plugged> Vehicles { get; } = [];

    /// <summary>The last offer, in merit order.</summary>
    public List<ChargingStep> Steps { get; } = [];

    /// <summary>The period of that offer.</summary>
    public int Period { get; private set; } = -1;

    /// <summary>The state just before a period, in which each stay that arrived earlier has a given energy.</summary>
    public static FleetState Before(int period, Depot depot, Func<int, double> energyAt)
    {
        var plugged = depot.PluggedIn(period, period + 1);
        var state = new FleetState(depot) { nextArrival = plugged.Count > 0 ? plugged[^1] + 1 : depot.Stays.Length };
        state.Vehicles.AddRange(plugged.Select((stay, place) => new Plugged(depot.Stays[stay], energyAt(place))));
        return state;
    }

    /// <summary>Lets vehicles leave and arrive.</summary>
    public void TurnTo(int period)
    {
        Period = period;
        Vehicles.RemoveAll(each => each.Stay.Departure <= period);
        for (; nextArrival < depot.Stays.Length && depot.Stays[nextArrival].Arrival <= period; nextArrival++)
        {
            var stay = depot.Stays[nextArrival];
            if (stay.Departure > period)
            {
                Vehicles.Add(new Plugged(stay, stay.ArrivalEnergy));
            }
        }
    }
}
