using MicrogridMarket.Markets;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// A microgrid whose strategy will bid as if it were short by some MW. It proposes at the forecasts, so the operator
/// counts that shortfall as a further load of its own.
/// </summary>
/// <param name="planner">The microgrid.</param>
/// <param name="shortfall">MW by period, from its first plan for the day.</param>
internal sealed class CautiousPlanner(IPlanner planner, double[] shortfall) : IPlanner
{
    public Task<bool> NeedsStudyOutlook() => planner.NeedsStudyOutlook();

    public Task<StudySurvey> Survey() => planner.Survey();

    public Task TakeStudyOutlook(StudyOutlook outlook) => planner.TakeStudyOutlook(outlook);

    public async Task<Proposal> Propose(int day, Prices prices) => Shorter(await planner.Propose(day, prices));

    public async Task<Proposal> Commit(int day, MarketOutlook outlook, Combination? combination) =>
        Shorter(await planner.Commit(day, AtForecasts(outlook), combination));

    public Task<Proposal> Plan(int day, MarketOutlook outlook, Combination? combination) =>
        planner.Plan(day, AtForecasts(outlook), combination);

    private Proposal Shorter(Proposal proposal) =>
        proposal with
        {
            Energy = [.. proposal.Energy.Zip(shortfall, (energy, missing) => energy - missing)],
        };

    private MarketOutlook AtForecasts(MarketOutlook outlook) =>
        outlook with
        {
            LocalTrade = [.. outlook.LocalTrade.Zip(shortfall, (trade, missing) => trade + missing)],
            CoveredShortfall = shortfall,
        };
}
