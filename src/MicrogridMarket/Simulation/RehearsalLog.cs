using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Simulation;

/// <summary>Records what one microgrid meets and does in a batch of rehearsals.</summary>
internal sealed class RehearsalLog(Timeline timeline, int runs)
{
    private readonly RehearsedPeriod[] periods = new RehearsedPeriod[runs * timeline.Count];
    private readonly double[] dayProfits = new double[runs * timeline.Days.Count];

    public void Enter(int run, int period, in AuctionResult dayAhead, in AuctionResult realTime) =>
        periods[(run * timeline.Count) + period] = new RehearsedPeriod(
            dayAhead.EnergyPrice.GetValueOrDefault(),
            realTime.EnergyPrice.GetValueOrDefault(),
            dayAhead.ReservePrice,
            realTime.ReservePrice,
            dayAhead.Award.Energy,
            realTime.Award.Energy
        );

    public void EndDay(int run, int day, double profit) => dayProfits[(run * timeline.Days.Count) + day] = profit;

    public Rehearsal Close(Account[] accounts) =>
        new(Array.ConvertAll(accounts, account => account.Profit), dayProfits, periods);
}
