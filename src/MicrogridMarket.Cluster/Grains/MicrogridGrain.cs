using System.Diagnostics;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Cluster.Telemetry;
using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;
using MicrogridMarket.Simulation;
using Orleans.Placement;

namespace MicrogridMarket.Cluster.Grains;

[RandomPlacement]
internal sealed class MicrogridGrain(Catalog catalog, SiloWorkload silo) : Grain, IMicrogridGrain
{
    private MicrogridPlanner? planner;
    private MicrogridTrader? trader;
    private Activity? trading;

    private MicrogridPlanner Planner => planner ?? throw LostWorkException.Of(this);

    private MicrogridTrader Trader => trader ?? throw LostWorkException.Of(this);

    public Task Open(ScenarioMessage own, Parcel<Plan?> plan, bool trades, int fleet)
    {
        // A client that hears nothing asks again.
        if (planner is null && trader is null)
        {
            var scenario = own.Open<Scenario>(catalog);
            planner = trades ? null : new MicrogridPlanner(scenario, scenario.Microgrids[0], plan.Value, fleet);
            trader = trades ? new MicrogridTrader(scenario, scenario.Microgrids[0], plan.Value!) : null;
            silo.Hold(this.AsReference<IMicrogridGrain>());
            DelayDeactivation(SiloSetup.LongestStudy);
        }

        return Task.CompletedTask;
    }

    public Task<Parcel<Proposal>> Propose(int day, Parcel<Prices> prices) => silo.Solver.Run(() => Parcel.Of(Planner.Propose(day, prices.Value)));

    public Task<Parcel<Proposal>> Commit(int day, Parcel<MarketOutlook> outlook) => silo.Solver.Run(() => Parcel.Of(Planner.Commit(day, outlook.Value)));

    public Task<Parcel<Proposal>> Plan(int day, Parcel<MarketOutlook> outlook, string? trace) => silo.Solver.Run(() =>
    {
        using var span = Instrumentation.Within(trace, "microgrid.plan");
        var start = Stopwatch.GetTimestamp();
        var position = Planner.Plan(day, outlook.Value);
        Instrumentation.Planned(silo.Name, Stopwatch.GetElapsedTime(start), Planner.Latest.Days[0].Gap);
        return Parcel.Of(position);
    });

    public Task<Parcel<Plan>> GetLatestPlan() => Reply(Planner.Latest);

    public Task<Parcel<Bids>> BidDayAhead(Parcel<Batch> batch, int day, string? trace)
    {
        trading ??= Instrumentation.Within(trace, "microgrid.trade");
        return Reply(Trader.BidDayAhead(batch.Value, day));
    }

    public Task<Parcel<Bids>> AcceptDayAhead(Parcel<Awards> awards) => Reply(Trader.AcceptDayAhead(awards.Value));

    public Task<Parcel<Bids>> Deliver(Parcel<Awards> awards) => Reply(Trader.Deliver(awards.Value));

    public Task<Parcel<MicrogridBatchResult>> CloseAccounts()
    {
        trading?.Dispose();
        trading = null;
        return Reply(Trader.CloseAccounts());
    }

    public Task Close()
    {
        planner?.Dispose();
        (planner, trader) = (null, null);
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private static Task<Parcel<T>> Reply<T>(T value) => Task.FromResult(Parcel.Of(value));
}
