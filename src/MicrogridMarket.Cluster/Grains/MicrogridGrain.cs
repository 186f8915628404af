using System.Diagnostics;
using MicrogridMarket.Agents;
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
internal sealed class MicrogridGrain(Catalog catalog, SiloWorkload silo, ILocalSiloDetails details)
    : Grain,
        IMicrogridGrain,
        IDisposable
{
    private readonly JobSlot steps = new();
    private TimeSpan longestReply;
    private MicrogridPlanner? planner;
    private MicrogridTrader? trader;

    // This span lasts for a whole batch.
    private Activity? trading;

    private MicrogridPlanner Planner => planner ?? throw LostWorkException.Of(this);

    private MicrogridTrader Trader => trader ?? throw LostWorkException.Of(this);

    private MicrogridAgent Agent => Trader.Agent as MicrogridAgent ?? throw LostWorkException.Of(this);

    public Task OpenToPlan(ScenarioMessage own, Plan? earlier, int fleetSize)
    {
        // A client that hears nothing asks again, so the grain may be open already.
        if (planner is null)
        {
            var scenario = own.Open<Scenario>(catalog);
            planner = new MicrogridPlanner(scenario, scenario.Microgrids[0], earlier, fleetSize);
            longestReply = PolledPlanner.LongestReply(fleetSize);
            Hold();
        }

        return Task.CompletedTask;
    }

    public async Task OpenToTrade(int index, string siloAddress)
    {
        Hold();
        var isWithOperator = siloAddress == details.SiloAddress.ToParsableString();
        trader =
            isWithOperator && silo.StockOf(this.GetPrimaryKeyString()) is { IsWhole: true } stock
                ? await stock.NewTrader(index)
                : throw LostWorkException.Of(this);
    }

    public Task<Finished<bool>?> NeedsStudyOutlook(int stepNumber) => Solve(stepNumber, own => own.NeedsStudyOutlook);

    public Task<Finished<StudySurvey>?> Survey(int stepNumber) => Solve(stepNumber, own => own.Survey());

    public Task<Finished<bool>?> TakeStudyOutlook(int stepNumber, StudyOutlook outlook) => Solve(stepNumber, own =>
        {
            own.TakeStudyOutlook(outlook);
            return true;
        });

    public Task<Finished<Proposal>?> Propose(int stepNumber, int day, Prices prices) =>
        Solve(stepNumber, own => own.Propose(day, prices));

    public Task<Finished<Proposal>?> Commit(int stepNumber, int day, MarketOutlook outlook, Combination? combination) =>
        Solve(stepNumber, own => own.Commit(day, outlook, combination));

    public Task<Finished<Proposal>?> Plan(int stepNumber, int day, MarketOutlook outlook, Combination? combination) =>
        Solve(stepNumber, own =>
        {
            using var span = Instrumentation.StartIfTraced("microgrid.plan");
            var start = Stopwatch.GetTimestamp();
            var proposal = own.Plan(day, outlook, combination);
            Instrumentation.Planned(silo.Name, Stopwatch.GetElapsedTime(start), own.Latest.Days[0].Gap);
            return proposal;
        });

    public Task<Plan> GetLatestPlan() => Task.FromResult(Planner.Latest);

    public Task<DayAheadBids> BidDayAhead(Batch batch, int day)
    {
        trading ??= Instrumentation.StartIfTraced("microgrid.trade");
        return Task.FromResult(Trader.BidDayAhead(batch, day));
    }

    public Task<SwitchReply> OfferSwitches(SwitchRequest request) => Task.FromResult(Trader.OfferSwitches(request));

    public Task<RealTimeBids> AcceptDayAhead(Awards awards) => Task.FromResult(Trader.AcceptDayAhead(awards));

    public Task<RealTimeBids> Deliver(Awards awards) => Task.FromResult(Trader.Deliver(awards));

    public Task<RealTimeBids> BidRealTime() => Task.FromResult(Trader.BidRealTime());

    public Task<MicrogridBatchResult> CloseAccounts()
    {
        trading?.Dispose();
        trading = null;
        return Task.FromResult(Trader.CloseAccounts());
    }

    public Task<AgentLayout> Seat(AgentSettings settings) =>
        Task.FromResult(new MicrogridAgent(Trader, settings).Layout);

    public Task<AgentView> BeginEpisodes(int runs) => Task.FromResult(Agent.Begin(runs));

    public Task Act(double[] actions)
    {
        Agent.Act(actions);
        return Task.CompletedTask;
    }

    public Task<AgentView> Observe() => Task.FromResult(Agent.Observe());

    public Task Close()
    {
        Dispose();
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        // A solver that is at work must not be disposed.
        if (planner is { } closing)
        {
            steps.Latest.ContinueWith(_ => closing.Dispose(), TaskScheduler.Default).Ignore();
        }

        planner = null;
        trader = null;
    }

    private void Hold()
    {
        silo.Hold(this.AsReference<IMicrogridGrain>());
        DelayDeactivation(SiloSetup.LongestStudy);
    }

    private Task<Finished<T>?> Solve<T>(int stepNumber, Func<MicrogridPlanner, T> work)
    {
        var own = Planner;
        return steps.Follow(stepNumber, () => silo.Solver.Run(() => work(own)), longestReply);
    }
}
