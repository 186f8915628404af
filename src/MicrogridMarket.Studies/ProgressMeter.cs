using System.Diagnostics;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Studies;

/// <summary>Follows a study's stages and its running means, and publishes them.</summary>
internal sealed class ProgressMeter(string name, Scenario scenario, Action<StudyProgress> publish)
{
    // Each microgrid is a label in the metrics, so their number is bounded.
    private const int MaxMicrogrids = 8;

    private readonly RunningMean[] profits =
    [
        .. scenario.Microgrids.Take(MaxMicrogrids).Select(_ => new RunningMean(scenario.Design)),
    ];
    private readonly int firstRun = scenario.FirstCountedRun;
    private readonly Stopwatch clock = new();
    private (string Name, int DoneAtStart) stage = ("", 0);
    private (double DayAheadPrice, double RealTimePrice, double UnservedEnergy) sums;
    private double runsASecond;
    private int runs;

    public void Add(RunDigest digest)
    {
        runs += digest.Runs;
        for (var r = Math.Max(0, firstRun - digest.FirstRun); r < digest.Runs; r++)
        {
            ref readonly var system = ref digest.System[r];
            sums.DayAheadPrice += system.DayAheadPrice ?? 0;
            sums.RealTimePrice += system.RealTimePrice ?? 0;
            sums.UnservedEnergy += system.UnservedEnergy;
            for (var i = 0; i < profits.Length; i++)
            {
                profits[i].Add(digest.Profits[(i * digest.Runs) + r]);
            }
        }
    }

    public void Advance(string now, int done, int total)
    {
        if (now != stage.Name)
        {
            stage = (now, done);
            clock.Restart();
        }

        var pace = (done - stage.DoneAtStart) / clock.Elapsed.TotalSeconds;
        runsASecond = now == StudyRun.RunsStage && pace > 0 ? pace : runsASecond;
        publish(
            new StudyProgress(name, total > 0 ? (double)done / total : 1, pace > 0 ? (total - done) / pace : 0)
            {
                Stage = now,
                Means = Means(),
            }
        );
    }

    private RunningMeans? Means()
    {
        var count = Math.Max(0, runs - firstRun);
        var independent = profits[0].Count;
        var widthPerSd = independent > 1 ? Estimate.HalfWidth(sd: 1, independent) : 0;
        RunningProfit ProfitOf(RunningMean own, int i) =>
            new(scenario.Microgrids[i].Name, own.Mean, independent > 1 ? widthPerSd * own.Sd : 0);
        return count == 0
            ? null
            : new RunningMeans(
                runs,
                runsASecond,
                sums.DayAheadPrice / count,
                sums.RealTimePrice / count,
                sums.UnservedEnergy / count,
                [.. profits.Select(ProfitOf)]
            );
    }
}
