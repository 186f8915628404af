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
    private const double BytesPerMegabyte = 1e6;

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
                    () => Print(streams, file.ClusterId, silos)
                );
            }
        );
        return new Command("cluster", "Looks at a cluster.") { status };
    }

    private static void Print(Streams streams, string cluster, SiloInfo[] silos)
    {
        var cores = silos.Sum(silo => silo.Cores);
        streams.Say($"The cluster {cluster} has {Count(silos.Length, "silo")} and {Count(cores, "core")}.");
        var table = new TextTable(3, "Silo", "Version", "State", "Cores", "Studies", "Lanes", "Grains", "Memory (MB)");
        foreach (var silo in silos)
        {
            double[] figures = [silo.Cores, silo.Studies, silo.Lanes, silo.Grains, silo.MemoryBytes / BytesPerMegabyte];
            table.Add([silo.Name, silo.Version, State(silo), .. figures.Select(figure => Number(figure, decimals: 0))]);
        }

        table.Print(streams);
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
