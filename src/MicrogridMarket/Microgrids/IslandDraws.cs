using MicrogridMarket.Markets;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Microgrids;

/// <summary>The outages of the feeder and of one microgrid's connection, in a batch of runs.</summary>
internal sealed class IslandDraws(
    MarketSetup setup,
    Microgrid microgrid,
    int firstRun,
    int runs,
    bool isForPlanning = false
)
{
    private readonly OutageSampler? feeder = GridDraws.OutagesOf(setup, firstRun, runs, isForPlanning);
    private readonly OutageSampler? connection = microgrid.Outage is { } outage
        ? new(setup.Timeline, setup.MonteCarlo.SeedFor(isForPlanning), outage, [microgrid.Name], firstRun, runs)
        : null;

    /// <summary>By period, whether its connection is out in one run.</summary>
    public static bool[] CutOffsOfRun(MarketSetup setup, Microgrid microgrid, int run)
    {
        var draws = new IslandDraws(setup, microgrid, run, runs: 1);
        return setup.Timeline.Whole.Map(_ =>
        {
            draws.Advance();
            return draws.IsCutOff(run: 0);
        });
    }

    public bool IsFeederOut(int run) => feeder?.IsOut(run) == true;

    public bool IsCutOff(int run) => connection?.IsOut(run) == true;

    /// <summary>Draws the next period.</summary>
    public void Advance()
    {
        feeder?.Advance();
        connection?.Advance();
    }
}
