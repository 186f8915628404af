using System.CommandLine;
using MicrogridMarket.Cluster;
using MicrogridMarket.Cluster.Telemetry;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Cli.Commands;

/// <summary>Where a command's work is done, and where its telemetry goes.</summary>
internal sealed class ClusterOptions
{
    private readonly Option<string> file = new("--cluster")
    {
        Description = "A cluster file, whose silos do the work in place of this machine.",
        HelpName = "FILE",
    };
    private readonly Option<TelemetryTarget?> telemetry = TelemetryOption();

    public ClusterOptions(Command command)
    {
        command.Add(file);
        command.Add(telemetry);
    }

    public static Option<TelemetryTarget?> TelemetryOption() =>
        ScenarioOptions.Choice<TelemetryTarget>(
            "--telemetry",
            "Exports metrics, traces and logs. The default is none, unless OTEL_* variables ask for it."
        );

    public bool IsRemote(ParseResult parsed) => parsed.GetValue(file) is not null;

    /// <summary>Starts to connect, or to start a silo, while the command goes on.</summary>
    public Session Start(ParseResult parsed, Action<string> warn, CancellationToken cancellation)
    {
        var exporters = new Exporters("mgmarket", parsed.GetValue(telemetry), warn);
        Task<IStudyExecutor> Connect() =>
            GrainExecutor.Connect(parsed.GetValue(file), Catalog.Default, exporters.ExportsTraces, cancellation);
        return new Session(exporters, Task.Run(Connect, cancellation), IsRemote(parsed));
    }

    /// <summary>A silo inside the process simply ends with it, which is quicker than stopping it.</summary>
    internal sealed record Session(Exporters Exporters, Task<IStudyExecutor> Executor, bool IsRemote) : IAsyncDisposable
    {
        public async ValueTask DisposeAsync()
        {
            if (IsRemote && Executor.IsCompletedSuccessfully)
            {
                await (await Executor).DisposeAsync();
            }

            Exporters.Dispose();
        }
    }
}
