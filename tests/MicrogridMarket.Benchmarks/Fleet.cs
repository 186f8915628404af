using MicrogridMarket.Assets;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Benchmarks;

/// <summary>The speed workload: 100 microgrids with seven assets each, over a day.</summary>
internal static class Fleet
{
    public static string Path { get; } =
        System.IO.Path.Combine(BuiltTool.Root, "tests", "MicrogridMarket.Tests", "Fixtures", "fleet-100.json");

    public static Scenario Hundred { get; } = ScenarioReader.Load(Path).Scenario;

    /// <summary>
    /// A fleet like it of any size, on a feeder to match. No two microgrids have the same load, costs or battery.
    /// </summary>
    public static Scenario Distinct(int count)
    {
        var random = new Random(1);
        var size = count / 100.0;
        var grid = Hundred.Grid!;
        double Near(double value) => value * (0.85 + (0.3 * random.NextDouble()));
        Asset Varied(Asset asset) =>
            asset switch
            {
                Load load => load with
                {
                    Power = load.Power with { Forecast = Series.Of(load.Power.Forecast.Values.Select(Near)) },
                },
                Generator unit => unit with { Cost = unit.Cost with { Linear = Near(unit.Cost.Linear) } },
                Battery battery => battery with { Capacity = Near(battery.Capacity) },
                _ => asset,
            };
        return Hundred with
        {
            Grid = grid with { ImportLimit = size * grid.ImportLimit![0], ExportLimit = size * grid.ExportLimit![0] },
            Market = Hundred.Market with { ReserveRequirement = size * Hundred.Market.ReserveRequirement[0] },
            Microgrids =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(k =>
                        Hundred.Microgrids[k % 100] with
                        {
                            Name = $"m{k}",
                            Assets = [.. Hundred.Microgrids[k % 100].Assets.Select(Varied)],
                        }
                    ),
            ],
        };
    }
}
