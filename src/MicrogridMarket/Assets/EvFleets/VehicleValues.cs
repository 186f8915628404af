using System.Collections.Concurrent;

namespace MicrogridMarket.Assets;

/// <summary>
/// The storage values of vehicles, by the recursion of eq. (V1) from their departure. They do not depend on the
/// arrival, so all runs share them. Each is worked out when it is first needed.
/// </summary>
internal sealed class VehicleValues(EvFleet fleet, OperatingContext context)
{
    private readonly ConcurrentDictionary<(Stay Kind, bool IsRealTime), ConcaveFunction[]> known = [];

    /// <summary>
    /// The value against a vehicle's energy: after the stay's last period, after the one before, and so on.
    /// </summary>
    public ConcaveFunction[] For(Stay stay, bool isRealTime)
    {
        var key = (stay with { Arrival = 0, Vehicles = 0, ArrivalEnergy = 0 }, isRealTime);
        var length = stay.Departure - stay.Arrival;
        if (known.TryGetValue(key, out var values) && values.Length >= length)
        {
            return values;
        }

        var prices = isRealTime ? context.RealTimeValue : context.DayAheadValue;
        values = new ConcaveFunction[length];
        values[0] = new ConcaveFunction(
            0,
            [(stay.DepartureEnergy, context.LostLoadCost), (stay.Capacity - stay.DepartureEnergy, 0)]
        );
        for (var k = 1; k < length; k++)
        {
            values[k] = values[k - 1].Convolve(Reward(stay, prices[stay.Departure - k])).RestrictTo(0, stay.Capacity);
        }

        // Two threads may race here, but they write equal values.
        return known[key] = values;
    }

    private ConcaveFunction Reward(Stay stay, double price)
    {
        var hours = context.Timeline.Hours;
        return ConcaveFunction.EnvelopeOf([
            (-hours * stay.MaxCharge * fleet.ChargeEfficiency, -hours * stay.MaxCharge * (price + fleet.Cost)),
            (0, 0),
            (hours * fleet.MaxDischarge / fleet.DischargeEfficiency, hours * fleet.MaxDischarge * (price - fleet.Cost)),
        ]);
    }
}
