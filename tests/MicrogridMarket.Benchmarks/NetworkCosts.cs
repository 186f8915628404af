using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Networks;
using MicrogridMarket.Participants;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Benchmarks;

/// <summary>What a network adds to a run of 30 of the fleet's microgrids, on one core and without grains.</summary>
internal static class NetworkCosts
{
    private const int Microgrids = 30;
    private const int Runs = 256;
    private const int Repeats = 7;

    // The fleet is too large for the 33-bus feeder, so that feeder is given this many times its conductors.
    private const double Strength = 8;

    // With these limits, in MVA on line 6-26 and in per unit, a third of the periods or more are congested.
    private const double TightRating = 1.7;
    private const double TightVoltage = 0.977;

    public static void Measure(BuiltTool tool)
    {
        foreach (var version in (int[])[1, 2])
        {
            var plain = (Fleet.Distinct(Microgrids) with { Version = version }).Expanded();
            plain = plain with { Grid = plain.Grid! with { ImportLimit = null, ExportLimit = null } };
            (string Name, Scenario Scenario)[] cases =
            [
                ("no network", plain),
                ("33 buses, no limit binds", OnFeeder(plain, sections: 1, isTight: false)),
                ("33 buses, limits bind", OnFeeder(plain, sections: 1, isTight: true)),
                ("330 buses, no limit binds", OnFeeder(plain, sections: 10, isTight: false)),
                ("330 buses, limits bind", OnFeeder(plain, sections: 10, isTight: true)),
            ];
            var studies = Array.ConvertAll(cases, each => new TimedStudy(each.Scenario, Runs));

            // The cases take turns, so that a noisy machine slows them alike.
            for (var repeat = 0; repeat < Repeats; repeat++)
            {
                Array.ForEach(studies, study => study.Time());
            }

            foreach (var ((name, scenario), study) in cases.Zip(studies))
            {
                var path = Path.Combine(tool.Scratch, "network.json");
                File.WriteAllText(path, ScenarioWriter.ToJson(scenario, Catalog.Default));
                var whole =
                    version == 1
                        ? $"; 1,000 runs by the tool: {BuiltTool.Time(1, ["run", path, "--runs", "1000", .. tool.Out])}"
                        : "";
                Console.WriteLine(
                    $"Version {version}, {name}: {study.Milliseconds:F2} ms a run "
                        + $"({study.Milliseconds / studies[0].Milliseconds:F2} x), "
                        + $"congested in {study.CongestedShare:P0} of periods, planned in "
                        + $"{study.PlanningSeconds:F1} s{whole}"
                );
            }
        }
    }

    /// <summary>Each line of the feeder is cut into sections, among which the load at its end is spread.</summary>
    private static Scenario OnFeeder(Scenario plain, int sections, bool isTight)
    {
        var whole = NetworkBuilder.WrittenOut(new NetworkSettings(), NetworkPresets.Find("ieee33")!);
        string NameOf(LineSettings line, int cut) =>
            cut == 0 ? line.From
            : cut == sections ? line.To
            : $"{line.To}.{cut}";
        var cuts = whole
            .Lines!.SelectMany(_ => Enumerable.Range(1, sections), (line, cut) => (Line: line, Cut: cut))
            .ToList();
        var buses = cuts.Select(each =>
        {
            var end = whole.Buses!.First(bus => bus.Name == each.Line.To);
            return end with
            {
                Name = NameOf(each.Line, each.Cut),
                Load = end.Load / sections,
                ReactiveLoad = end.ReactiveLoad / sections,
            };
        });
        var lines = cuts.Select(each =>
            each.Line with
            {
                From = NameOf(each.Line, each.Cut - 1),
                To = NameOf(each.Line, each.Cut),
                Resistance = each.Line.Resistance / sections / Strength,
                Reactance = each.Line.Reactance / sections / Strength,
                Rating =
                    each.Line.To != "26" ? 100
                    : isTight ? TightRating
                    : 50,
            }
        );
        return plain with
        {
            Network = whole with
            {
                Buses = [whole.Buses![0], .. buses],
                Lines = [.. lines],
                MinVoltage = isTight ? TightVoltage : 0.8,
                LoadScale = new UncertainSeries
                {
                    Forecast = 1,
                    Error = new NormalError { RelativeSd = 0.03 },
                },
            },
            Microgrids = [.. plain.Microgrids.Select((microgrid, k) => microgrid with { Bus = $"{k + 4}" })],
        };
    }
}
