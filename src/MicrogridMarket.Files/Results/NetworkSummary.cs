using System.Text.Json.Nodes;
using MicrogridMarket.Networks;
using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;
using MicrogridMarket.Statistics;
using static MicrogridMarket.Files.JsonOutput;

namespace MicrogridMarket.Files.Results;

/// <summary>
/// The <c>network</c> key of <c>summary.json</c>. Its figures are those of real time, over the runs that count.
/// </summary>
internal sealed class NetworkSummary(Scenario scenario, StudySample sample)
{
    // A mean of fewer hours or MWh than this is rounding.
    private const double Negligible = 1e-6;

    private readonly FlowEquations equations = scenario.Network!.Equations;

    public double? MinVoltage => sample.Network.Min(run => run.MinVoltage);

    public double? MaxVoltage => sample.Network.Max(run => run.MaxVoltage);

    public double? MaxLoading => sample.Network.Max(run => run.MaxLoading);

    public double MeanOf(Func<NetworkTotals, double> measure) => sample.Network.Average(measure);

    /// <summary>What the user should know of the runs.</summary>
    public IEnumerable<string> Warnings()
    {
        if (MeanOf(run => run.UnsolvedHours) is > Negligible and var unsolved)
        {
            yield return FormattableString.Invariant(
                $"The power flow does not converge in {unsolved:0.######} hours a run, "
            )
                + "whose voltages and flows are left empty. Tighter voltage limits would keep the market "
                + "from such a dispatch.";
        }

        if (MeanOf(run => run.UnservedEnergy) is > Negligible and var shed)
        {
            yield return FormattableString.Invariant(
                $"{shed:0.######} MWh a run of the network's own loads are shed, at the price cap. "
            ) + "Where a limit causes that, a network.violation_price below the cap lets it give way instead.";
        }
    }

    public JsonObject ToJson() =>
        new()
        {
            ["model"] = equations.IsAc ? "ac" : "dc",
            ["slack"] = equations.Network.Buses[equations.Network.Slack].Name,
            ["losses"] = Summary.ToJson(sample.Of(run => run.Network!.Value.Losses)),
            ["min_voltage"] = Number(MinVoltage),
            ["max_voltage"] = Number(MaxVoltage),
            ["max_loading"] = Number(MaxLoading),
            ["violation_hours"] = Number(MeanOf(run => run.ViolationHours)),
            ["unsolved_hours"] = Number(MeanOf(run => run.UnsolvedHours)),
            ["loads"] = new JsonObject
            {
                ["energy"] = Number(MeanOf(run => run.Load)),
                ["payment"] = Summary.ToJson(sample.Of(run => run.Network!.Value.LoadPayment)),
                ["unserved_energy"] = Number(MeanOf(run => run.UnservedEnergy)),
            },
            ["buses"] = List(equations.Network.Buses.Select(BusJson)),
            ["lines"] = List(
                equations
                    .Network.Branches.Zip(equations.LineNames)
                    .Select((line, k) => LineJson(line.First, line.Second, k))
            ),
        };

    private ExactMoments Moments(int element, ProfileMeasure measure) =>
        sample.Sums.Network[NetworkProfile.IndexOf(element, measure)];

    private JsonObject? Spread(int element, ProfileMeasure measure) =>
        Moments(element, measure) is { Count: > 0 } moments
            ? new() { ["mean"] = Number(moments.Mean), ["sd"] = Number(moments.Sd) }
            : null;

    private JsonObject BusJson(Bus bus, int index)
    {
        var hasLimits = equations.IsAc && index != equations.Network.Slack;
        return new()
        {
            ["name"] = bus.Name,
            ["microgrids"] = List(
                scenario.Microgrids.Where(each => each.Bus == bus.Name).Select(each => (JsonNode)each.Name)
            ),
            ["min_voltage"] = Number(hasLimits ? bus.MinVoltage : null),
            ["max_voltage"] = Number(hasLimits ? bus.MaxVoltage : null),
            ["lowest_voltage"] = Spread(index, ProfileMeasure.LowestVoltage),
            ["highest_voltage"] = Spread(index, ProfileMeasure.HighestVoltage),
            ["energy_price"] = Number(Moments(index, ProfileMeasure.Price).Mean),
            ["loss_price"] = Number(Moments(index, ProfileMeasure.LossPrice).Mean),
            ["congestion_price"] = Number(Moments(index, ProfileMeasure.CongestionPrice).Mean),
            ["voltage_price"] = Number(Moments(index, ProfileMeasure.VoltagePrice).Mean),
        };
    }

    private JsonObject LineJson(Branch line, string name, int index) =>
        new()
        {
            ["name"] = name,
            ["from"] = equations.Network.Buses[line.From].Name,
            ["to"] = equations.Network.Buses[line.To].Name,
            ["rating"] = Number(line.Rating),
            ["highest_loading"] = line.Rating is null ? null : Spread(index, ProfileMeasure.HighestLoading),
            ["binding_share"] = Number(Moments(index, ProfileMeasure.BindingShare).Mean),
        };
}
