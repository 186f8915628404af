using MicrogridMarket.Participants;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Simulation;

/// <summary>
/// Keeps what the summary needs from every run. Batches come in order, with microgrids in the scenario's order.
/// </summary>
internal sealed class StudySample(Scenario scenario)
{
    private readonly List<double>[] profits = [.. scenario.Microgrids.Select(_ => new List<double>())];
    private readonly (double Emission, double Unserved)[] sums = new (double, double)[scenario.Microgrids.Count];
    private readonly List<SystemTotals> system = [];
    private readonly bool isRandom = scenario.IsRandom;

    /// <inheritdoc cref="Scenario.FirstCountedRun"/>
    public int FirstRun { get; } = scenario.FirstCountedRun;

    /// <summary>By period, over the runs that count in the statistics.</summary>
    public PeriodSums[] Periods { get; } = new PeriodSums[scenario.Timeline.Count];

    public int Runs => system.Count;

    public void Add(PeriodSums[] periods)
    {
        for (var t = 0; t < periods.Length; t++)
        {
            Periods[t].Add(periods[t]);
        }
    }

    public void Add(BatchResult result)
    {
        Add(result.Periods);
        system.AddRange(result.System);
        foreach (var (i, own) in result.Microgrids.Index())
        {
            for (var r = 0; r < own.Accounts.Length; r++)
            {
                ref readonly var account = ref own.Accounts[r];
                profits[i].Add(account.Profit);
                if (result.Batch.FirstRun + r >= FirstRun)
                {
                    sums[i] = (sums[i].Emission + account.Emission, sums[i].Unserved + account.UnservedEnergy);
                }
            }
        }
    }

    public SystemTotals SystemIn(int run) => system[run];

    public double ProfitIn(int microgrid, int run) => profits[microgrid][run];

    /// <summary>Its profit in each run that counts in the statistics.</summary>
    public IEnumerable<double> Profits(int microgrid) => profits[microgrid].Skip(FirstRun);

    public Estimate Profit(int microgrid) => Estimate.Of(Profits(microgrid), isRandom);

    public double MeanEmission(int microgrid) => sums[microgrid].Emission / (Runs - FirstRun);

    public double MeanUnserved(int microgrid) => sums[microgrid].Unserved / (Runs - FirstRun);

    public Estimate Of(Func<SystemTotals, double> measure) =>
        Estimate.Of(system.Skip(FirstRun).Select(measure), isRandom);

    /// <summary>The mean over the runs in which the measure has a value.</summary>
    public double? MeanOf(Func<SystemTotals, double?> measure) => system.Skip(FirstRun).Average(measure);
}
