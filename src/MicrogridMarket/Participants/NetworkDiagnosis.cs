using System.Numerics;
using MicrogridMarket.Networks;
using MicrogridMarket.Scenarios;
using static System.FormattableString;

namespace MicrogridMarket.Participants;

/// <summary>Tests a scenario's network as a whole, and its microgrids' places in it, once all keys are sound.</summary>
internal static class NetworkDiagnosis
{
    // The microgrids may carry much of a network's load. But one that cannot carry this share is in the wrong unit.
    private const double LeastShareOfLoad = 0.02;

    // No line of a working network has this many radians across it.
    private const double WidestAngle = Math.PI / 2;

    // An asset that alone would move its bus's voltage by this many per unit is too large for its network.
    private const double SuspectVoltageChange = 1;

    // A network's own loads lower some voltage by more than this many per unit, unless a unit is wrong.
    private const double SuspectVoltageDrop = 2e-4;

    public static IEnumerable<KeyProblem> ProblemsOf(Scenario scenario)
    {
        var buses = scenario.Network?.Equations.Network.Buses.Select(bus => bus.Name).ToList();
        var problems = scenario.Microgrids.SelectMany((microgrid, i) => OfPlace(microgrid, i, buses)).ToList();
        if (scenario.Network is not { } keys)
        {
            return problems;
        }

        try
        {
            problems.AddRange(OfOwnLoad(keys, hasGrid: scenario.Grid is not null));
            return problems.TrueForAll(problem => problem.IsWarning) ? [.. problems, .. OfSizes(scenario)] : problems;
        }
        catch (InputException error)
        {
            return [.. problems, new("network", error.Message)];
        }
    }

    private static IEnumerable<KeyProblem> OfPlace(Participant microgrid, int index, List<string>? buses)
    {
        var key = Invariant($"microgrids.{index}.bus");
        if (buses is null && (microgrid.Bus is not null || microgrid.PowerFactor is not null))
        {
            yield return new("microgrids", "bus and power_factor have no effect without a network")
            {
                IsWarning = true,
            };
        }
        else if (buses is not null && !buses.Contains(microgrid.Bus!))
        {
            var known = $"its {buses.Count} buses run from {buses[0]} to {buses[^1]}";
            yield return new(
                key,
                microgrid.Bus is null
                    ? $"is required with a network; {known}"
                    : $"the network has no such bus in service; {known}"
            );
        }
    }

    /// <summary>The network with its own loads at their highest forecast, all supplied from the slack bus.</summary>
    private static IEnumerable<KeyProblem> OfOwnLoad(NetworkSettings keys, bool hasGrid)
    {
        var scale = keys.LoadScale.Forecast.Values.Max();
        var network = keys.Equations.Network;
        PowerFlow.RefuseUnsupported(network);
        if (!keys.Equations.IsAc)
        {
            return OfDcFlow(keys.Equations, scale, hasGrid);
        }

        var loaded = network.WithLoadsTimes(scale);
        if (PowerFlow.Of(loaded) is not { } flow)
        {
            return PowerFlow.Of(loaded.WithLoadsTimes(LeastShareOfLoad)) is null || FlowDiagnosis.IsInOhms(loaded)
                ? [new("network", FlowDiagnosis.WhyNoSolution(loaded))]
                : [Warning("the slack bus alone cannot supply its own loads, since that power flow does not converge")];
        }

        var unloaded = PowerFlow.Of(network.WithLoadsTimes(0));
        var drop = unloaded?.Voltages.Zip(flow.Voltages, (without, with) => (without - with).Magnitude).Max();
        var hasLoadedLines = loaded.Buses.Where((_, bus) => bus != network.Slack).Any(bus => bus.Load != 0);
        return
        [
            .. FlowDiagnosis.BrokenLimits(flow).Where(_ => hasGrid).Select(AtOwnLoad),
            .. hasLoadedLines && drop < SuspectVoltageDrop * scale
                ? [Warning("its own loads hardly move any voltage; check the units of its loads and its impedances")]
                : Array.Empty<KeyProblem>(),
        ];
    }

    private static IEnumerable<KeyProblem> OfDcFlow(FlowEquations equations, double scale, bool hasGrid)
    {
        var network = equations.Network;
        var flow = Linearisation.Around(equations, Array.ConvertAll(equations.Loads, load => -scale * load)).Point;
        var angles = network.Branches.Select(
            (line, k) => Math.Abs(flow.AtFrom[k].Real * line.Impedance.Imaginary) / network.BaseMva
        );
        if (angles.DefaultIfEmpty().Max() * LeastShareOfLoad > WidestAngle)
        {
            yield return new(
                "network",
                "its own loads would turn a line's ends far out of step; check that loads are MW, and the "
                    + "unit of its reactances"
            );
        }

        var overloaded = Enumerable.Range(0, network.Branches.Length).Where(line => flow.Loading(line) > 1).ToList();
        if (hasGrid && overloaded.Count > 0)
        {
            var worst = overloaded.MaxBy(flow.Loading);
            yield return AtOwnLoad(
                FlowDiagnosis.Overloads(overloaded.Count, equations.LineNames[worst], flow.Loading(worst))
            );
        }
    }

    private static IEnumerable<KeyProblem> OfSizes(Scenario scenario)
    {
        var equations = scenario.Network!.Equations;
        var unloaded = Linearisation.Around(equations, new Complex[equations.Loads.Length]);
        double SizeOf(Participant microgrid) =>
            Math.Min(microgrid.Assets.Max(asset => asset.Size), microgrid.ConnectionLimit ?? double.MaxValue);
        foreach (var atBus in scenario.Microgrids.Index().Where(_ => equations.IsAc).GroupBy(each => each.Item.Bus))
        {
            var (index, largest) = atBus.MaxBy(each => SizeOf(each.Item));
            var bus = largest.ConnectionIn(scenario)!.Value.Bus;
            var change = new Complex[equations.Loads.Length];
            change[bus] = SizeOf(largest);
            unloaded.FindChange(change, change);
            if (change[bus].Magnitude > SuspectVoltageChange)
            {
                var rule =
                    $"the network cannot carry anything like {SizeOf(largest).Show()} MW here; are the assets "
                    + "in kW, or the impedances in the wrong unit?";
                yield return new(Invariant($"microgrids.{index}.bus"), rule) { IsWarning = true };
            }
        }
    }

    private static KeyProblem AtOwnLoad(string sentence) =>
        Warning($"it breaks its limits at its own load, which is shed unless the microgrids relieve them. {sentence}");

    private static KeyProblem Warning(string rule) => new("network", rule) { IsWarning = true };
}
