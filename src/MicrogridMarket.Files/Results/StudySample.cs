using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Files.Results;

/// <summary>
/// Keeps what the summary needs from every run. Runs come in order, with microgrids in the scenario's order.
/// </summary>
internal sealed class StudySample(Scenario scenario)
{
    private readonly ColumnStore<double> profits = new(scenario.Microgrids.Count, scenario.MonteCarlo.Runs);
    private readonly ColumnStore<SystemTotals> system = new(columns: 1, scenario.MonteCarlo.Runs);
    private readonly Estimate?[] estimates = new Estimate?[scenario.Microgrids.Count];
    private readonly RunDesign design = scenario.Design;
    private double[] firstProfits = [];

    /// <inheritdoc cref="Scenario.FirstCountedRun"/>
    public int FirstRun { get; } = scenario.FirstCountedRun;

    public StudySums Sums { get; } = StudySums.Zero(scenario.Timeline, DigestLayout.Of(scenario));

    public int Runs => system.Rows;

    /// <summary>The totals of run 0, which may be a replay.</summary>
    public SystemTotals SystemInRunZero { get; private set; }

    /// <summary>The network's totals in each run that counts in the statistics.</summary>
    public IEnumerable<NetworkTotals> Network => Totals.Skip(FirstRun).Select(run => run.Network!.Value);

    public void Add(RunDigest digest)
    {
        if (Runs == 0)
        {
            SystemInRunZero = digest.System[0];
            firstProfits = [.. estimates.Select((_, i) => digest.Profits[i * digest.Runs])];
        }

        Sums.Add(digest.Sums);
        profits.Add(digest.Profits);
        system.Add(digest.System);
        Array.Clear(estimates);
    }

    public double ProfitInRunZero(int microgrid) => firstProfits[microgrid];

    /// <summary>The summed profit of some microgrids in every run, with any replay.</summary>
    public double[] ProfitsByRun(params IEnumerable<int> microgrids)
    {
        var total = new double[Runs];
        foreach (var microgrid in microgrids)
        {
            var run = 0;
            foreach (var piece in profits.Column(microgrid))
            {
                foreach (var profit in piece.AsSpan())
                {
                    total[run++] += profit;
                }
            }
        }

        return total;
    }

    /// <summary>A measure of the system in every run, with any replay.</summary>
    public double[] ByRun(Func<SystemTotals, double> measure) => [.. Totals.Select(measure)];

    /// <summary>Its profit in each run that counts in the statistics.</summary>
    public ArraySegment<double> Profits(int microgrid) =>
        new ArraySegment<double>(ProfitsByRun(microgrid)).Slice(FirstRun);

    public Estimate Profit(int microgrid) => estimates[microgrid] ??= Estimate.Of(Profits(microgrid), design);

    /// <summary>The mean of one of <see cref="StudySums.Columns"/>.</summary>
    public double Mean(int microgrid, string column) => Sums.SumOf(microgrid, column) / (Runs - FirstRun);

    public Estimate Of(Func<SystemTotals, double> measure) =>
        Estimate.Of(Totals.Skip(FirstRun).Select(measure), design);

    /// <summary>The mean over the runs in which the measure has a value.</summary>
    public double? MeanOf(Func<SystemTotals, double?> measure) => Totals.Skip(FirstRun).Average(measure);

    private IEnumerable<SystemTotals> Totals => system.Column(0).SelectMany(piece => piece);
}
