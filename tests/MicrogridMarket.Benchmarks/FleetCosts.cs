using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;

namespace MicrogridMarket.Benchmarks;

/// <summary>
/// What a run costs with a fleet of 1,000 vehicles, against one battery, on one core and without grains.
/// </summary>
internal static class FleetCosts
{
    private const int Runs = 256;
    private const int Repeats = 15;

    private const string Vans =
        "type: ev_fleet, vehicles: 1000, capacity: 0.06, max_charge: 0.011, departure_energy: 0.055, "
        + "charge_efficiency: 0.93";

    private const string UncertainStays =
        "arrival: {time: '18:00', sd_hours: 1.5}, departure: {time: '7:00', sd_hours: 1}, arrival_energy: "
        + "{mean: 0.025, sd: 0.008}";

    public static void Measure()
    {
        (string Name, string Asset)[] cases =
        [
            ("one battery", "type: battery, capacity: 60, max_charge: 11, max_discharge: 11, charge_efficiency: 0.93"),
            ("like vehicles", $"{Vans}, arrival: '18:00', departure: '7:00', arrival_energy: 0.025"),
            ("uncertain vehicles", $"{Vans}, {UncertainStays}"),
            ("uncertain vehicles that also discharge", $"{Vans}, {UncertainStays}, max_discharge: 0.011"),
        ];
        var studies = Array.ConvertAll(cases, each => new TimedStudy(ScenarioWith(each.Asset), Runs));

        // The cases take turns, so that a noisy machine slows them alike.
        for (var repeat = 0; repeat < Repeats; repeat++)
        {
            Array.ForEach(studies, study => study.Time());
        }

        foreach (var ((name, _), study) in cases.Zip(studies))
        {
            Console.WriteLine(
                $"{name}: {study.Milliseconds:F3} ms a run ({study.Milliseconds / studies[0].Milliseconds:F1} x)"
            );
        }
    }

    private static Scenario ScenarioWith(string asset) =>
        ScenarioReader
            .Parse(
                $$"""
                version: 2
                time: {start: 2026-03-09T00:00:00Z, days: 7}
                grid:
                  day_ahead_price: &prices [54, 48, 44, 42, 46, 58, 82, 102, 96, 80, 68, 60, 55, 52, 54, 64, 88, 122,
                      140, 132, 104, 84, 72, 62]
                  real_time_price: {forecast: *prices, error: {distribution: normal, sd: 10} }
                microgrids: [{name: depot, assets: [{name: store, {{asset}} }]}]
                """,
                "depot.yaml"
            )
            .Scenario;
}
