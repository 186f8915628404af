using MicrogridMarket.Files.Results;

namespace MicrogridMarket.Files.Reports;

/// <summary>What the assets of some microgrids did in the first periods of run 0.</summary>
internal sealed class DispatchCharts
{
    private const int MaxAssets = 12;
    private const int MaxStores = 8;

    // An asset that never passes this many MW is left out.
    private const double NegligiblePower = 1e-9;

    private readonly List<string> times;

    // This is by microgrid, then by asset, and then by period.
    private readonly OrderedDictionary<string, OrderedDictionary<string, List<Output>>> dispatch = [];

    public DispatchCharts(Func<string, ResultReader> tables, List<string> microgrids, List<string> times)
    {
        this.times = times;
        microgrids.ForEach(name => dispatch[name] = []);

        using var rows = tables("dispatch.csv");
        var periods = times.ToHashSet();
        var run = rows.IndexOf("run");
        var time = rows.IndexOf("time");
        var microgrid = rows.IndexOf("microgrid");
        var hasHeat = rows.Columns.Contains("heat");
        while (rows.Next() && rows.Number(run) == 0 && periods.Contains(rows.Text(time)))
        {
            if (dispatch.TryGetValue(rows.Text(microgrid), out var assets))
            {
                var asset = rows.Text("asset");
                var heat = hasHeat ? rows.Number("heat") ?? 0 : 0;
                assets.TryAdd(asset, []);
                assets[asset].Add(new Output(rows.Number("power") ?? 0, heat, rows.Number("stored_energy")));
            }
        }
    }

    public IEnumerable<Chart?> All()
    {
        foreach (var name in dispatch.Keys)
        {
            yield return Stacked(
                "dispatch",
                $"Electricity at {name}",
                "Power (MW)",
                ActiveAssets(name, output => output.Power)
            );
            yield return Stacked("heat", $"Heat at {name}", "Heat (MW)", ActiveAssets(name, output => output.Heat));
        }

        yield return new Chart(
            "stored",
            "Stored energy",
            Chart.TimeAxis,
            "At the period's end (MWh)",
            [.. Stores().Take(MaxStores)]
        )
        {
            Times = times,
        };
    }

    private IEnumerable<Trace> Stores()
    {
        foreach (var (microgrid, assets) in dispatch)
        {
            foreach (var (name, outputs) in assets.Where(asset => asset.Value[0].StateOfCharge is not null))
            {
                var points = outputs.Select((output, t) => (t + 1.0, output.StateOfCharge ?? 0));
                yield return Trace.Of($"{microgrid}: {name}", Mark.Line, points);
            }
        }
    }

    /// <summary>The assets that give or take anything. If there are too many, the last entry sums the rest.</summary>
    private List<(string Name, List<double> Values)> ActiveAssets(string microgrid, Converter<Output, double> quantity)
    {
        var active = dispatch[microgrid]
            .Select(asset => (Name: asset.Key, Values: asset.Value.ConvertAll(quantity)))
            .Where(asset => asset.Values.Exists(value => Math.Abs(value) > NegligiblePower))
            .ToList();
        if (active.Count <= MaxAssets)
        {
            return active;
        }

        var others = active[(MaxAssets - 1)..];
        return
        [
            .. active[..(MaxAssets - 1)],
            ("all others", [.. times.Select((_, t) => others.Sum(asset => asset.Values[t]))]),
        ];
    }

    private Chart? Stacked(string kind, string title, string unit, List<(string Name, List<double> Values)> assets)
    {
        if (assets.Count == 0)
        {
            return null;
        }

        var above = new double[times.Count];
        var below = new double[times.Count];
        var edges = Chart.Edges(times.Count);
        var traces = new List<Trace>();
        foreach (var (name, values) in assets)
        {
            var from = new double[values.Count];
            var to = new double[values.Count];
            foreach (var (t, value) in values.Index())
            {
                var side = value > 0 ? above : below;
                from[t] = side[t];
                side[t] += value;
                to[t] = side[t];
            }

            traces.Add(new Trace(name, Mark.Area, edges, Chart.Held(from), Chart.Held(to)));
        }

        traces.Add(
            new Trace("their sum", Mark.Reference, edges, Chart.Held(above.Zip(below, (given, taken) => given + taken)))
        );
        return new Chart(kind, title, Chart.TimeAxis, unit, traces) { Times = times };
    }

    /// <summary>One asset in one period, in MW and MWh.</summary>
    private readonly record struct Output(double Power, double Heat, double? StateOfCharge);
}
