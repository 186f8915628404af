using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Tests.Support;

/// <summary>Runs the model with plain calls in place of grains, in the scenario's order.</summary>
internal static class DirectStudy
{
    public static async Task<StudyPlans> Planned(this Scenario scenario, int fleet = 1)
    {
        var planners = scenario.Microgrids.Select(microgrid => new Planner(new MicrogridPlanner(scenario, microgrid, fleet: fleet))).ToArray();
        var days = new List<PredispatchDay?>();
        for (var day = 0; day < scenario.Timeline.Days.Count; day++)
        {
            days.Add(await new PredispatchCoordinator(scenario.WithoutMicrogrids(), day, planners).Run());
        }

        return new StudyPlans([.. planners.Select(planner => planner.Own.WholePlan)], [.. days.OfType<PredispatchDay>()]);
    }

    public static ITrader[] Traders(this Scenario scenario, StudyPlans plans) =>
        [.. scenario.Microgrids.Zip(plans.Plans, (microgrid, plan) => new Trader(new MicrogridTrader(scenario, microgrid, plan)))];

    public static Task<BatchResult> Run(this Scenario scenario, StudyPlans plans, Batch batch) => new MarketOperator(scenario.WithoutMicrogrids(), scenario.Traders(plans)).Run(batch);

    public static async Task<BatchResult> Run(this Scenario scenario, int runs = 1, int detailed = 1) =>
        await scenario.Run(await scenario.Planned(), new Batch(0, runs, detailed));

    public static double[] Profits(this BatchResult result, int microgrid) => [.. result.Microgrids[microgrid].Accounts.Select(account => account.Profit)];

    private sealed record Planner(MicrogridPlanner Own) : IPlanner
    {
        public Task<Proposal> Propose(int day, Prices prices) => Task.FromResult(Own.Propose(day, prices));

        public Task<Proposal> Commit(int day, MarketOutlook outlook) => Task.FromResult(Own.Commit(day, outlook));

        public Task<Proposal> Plan(int day, MarketOutlook outlook) => Task.FromResult(Own.Plan(day, outlook));
    }

    private sealed class Trader(MicrogridTrader own) : ITrader
    {
        public Task<Bids> BidDayAhead(Batch batch, int day) => Task.FromResult(own.BidDayAhead(batch, day));

        public Task<Bids> AcceptDayAhead(Awards awards) => Task.FromResult(own.AcceptDayAhead(awards));

        public Task<Bids> Deliver(Awards awards) => Task.FromResult(own.Deliver(awards));

        public Task<MicrogridBatchResult> CloseAccounts() => Task.FromResult(own.CloseAccounts());
    }
}
