using System.Globalization;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>One vehicle's stay at a charger.</summary>
public sealed record ChargingSession : ScenarioPart
{
    private static readonly string[] Formats =
    [
        "yyyy-MM-dd'T'H:mmK",
        "yyyy-MM-dd'T'H:mm:ss.FFFFFFFK",
        "yyyy-MM-dd H:mmK",
        "yyyy-MM-dd H:mm:ss.FFFFFFFK",
    ];

    [Key("When it plugs in, such as `2026-01-12 18:05`. With no offset, that is the study's local time.")]
    public required string Arrival { get; init; }

    [Key("When it leaves.")]
    public required string Departure { get; init; }

    [Key("What it must gain. Give this or `arrival_energy`.", Unit = "MWh", Min = 0)]
    public double? Energy { get; init; }

    [Key("What it holds when it plugs in.", Unit = "MWh", Min = 0)]
    public double? ArrivalEnergy { get; init; }

    [Key("What it must hold when it leaves.", Unit = "MWh", Min = 0, Default = "the fleet's")]
    public double? DepartureEnergy { get; init; }

    [Key("The most energy that it holds.", Unit = "MWh", Min = 0, AboveMin = true, Max = 1000, Default = "the fleet's")]
    public double? Capacity { get; init; }

    [Key("The most power that it draws.", Unit = "MW", Min = 0, Max = 1000, Default = "the fleet's")]
    public double? MaxCharge { get; init; }

    public override IEnumerable<KeyProblem> Validate()
    {
        foreach (
            var (key, text) in new[] { ("arrival", Arrival), ("departure", Departure) }.Where(each =>
                Parse(each.Item2) is null
            )
        )
        {
            yield return new(key, "must be an ISO 8601 time, such as 2026-01-12 18:05");
        }

        if ((Parse(Arrival), Parse(Departure)) is ({ } first, { } second) && first.Kind != second.Kind)
        {
            yield return new("departure", "must have an offset if arrival has one, and otherwise none");
        }
        else if (Parse(Departure) <= Parse(Arrival))
        {
            yield return new("departure", "must be after arrival");
        }

        if (Energy is null == ArrivalEnergy is null)
        {
            yield return new("energy", "must be given, or else arrival_energy, but not both");
        }
    }

    /// <summary>A time with an offset comes back in UTC, and any other has no kind.</summary>
    internal static DateTime? Parse(string text) =>
        DateTime.TryParseExact(
            text,
            Formats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AdjustToUniversal,
            out var time
        )
            ? time
            : null;

    /// <summary>In MWh, with the fleet's defaults.</summary>
    internal (double Capacity, double Arrival, double Departure) LevelsIn(EvFleet fleet)
    {
        var capacity = Capacity ?? fleet.Capacity;
        var departure = DepartureEnergy ?? Math.Min(capacity, fleet.DepartureEnergy ?? capacity);
        return (capacity, ArrivalEnergy ?? departure - Energy.GetValueOrDefault(), departure);
    }
}
