using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Studies.Execution;

/// <summary>Lets the operator call a microgrid's trader on its own thread.</summary>
internal sealed class DirectTrader(MicrogridTrader trader) : ITrader
{
    /// <summary>An operator with all of a scenario's microgrids.</summary>
    public static MarketOperator MarketFor(Scenario scenario, Plan[] plans)
    {
        var traders = scenario.Microgrids.Zip(plans, (microgrid, plan) =>
            new DirectTrader(new MicrogridTrader(scenario.SeenByMicrogrid(), microgrid, plan))
        );
        return new MarketOperator(scenario.WithoutMicrogrids(), [.. traders]);
    }

    public Task<DayAheadBids> BidDayAhead(Batch batch, int day) => Task.FromResult(trader.BidDayAhead(batch, day));

    public Task<SwitchReply> OfferSwitches(SwitchRequest request) => Task.FromResult(trader.OfferSwitches(request));

    public Task<RealTimeBids> AcceptDayAhead(Awards awards) => Task.FromResult(trader.AcceptDayAhead(awards));

    public Task<RealTimeBids> Deliver(Awards awards) => Task.FromResult(trader.Deliver(awards));

    public Task<RealTimeBids> BidRealTime() => Task.FromResult(trader.BidRealTime());

    public Task<MicrogridBatchResult> CloseAccounts() => Task.FromResult(trader.CloseAccounts());
}
