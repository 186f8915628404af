using MicrogridMarket.Assets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Simulation;

/// <summary>What is summed over the runs, for each microgrid and for the system.</summary>
internal enum ReliabilityMeasure
{
    /// <summary>Hours with any lost load.</summary>
    Lole,

    /// <summary>MWh not served.</summary>
    Eens,

    /// <summary>Interruptions for each customer.</summary>
    Saifi,

    /// <summary>Hours of interruption for each customer.</summary>
    Saidi,

    /// <summary>1 if the run had an outage of the feeder or the connection, and otherwise 0.</summary>
    HadOutage,

    /// <summary>The same for lost load.</summary>
    HadLostLoad,
}

/// <summary>
/// Sums the runs' reliability: eq. (I5). Each microgrid has a row of sums, and the system has the last. A row holds the
/// measures, and then for each period of an outage whether load was first lost in it.
/// </summary>
/// <param name="Customers">Each microgrid's share of all customers, which are taken to go by its mean load.</param>
/// <param name="OutagePeriods">For how many periods an outage is followed.</param>
internal sealed record ReliabilityLayout(double[] Customers, int OutagePeriods)
{
    private const double HoursFollowed = 72;
    private const int MaxPeriodsFollowed = 96;
    private static readonly int Measures = Enum.GetValues<ReliabilityMeasure>().Length;

    public int Size => (Customers.Length + 1) * RowLength;

    private int RowLength => Measures + OutagePeriods;

    public static ReliabilityLayout? Of(Scenario scenario)
    {
        if (!scenario.HasOutages)
        {
            return null;
        }

        static double LoadOf(Microgrid microgrid) =>
            microgrid.Assets.Sum(asset =>
                asset.Input is { Role: InputRole.Load } load ? load.Series.Forecast.Values.Average() : 0
            );
        double[] loads = [.. scenario.Microgrids.Select(LoadOf)];
        var total = loads.Order().Sum();
        var followed = Math.Min(MaxPeriodsFollowed, Timeline.WholePeriods(HoursFollowed, scenario.Timeline.Hours));
        return new(
            Array.ConvertAll(loads, load => total > 0 ? load / total : 0),
            scenario.MayIsland ? Math.Min(followed, scenario.Timeline.Count) : 0
        );
    }

    public ExactMoments MeasureIn(ExactMoments[] sums, int row, ReliabilityMeasure measure) =>
        sums[(row * RowLength) + (int)measure];

    /// <summary>
    /// By period of an outage: the count is of outages that were ridden through until then, and the sum of those that
    /// failed in it.
    /// </summary>
    public ExactMoments[] OutagesIn(ExactMoments[] sums, int row) =>
        sums[((row * RowLength) + Measures)..((row + 1) * RowLength)];

    /// <summary>The sums of the batch's runs that count in the statistics.</summary>
    public ExactMoments[] SumsOf(BatchResult result, double hours)
    {
        var sums = new ExactMoments[Size];
        var batch = result.Batch;
        var losses = Array.ConvertAll(result.Microgrids, own => own.LossOfLoadEvents.ToLookup(each => each.Run));
        var outages = Array.ConvertAll(result.Microgrids, own =>
            own.IslandEvents.ToLookup(each => each.Run, each => each.Period)
        );
        var feederOutages = result.FeederOutages.ToLookup(each => each.Run, each => each.Period);
        var networkLosses = result.NetworkShedding.ToLookup(each => each.Run);
        for (var run = Math.Max(0, batch.FirstCountedRun - batch.FirstRun); run < batch.Runs; run++)
        {
            var system = (Interruptions: 0.0, Hours: 0.0);
            for (var i = 0; i < losses.Length; i++)
            {
                var own = InterruptionsOf(losses[i][run], hours);
                Add(sums.AsSpan(i * RowLength), [.. losses[i][run]], outages[i][run], own, hours);
                system = (
                    system.Interruptions + (Customers[i] * own.Interruptions),
                    system.Hours + (Customers[i] * own.Hours)
                );
            }

            LossOfLoadEvent[] all = [.. losses.SelectMany(own => own[run]), .. networkLosses[run]];
            Add(sums.AsSpan(losses.Length * RowLength), all, feederOutages[run], system, hours);
        }

        return sums;
    }

    /// <summary>Those who are off stay off as long as the share that is shed does not fall.</summary>
    private static (double Interruptions, double Hours) InterruptionsOf(
        IEnumerable<LossOfLoadEvent> losses,
        double hours
    )
    {
        var total = (Interruptions: 0.0, Hours: 0.0);
        var before = default(LossOfLoadEvent);
        foreach (var loss in losses)
        {
            total.Interruptions += Math.Max(0, loss.Share - (before.Period == loss.Period - 1 ? before.Share : 0));
            total.Hours += hours * loss.Share;
            before = loss;
        }

        return total;
    }

    private void Add(
        Span<ExactMoments> row,
        LossOfLoadEvent[] losses,
        IEnumerable<int> outagePeriods,
        (double Interruptions, double Hours) perCustomer,
        double hours
    )
    {
        var periodsWithLoss = losses.Select(each => each.Period).ToHashSet();
        row[(int)ReliabilityMeasure.Lole].Add(hours * periodsWithLoss.Count);
        row[(int)ReliabilityMeasure.Eens].Add(losses.Sum(each => each.Energy));
        row[(int)ReliabilityMeasure.Saifi].Add(perCustomer.Interruptions);
        row[(int)ReliabilityMeasure.Saidi].Add(perCustomer.Hours);
        row[(int)ReliabilityMeasure.HadOutage].Add(outagePeriods.Any() ? 1 : 0);
        row[(int)ReliabilityMeasure.HadLostLoad].Add(losses.Length > 0 ? 1 : 0);

        var first = 0;
        var hasFailed = false;
        int? before = null;
        foreach (var period in outagePeriods)
        {
            if (period - 1 != before)
            {
                (first, hasFailed) = (period, false);
            }

            if (!hasFailed && period - first < OutagePeriods)
            {
                hasFailed = periodsWithLoss.Contains(period);
                row[Measures + period - first].Add(hasFailed ? 1 : 0);
            }

            before = period;
        }
    }
}
