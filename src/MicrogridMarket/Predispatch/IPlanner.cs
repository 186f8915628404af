using MicrogridMarket.Markets;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// A microgrid as the operator sees it before the market opens. Days come in order, each with its look-ahead.
/// </summary>
internal interface IPlanner
{
    /// <summary>
    /// Whether it has stores that carry energy from day to day, and has not been told of the whole study yet.
    /// </summary>
    Task<bool> NeedsStudyOutlook();

    /// <summary>What it could give over the whole study.</summary>
    Task<StudySurvey> Survey();

    Task TakeStudyOutlook(StudyOutlook outlook);

    /// <summary>
    /// Its most profitable proposal at the announced prices. Until it commits, its units may be partly on.
    /// </summary>
    Task<Proposal> Propose(int day, Prices prices);

    /// <summary>
    /// Chooses an integer commitment for an outlook, at the forecasts. Its later proposals keep that commitment.
    /// </summary>
    /// <param name="day">From 0.</param>
    /// <param name="outlook">Its position and the prices.</param>
    /// <param name="combination">
    /// If the proposals behind that position all share a commitment, it keeps that, unless it is asked to recommit.
    /// </param>
    Task<Proposal> Commit(int day, MarketOutlook outlook, Combination? combination);

    /// <summary>Plans the day with its own strategy. The last plan for a day stands.</summary>
    /// <param name="day">From 0.</param>
    /// <param name="outlook">Its position and the prices.</param>
    /// <param name="combination">What that position is made from, if pre-dispatch has converged on it.</param>
    Task<Proposal> Plan(int day, MarketOutlook outlook, Combination? combination);
}
