using MicrogridMarket.Markets;
using MicrogridMarket.Networks;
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
    Task<Proposal> Commit(int day, MarketOutlook outlook);

    /// <summary>Plans the day with its own strategy. The last plan for a day stands.</summary>
    Task<Proposal> Plan(int day, MarketOutlook outlook);
}

/// <summary>
/// A microgrid's positions for a day, and their cost: a column of the master problem. It tells the operator nothing
/// else.
/// </summary>
/// <param name="Energy">Net MW sold, by period.</param>
/// <param name="Reserve">MW held, by period.</param>
/// <param name="Cost">What the whole day costs it, before any trade.</param>
internal sealed record Proposal(double[] Energy, double[] Reserve, double Cost)
{
    /// <summary>Where it connects. It is null without a network.</summary>
    public Connection? Connection { get; init; }

    /// <summary>For a plan, the prices that it expects.</summary>
    public Prices? ExpectedPrices { get; init; }

    /// <summary>
    /// For a plan, the MW by which its strategy's view of its load and weather leaves it shorter than the forecasts do.
    /// It is null if there are none.
    /// </summary>
    public double[]? Shortfall { get; init; }

    public static Proposal Nothing(int periods) => new(new double[periods], new double[periods], 0);

    /// <summary>This proposal, plus a multiple of another.</summary>
    public Proposal Plus(double weight, Proposal other)
    {
        var sum = new Proposal([.. Energy], [.. Reserve], Cost + (weight * other.Cost));
        for (var t = 0; t < Energy.Length; t++)
        {
            sum.Energy[t] += weight * other.Energy[t];
            sum.Reserve[t] += weight * other.Reserve[t];
        }

        return sum;
    }

    /// <summary>Its cost less its revenue.</summary>
    public double NetCost(Prices prices, double hours)
    {
        var revenue = 0.0;
        for (var t = 0; t < Energy.Length; t++)
        {
            revenue += (prices.Energy[t] * Energy[t]) + (prices.Reserve[t] * Reserve[t]);
        }

        return Cost - (hours * revenue);
    }
}
