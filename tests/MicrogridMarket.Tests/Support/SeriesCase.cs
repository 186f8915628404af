using System.Globalization;
using MicrogridMarket.Files.Scenarios;

namespace MicrogridMarket.Tests.Support;

/// <summary>A file of values, as a scenario of some hours reads it.</summary>
internal static class SeriesCase
{
    /// <summary>
    /// A row for each of some hours. The format may use the time as {0}, the hour from 0 as {1}, and from 1 as {2}.
    /// </summary>
    public static string Rows(string format, int hours = 24, string first = "2025-07-01")
    {
        var start = DateTime.Parse(first, CultureInfo.InvariantCulture);
        return string.Concat(
            Enumerable
                .Range(0, hours)
                .Select(k =>
                    string.Format(CultureInfo.InvariantCulture, format + "\n", start.AddHours(k), k % 24, (k % 24) + 1)
                )
        );
    }

    /// <summary>
    /// The first two hours of 1 July 2025 in UTC, unless the overrides say otherwise, and all warnings.
    /// </summary>
    public static (IReadOnlyList<double> Values, string Warnings) Read(
        string text,
        string keys,
        params string[] overrides
    )
    {
        using var scratch = new Scratch();
        scratch.Write("p.csv", text);
        var scenario = $$"""
            version: 1
            time: { {{Given.Start}}, periods: 2, zone: UTC }
            grid: {day_ahead_price: {file: p.csv, {{keys}} } }
            market: {price_floor: -1e6, price_cap: 1e6}
            microgrids: [{name: m, assets: [{type: load, name: d, power: 1}]}]
            """;
        var loaded = ScenarioReader.Load(scratch.Write("scenario.yaml", scenario), overrides);
        return (loaded.Scenario.Grid.DayAheadPrice.Forecast.Values, string.Join('\n', loaded.Warnings));
    }
}
