using System.Diagnostics;
using OpenTelemetry;

namespace MicrogridMarket.Cluster.Telemetry;

/// <summary>
/// Orleans starts a new trace for each grain call that is made outside any span. This drops those traces.
/// </summary>
internal sealed class UntracedCallFilter : BaseProcessor<Activity>
{
    public override void OnStart(Activity data)
    {
        if (data.Source.Name == Instrumentation.GrainCallSource && data.ParentSpanId == default)
        {
            data.IsAllDataRequested = false;
            data.ActivityTraceFlags &= ~ActivityTraceFlags.Recorded;
        }
    }
}
