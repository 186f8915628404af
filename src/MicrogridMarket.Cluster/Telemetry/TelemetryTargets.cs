using MicrogridMarket.Files;

namespace MicrogridMarket.Cluster.Telemetry;

internal enum TelemetryTarget
{
    None,
    Console,
    Otlp,
}

/// <summary>
/// Reads where a signal goes from OpenTelemetry's standard variables. The .NET SDK leaves that to its user.
/// </summary>
internal static class TelemetryTargets
{
    /// <param name="signal"><c>METRICS</c>, <c>TRACES</c> or <c>LOGS</c>.</param>
    /// <param name="chosen">The user's <c>--telemetry</c>, which overrides the variables.</param>
    /// <param name="variable">Gives a variable's value.</param>
    /// <param name="warn">Is told of an exporter that is unknown here.</param>
    public static TelemetryTarget[] Of(
        string signal,
        TelemetryTarget? chosen,
        Func<string, string?> variable,
        Action<string> warn
    )
    {
        if (chosen is { } target)
        {
            return target == TelemetryTarget.None ? [] : [target];
        }

        var key = $"OTEL_{signal}_EXPORTER";
        var names = (variable(key) ?? "").Split(
            ',',
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
        );
        if (names.Length == 0)
        {
            var endpoints = variable("OTEL_EXPORTER_OTLP_ENDPOINT") + variable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT");
            return endpoints.Length > 0 ? [TelemetryTarget.Otlp] : [];
        }

        foreach (var name in names.Except(Enum.GetNames<TelemetryTarget>(), StringComparer.OrdinalIgnoreCase))
        {
            warn($"{key} = {UserText.Quoted(name)} is ignored: it must be otlp, console or none.");
        }

        TelemetryTarget[] exporters = [TelemetryTarget.Console, TelemetryTarget.Otlp];
        return Array.FindAll(exporters, each => names.Contains(each.ToString(), StringComparer.OrdinalIgnoreCase));
    }
}
