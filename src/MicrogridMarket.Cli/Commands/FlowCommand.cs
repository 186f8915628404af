using System.CommandLine;
using System.Text.Json.Nodes;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files.Networks;
using MicrogridMarket.Networks;
using MicrogridMarket.Scenarios;
using static MicrogridMarket.Files.JsonOutput;

namespace MicrogridMarket.Cli.Commands;

internal static class FlowCommand
{
    public static Command Create(Streams streams)
    {
        var path = new Argument<string>("FILE")
        {
            Description =
                $"A MATPOWER case, pandapower's JSON, or one of {string.Join(" and ", NetworkPresets.Names)}.",
        };
        var json = ScenarioOptions.JsonOption();
        var command = new Command("flow", "Runs the AC power flow of a network as it stands.") { path, json };
        command.SetAction(parsed =>
        {
            var name = parsed.GetRequiredValue(path);
            var network = (File.Exists(name) ? null : NetworkPresets.Find(name))
                ?? NetworkFile.Read(name, streams.Warn);
            var flow = Solve(network, name);
            FlowDiagnosis.BrokenLimits(flow).ToList().ForEach(streams.Warn);
            streams.Show(parsed.GetValue(json), () => ToJson(flow), () => Print(streams, flow));
        });
        return command;
    }

    private static PowerFlow Solve(Network network, string name)
    {
        try
        {
            return PowerFlow.Of(network) ?? throw new InputException(FlowDiagnosis.WhyNoSolution(network));
        }
        catch (InputException error)
        {
            throw new InputException($"{name}: {error.Message}");
        }
    }

    private static JsonObject ToJson(PowerFlow flow) =>
        new()
        {
            ["losses"] = Number(flow.Losses),
            ["grid_import"] = Number(flow.GridImport),
            ["buses"] = List(flow.Network.Buses.Zip(flow.Voltages, (bus, voltage) => new JsonObject
                    {
                        ["name"] = bus.Name,
                        ["voltage"] = Number(voltage.Magnitude),
                        ["angle"] = Number(double.RadiansToDegrees(voltage.Phase)),
                    })),
            ["lines"] = List(
                flow.Flows.Select(line => new JsonObject
                {
                    ["name"] = flow.Network.NameOf(line.Branch),
                    ["flow"] = Number(line.AtFrom.Real),
                    ["reactive_flow"] = Number(line.AtFrom.Imaginary),
                    ["loading"] = Number(line.Loading),
                    ["losses"] = Number(line.Losses),
                })
            ),
        };

    private static void Print(Streams streams, PowerFlow flow)
    {
        var buses = new TextTable(1, "Bus", "Voltage (per unit)", "Angle (degrees)");
        foreach (var (bus, voltage) in flow.Network.Buses.Zip(flow.Voltages))
        {
            buses.Add(
                bus.Name,
                TextTable.Number(voltage.Magnitude, 4),
                TextTable.Number(double.RadiansToDegrees(voltage.Phase))
            );
        }

        var lines = new TextTable(1, "Line", "MW", "Mvar", "Loading (%)", "Losses (MW)");
        foreach (var line in flow.Flows)
        {
            lines.Add(
                flow.Network.NameOf(line.Branch),
                TextTable.Number(line.AtFrom.Real, 4),
                TextTable.Number(line.AtFrom.Imaginary, 4),
                TextTable.Number(100 * line.Loading, 1),
                TextTable.Number(line.Losses, 5)
            );
        }

        buses.Print(streams);
        streams.Out.WriteLine();
        lines.Print(streams);
        streams.Out.WriteLine();
        var (lowest, at) = flow.Voltages.Zip(flow.Network.Buses).MinBy(each => each.First.Magnitude);
        streams.Say(
            $"The grid gives {TextTable.Number(flow.GridImport, 4)} MW, ",
            $"and {TextTable.Number(flow.Losses, 5)} MW are lost. ",
            $"The lowest voltage is {TextTable.Number(lowest.Magnitude, 4)} per unit, at bus {at.Name}."
        );
    }
}
