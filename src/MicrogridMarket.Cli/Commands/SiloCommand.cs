using System.CommandLine;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Cluster;

namespace MicrogridMarket.Cli.Commands;

internal static class SiloCommand
{
    public static Command Create(Streams streams)
    {
        var config = ConfigOption();
        var telemetry = ClusterOptions.TelemetryOption();
        var command = new Command("silo", "Runs a node of a cluster until Ctrl+C or SIGTERM, which drain it.")
        {
            config,
            telemetry,
        };
        command.SetAction(
            (parsed, cancellation) =>
                ClusterNode.Run(
                    parsed.GetRequiredValue(config),
                    Catalog.Default,
                    parsed.GetValue(telemetry),
                    silo =>
                    {
                        streams.Error.WriteLine(
                            $"The silo {silo.Name} serves with "
                                + $"{TextTable.Count(silo.Cores, "core")}{(silo.UsesTls ? " and mutual TLS" : "")}."
                        );
                        streams.Out.WriteLine("ready");
                    },
                    streams.Warn,
                    cancellation
                )
        );
        return command;
    }

    public static Option<string> ConfigOption() =>
        new("--config", "--cluster")
        {
            Description = "The cluster file.",
            HelpName = "FILE",
            Required = true,
        };
}
