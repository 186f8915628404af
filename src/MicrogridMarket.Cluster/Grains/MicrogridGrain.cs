using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using Orleans.Placement;

namespace MicrogridMarket.Cluster.Grains;

[RandomPlacement]
internal sealed class MicrogridGrain(Catalog catalog, SolverThreads solver) : Grain, IMicrogridGrain
{
    private MicrogridPlanner? planner;
    private MicrogridTrader? trader;

    private MicrogridPlanner Planner => planner ?? throw Lane.Lost(this);

    private MicrogridTrader Trader => trader ?? throw Lane.Lost(this);

    public Task Open(ScenarioParcel own, Parcel<Plan>? plan)
    {
        var scenario = own.Open<Scenario>(catalog);
        planner = plan is null ? new MicrogridPlanner(scenario, scenario.Microgrids[0]) : null;
        trader = plan is null ? null : new MicrogridTrader(scenario, scenario.Microgrids[0], plan.Value);
        DelayDeactivation(SiloSetup.LongestStudy);
        return Task.CompletedTask;
    }

    public Task<Parcel<Position>> Answer(int day, Parcel<Prices> prices) => solver.Run(() => Parcel.Of(Planner.Answer(day, prices.Value)));

    public Task<Parcel<Position>> Commit(int day, Parcel<Outlook> outlook) => solver.Run(() => Parcel.Of(Planner.Commit(day, outlook.Value)));

    public Task<Parcel<Position>> Plan(int day, Parcel<Outlook> outlook) => solver.Run(() => Parcel.Of(Planner.Plan(day, outlook.Value)));

    public Task<Parcel<Plan>> GetWholePlan() => Reply(Planner.WholePlan);

    public Task<Parcel<Bids>> BidDayAhead(Parcel<Batch> batch, int day) => Reply(Trader.BidDayAhead(batch.Value, day));

    public Task<Parcel<Bids>> AcceptDayAhead(Parcel<Awards> awards) => Reply(Trader.AcceptDayAhead(awards.Value));

    public Task<Parcel<Bids>> Deliver(Parcel<Awards> awards) => Reply(Trader.Deliver(awards.Value));

    public Task<Parcel<Books>> CloseBooks() => Reply(Trader.CloseBooks());

    public Task Close()
    {
        planner?.Dispose();
        (planner, trader) = (null, null);
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private static Task<Parcel<T>> Reply<T>(T value) => Task.FromResult(Parcel.Of(value));
}
