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

    // This span lasts for a whole batch.
    private Activity? trading;

    private MicrogridPlanner Planner => planner ?? throw LostWorkException.Of(this);

    private MicrogridTrader Trader => trader ?? throw LostWorkException.Of(this);

    public Task Open(ScenarioMessage own, Plan? plan, bool trades, int fleetSize)
    {
        // A client that hears nothing asks again, so the grain may be open already.
        if (planner is null && trader is null)
        {
            var scenario = own.Open<Scenario>(catalog);
            planner = trades ? null : new MicrogridPlanner(scenario, scenario.Microgrids[0], plan, fleetSize);
            trader = trades ? new MicrogridTrader(scenario, scenario.Microgrids[0], plan!) : null;
            silo.Hold(this.AsReference<IMicrogridGrain>());
            DelayDeactivation(SiloSetup.LongestStudy);
        }

        return Task.CompletedTask;
    }

    public Task<bool> NeedsStudyOutlook() => Task.FromResult(Planner.NeedsStudyOutlook);

    public Task<StudySurvey> Survey() => silo.Solver.Run(Planner.Survey);

    public Task TakeStudyOutlook(StudyOutlook outlook)
    {
        Planner.TakeStudyOutlook(outlook);
        return Task.CompletedTask;
    }

    public Task<Proposal> Propose(int day, Prices prices) => silo.Solver.Run(() => Planner.Propose(day, prices));

    public Task<Proposal> Commit(int day, MarketOutlook outlook) => silo.Solver.Run(() => Planner.Commit(day, outlook));

    public Task<Proposal> Plan(int day, MarketOutlook outlook) =>
        silo.Solver.Run(() =>
        {
            using var span = Instrumentation.StartIfTraced("microgrid.plan");
            var start = Stopwatch.GetTimestamp();
            var proposal = Planner.Plan(day, outlook);
            Instrumentation.Planned(silo.Name, Stopwatch.GetElapsedTime(start), Planner.Latest.Days[0].Gap);
            return proposal;
        });

    public Task<Plan> GetLatestPlan() => Task.FromResult(Planner.Latest);

    public Task<Bids> BidDayAhead(Batch batch, int day)
    {
        trading ??= Instrumentation.StartIfTraced("microgrid.trade");
        return Task.FromResult(Trader.BidDayAhead(batch, day));
    }

    public Task<SwitchOffer[]> OfferSwitches(SwitchRequest request) => Task.FromResult(Trader.OfferSwitches(request));

    public Task<Bids> AcceptDayAhead(Awards awards) => Task.FromResult(Trader.AcceptDayAhead(awards));

    public Task<Bids> Deliver(Awards awards) => Task.FromResult(Trader.Deliver(awards));

    public Task<MicrogridBatchResult> CloseAccounts()
    {
        trading?.Dispose();
        trading = null;
        return Task.FromResult(Trader.CloseAccounts());
    }

    public Task Close()
    {
        planner?.Dispose();
        planner = null;
        trader = null;
        DeactivateOnIdle();
        return Task.CompletedTask;
    }
}
