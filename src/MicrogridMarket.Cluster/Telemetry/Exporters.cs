using MicrogridMarket.Files.Results;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace MicrogridMarket.Cluster.Telemetry;

internal enum TelemetryTarget
{
    None,
    Console,
    Otlp,
}

/// <summary>
/// Sends the <see cref="Instrumentation"/> where the user asks, until it is disposed. If nothing is asked for,
/// OpenTelemetry is not even loaded.
/// </summary>
internal sealed class Exporters : IDisposable
{
    private readonly string service;
    private readonly TelemetryTarget? target;
    private readonly List<IDisposable> providers = [];

    /// <param name="service">Its name, unless <c>OTEL_SERVICE_NAME</c> gives one.</param>
    /// <param name="target">Null leaves it to the <c>OTEL_*</c> variables.</param>
    /// <param name="isScraped">Whether metrics are also kept for Prometheus.</param>
    public Exporters(string service, TelemetryTarget? target, bool isScraped = false)
    {
        this.service = service;
        this.target = target;
        if (isScraped || TargetOf("METRICS") != TelemetryTarget.None)
        {
            StartMetrics(isScraped);
        }

        if (TargetOf("TRACES") != TelemetryTarget.None)
        {
            StartTraces();
        }

        if (TargetOf("LOGS") != TelemetryTarget.None)
        {
            StartLogs();
        }
    }

    public MeterProvider? Metrics => providers.OfType<MeterProvider>().FirstOrDefault();

    /// <summary>Exports the tool's own messages, and the warnings of Orleans.</summary>
    public void AddLogs(ILoggingBuilder logging)
    {
        if (TargetOf("LOGS") is var chosen and not TelemetryTarget.None)
        {
            logging
                .SetMinimumLevel(LogLevel.Warning)
                .AddFilter(Instrumentation.Name, LogLevel.Information)
                .AddOpenTelemetry(options =>
                {
                    options.IncludeFormattedMessage = true;
                    _ =
                        chosen == TelemetryTarget.Console
                            ? options.SetResourceBuilder(Resource()).AddConsoleExporter()
                            : options.SetResourceBuilder(Resource()).AddOtlpExporter();
                });
        }
    }

    public void Dispose() => Parallel.ForEach(providers, provider => provider.Dispose());

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private TelemetryTarget TargetOf(string signal) =>
        target
        ?? Variable($"OTEL_{signal}_EXPORTER") switch
        {
            "console" => TelemetryTarget.Console,
            "otlp" => TelemetryTarget.Otlp,
            null
                when (Variable("OTEL_EXPORTER_OTLP_ENDPOINT") ?? Variable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"))
                    is not null => TelemetryTarget.Otlp,
            _ => TelemetryTarget.None,
        };

    private ResourceBuilder Resource() =>
        ResourceBuilder
            .CreateEmpty()
            .AddService(service, serviceVersion: Summary.ProductVersion)
            .AddTelemetrySdk()
            .AddEnvironmentVariableDetector();

    private void StartMetrics(bool isScraped)
    {
        var metrics = Sdk.CreateMeterProviderBuilder().SetResourceBuilder(Resource()).AddMeter(Instrumentation.Name);
        metrics = isScraped ? metrics.AddPrometheusExporter() : metrics;
        providers.Add(
            (
                TargetOf("METRICS") switch
                {
                    TelemetryTarget.Console => metrics.AddConsoleExporter(),
                    TelemetryTarget.Otlp => metrics.AddOtlpExporter(),
                    _ => metrics,
                }
            ).Build()
        );
    }

    private void StartTraces()
    {
        var traces = Sdk.CreateTracerProviderBuilder()
            .SetResourceBuilder(Resource())
            .AddSource(Instrumentation.Name, Instrumentation.GrainCallSource)
            .AddProcessor(new UntracedCallFilter());
        providers.Add(
            (
                TargetOf("TRACES") == TelemetryTarget.Console ? traces.AddConsoleExporter() : traces.AddOtlpExporter()
            ).Build()
        );
    }

    private void StartLogs()
    {
        var factory = LoggerFactory.Create(AddLogs);
        Instrumentation.Logger = factory.CreateLogger(Instrumentation.Name);
        providers.Add(factory);
    }
}
