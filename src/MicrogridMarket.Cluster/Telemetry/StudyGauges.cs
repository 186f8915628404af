using System.Diagnostics;
using System.Diagnostics.Metrics;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Cluster.Telemetry;

/// <summary>
/// How the latest few studies stand. Their client shows this, and so does each of its silos, where it outlasts the
/// client.
/// </summary>
internal static class StudyGauges
{
    // Each study is a label, so their number is bounded.
    private const int MaxStudies = 4;

    private static readonly Lock Gate = new();
    private static readonly Meter Meter = NewMeter();
    private static volatile StudyProgress[] studies = [];

    public static void Show(StudyProgress progress)
    {
        lock (Gate)
        {
            studies = [.. studies.Where(each => each.Study != progress.Study).TakeLast(MaxStudies - 1), progress];
        }

        // Reading the field makes sure that the gauges exist.
        GC.KeepAlive(Meter);
    }

    private static Meter NewMeter()
    {
        var meter = new Meter(Instrumentation.Name);
        void Add(
            string name,
            string unit,
            string description,
            Func<StudyProgress, IEnumerable<Measurement<double>>> read
        ) => meter.CreateObservableGauge($"mgmarket.study.{name}", () => studies.SelectMany(read), unit, description);

        Add("progress", "{share}", "The share of the study's present stage that is done.", study =>
            [Of(study, study.Done, "stage", study.Stage)]
        );
        Add("time_left", "s", "The time that this stage still needs, at its pace so far.", study =>
            [Of(study, study.SecondsLeft)]
        );
        Add("runs", "{run}", "The runs that are stored.", study => [Of(study, study.Means?.Runs ?? 0)]);
        Add("pace", "{run}", "Runs a second, since the runs began.", study =>
            OfMeans(study, means => means.RunsASecond)
        );
        Add("unserved_energy", "{MWh}", "The mean load that a run leaves unserved.", study =>
            OfMeans(study, means => means.UnservedEnergy)
        );
        Add("energy_price", "{currency}", "The mean local price per MWh.", study =>
            study.Means is { } means
                ?
                [
                    Of(study, means.DayAheadPrice, "market", "day_ahead"),
                    Of(study, means.RealTimePrice, "market", "real_time"),
                ]
                : []
        );
        Add("profit", "{currency}", "A microgrid's mean profit.", study => OfProfits(study, profit => profit.Mean));
        Add("profit_half_width", "{currency}", "Half of that mean's 95 % interval.", study =>
            OfProfits(study, profit => profit.HalfWidth)
        );
        return meter;
    }

    private static Measurement<double> Of(StudyProgress study, double value) =>
        new(value, new TagList { { "study", study.Study } });

    private static Measurement<double> Of(StudyProgress study, double value, string label, string text) =>
        new(value, new TagList { { "study", study.Study }, { label, text } });

    private static IEnumerable<Measurement<double>> OfMeans(StudyProgress study, Func<RunningMeans, double> read) =>
        study.Means is { } means ? [Of(study, read(means))] : [];

    private static IEnumerable<Measurement<double>> OfProfits(StudyProgress study, Func<RunningProfit, double> read) =>
        (study.Means?.Profits ?? []).Select(profit => Of(study, read(profit), "microgrid", profit.Microgrid));
}
