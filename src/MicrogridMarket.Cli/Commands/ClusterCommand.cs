using System.CommandLine;
using System.Text.Json.Nodes;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Remote;
using MicrogridMarket.Files;
using static MicrogridMarket.Cli.Terminal.TextTable;

namespace MicrogridMarket.Cli.Commands;

internal static class ClusterCommand
{
    public static Command Create(Streams streams)
    {
        var config = SiloCommand.ConfigOption();
        var json = ScenarioOptions.JsonOption();
        var status = new Command("status", "Lists a cluster's silos and their work.") { config, json };
        status.SetAction(
            async (parsed, _) =>
            {
                var file = ClusterFile.Read(parsed.GetRequiredValue(config));
                await using var registry = await SiloRegistry.Open(file);
                var silos = await registry.ListSilos();
                streams.Show(
                    parsed.GetValue(json),
                    () =>
                        new JsonObject
                        {
                            ["cluster_id"] = file.ClusterId,
                            ["silos"] = JsonOutput.List(silos.Select(ToJson)),
                        },
                    () =>
                    {
                        streams.Say(
                            $"The cluster {file.ClusterId} has {SummaryView.Count(silos.Length, "silo")} and {SummaryView.Count(silos.Sum(silo => silo.Cores), "core")}."
                        );
                        var table = new TextTable(
                            3,
                            "Silo",
                            "Version",
                            "State",
                            "Cores",
                            "Studies",
                            "Lanes",
                            "Grains",
                            "Memory (MB)"
                        );
                        Array.ForEach(silos, silo =>
                            table.Add(
                                silo.Name,
                                silo.Version,
                                State(silo),
                                Number(silo.Cores, 0),
                                Number(silo.Studies, 0),
                                Number(silo.Lanes, 0),
                                Number(silo.Grains, 0),
                                Number(silo.MemoryBytes / 1e6, 0)
                            )
                        );
                        table.Print(streams);
                    }
                );
            }
        );
        return new Command("cluster", "Looks at a cluster.") { status };
    }

    private static string State(SiloInfo silo) =>
        silo.IsDraining ? "draining"
        : silo.Lanes > 0 ? "working"
        : "idle";

    private static JsonObject ToJson(SiloInfo silo) =>
        new()
        {
            ["name"] = silo.Name,
            ["address"] = silo.Address,
            ["version"] = silo.Version,
            ["state"] = State(silo),
            ["tls"] = silo.UsesTls,
            ["cores"] = silo.Cores,
            ["studies"] = silo.Studies,
            ["lanes"] = silo.Lanes,
            ["grains"] = silo.Grains,
            ["memory_bytes"] = silo.MemoryBytes,
        };
}
