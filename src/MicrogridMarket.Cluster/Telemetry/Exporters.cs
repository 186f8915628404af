using MicrogridMarket.Files.Results;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace MicrogridMarket.Cluster.Telemetry;

/// <summary>
/// Sends the <see cref="Instrumentation"/> where the user asks, until it is disposed. If nothing is asked for,
/// OpenTelemetry is not even loaded.
/// </summary>
internal sealed class Exporters : IDisposable
{
    private readonly string service;
    private readonly List<IDisposable> signals = [];
    private ILoggerFactory? loggers;

    /// <param name="service">Its name, unless <c>OTEL_SERVICE_NAME</c> gives one.</param>
    /// <param name="target">Null leaves it to the <c>OTEL_*</c> variables.</param>
    /// <param name="warn">Is told of a variable that cannot be followed.</param>
    /// <param name="isScraped">Whether metrics are also kept for Prometheus.</param>
    public Exporters(string service, TelemetryTarget? target, Action<string> warn, bool isScraped = false)
    {
        this.service = service;
        TelemetryTarget[] TargetsOf(string signal) =>
            TelemetryTargets.Of(signal, target, Environment.GetEnvironmentVariable, warn);
        if (TargetsOf("METRICS") is var metrics && (isScraped || metrics.Length > 0))
        {
            StartMetrics(metrics, isScraped);
        }

        if (TargetsOf("TRACES") is [_, ..] traces)
        {
            ExportsTraces = true;
            StartTraces(traces);
        }

        if (TargetsOf("LOGS") is [_, ..] logs)
        {
            StartLogs(logs);
        }
    }

    public bool ExportsTraces { get; }

    public MeterProvider? Metrics => signals.OfType<OpenTelemetrySdk>().FirstOrDefault()?.MeterProvider;

    /// <summary>Has a silo's warnings from Orleans exported with the tool's own messages.</summary>
    public void AddLogs(IServiceCollection services)
    {
        if (loggers is not null)
        {
            services.AddSingleton(loggers);
        }
    }

    public void Dispose() => Parallel.ForEach(signals, signal => signal.Dispose());

    /// <summary>
    /// Only <c>UseOtlpExporter</c> reads a signal's own endpoint, protocol and headers, and it exports all the signals
    /// of its SDK. So each signal has an SDK to itself.
    /// </summary>
    private OpenTelemetrySdk Start(TelemetryTarget[] targets, Action<IOpenTelemetryBuilder> addSignal)
    {
        var sdk = OpenTelemetrySdk.Create(builder =>
        {
            builder.ConfigureResource(resource =>
                resource.AddService(service, serviceVersion: Summary.ProductVersion).AddEnvironmentVariableDetector()
            );
            addSignal(builder);
            if (targets.Contains(TelemetryTarget.Otlp))
            {
                builder.UseOtlpExporter();
            }
        });
        signals.Add(sdk);
        return sdk;
    }

    private void StartMetrics(TelemetryTarget[] targets, bool isScraped) =>
        Start(targets, builder => builder.WithMetrics(metrics =>
            {
                metrics.AddMeter(Instrumentation.Name);
                if (isScraped)
                {
                    metrics.AddPrometheusExporter();
                }

                if (targets.Contains(TelemetryTarget.Console))
                {
                    metrics.AddConsoleExporter();
                }
            }));

    private void StartTraces(TelemetryTarget[] targets) => Start(targets, builder => builder.WithTracing(traces =>
            {
                traces
                    .AddSource(Instrumentation.Name, Instrumentation.GrainCallSource)
                    .AddProcessor(new UntracedCallFilter());
                if (targets.Contains(TelemetryTarget.Console))
                {
                    traces.AddConsoleExporter();
                }
            }));

    private void StartLogs(TelemetryTarget[] targets)
    {
        void Export(LoggerProviderBuilder logs)
        {
            if (targets.Contains(TelemetryTarget.Console))
            {
                logs.AddConsoleExporter();
            }
        }

        var sdk = Start(targets, builder =>
        {
            builder.Services.AddLogging(logging =>
                logging.SetMinimumLevel(LogLevel.Warning).AddFilter(Instrumentation.Name, LogLevel.Information)
            );
            builder.WithLogging(Export, options => options.IncludeFormattedMessage = true);
        });
        loggers = sdk.GetLoggerFactory();
        Instrumentation.Logger = loggers.CreateLogger(Instrumentation.Name);
    }
}
