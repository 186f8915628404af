using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Bidding;

/// <summary>Picks a markup each day by Roth–Erev reinforcement, afresh in each run.</summary>
public sealed record LearningBidding : BiddingRule
{
    [Key("The markups to choose from.", Min = 0, Max = MarkupBidding.MaxMarkup)]
    public IReadOnlyList<double> Markups { get; init; } = [0, 0.25, 0.5, 1];

    [Key("The share of each markup's propensity that is forgotten every day.", Min = 0, Max = 0.99)]
    public double Recency { get; init; } = 0.1;

    [Key("The share of a day's reward that goes to the markups not tried.", Min = 0, Max = 1)]
    public double Experimentation { get; init; } = 0.05;

    public override Bidder CreateBidder(Func<double> random) => new RothErevBidder(this, random);

    public override IEnumerable<KeyProblem> Validate()
    {
        if (Markups.Count < 2)
        {
            yield return new("markups", "must hold at least two markups");
        }
    }
}
