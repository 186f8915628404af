using MicrogridMarket.Files.Results;
using MicrogridMarket.Statistics;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Tests.Statistics;

public class VerdictTests
{
    [Fact]
    public void A_winner_must_beat_every_rival_and_not_only_the_second()
    {
        // b trails by 1 in every run. c trails by 2 on average, but with an sd of 11.547 over 4 runs.
        var verdict = Of([10, 20, 30, 40], [9, 19, 29, 39], [18, 8, 38, 28]);
        Assert.Equal((0, 2, false), (verdict.Leader, verdict.Rival, verdict.IsClear));
        Assert.Equal(Math.Ceiling(Math.Pow((1.959964 + 0.841621) * 11.547005 / 2, 2)), verdict.RunsNeeded);
        Assert.Matches(
            "^There is no clear winner: a earns 2.00 a run more than c .* about 270 runs",
            Headline(verdict)
        );
    }

    [Fact]
    public void Pairing_finds_a_small_lead_in_wide_outcomes() =>
        Assert.StartsWith(
            "The winner is b: it earns 2.00 a run more than a",
            Headline(Of([0, 100, 200], [1.9, 102, 202.1]))
        );

    [Fact]
    public void Equal_outcomes_and_single_runs_have_no_winner()
    {
        Assert.Contains("earn the same in every run", Headline(Of([1, 2], [0, 0], [1, 2])));
        Assert.Contains("One run cannot tell", Headline(Of([1], [2])));
    }

    [Fact]
    public void The_interval_of_a_CVaR_covers_the_truth_about_95_times_in_100()
    {
        var covered = Enumerable
            .Range(0, 400)
            .Count(seed =>
            {
                var stream = new RandomStream(seed, "tail");
                var ends = Estimate
                    .Of(Tail.Scores([.. Enumerable.Range(0, 1000).Select(run => stream.StandardNormal(run, 0))], 0.05))
                    .Ci95;
                return ends[0] <= -2.062713 && ends[1] >= -2.062713;
            });
        Assert.InRange(covered, 364, 392);
    }

    private static Verdict Of(params double[][] outcomes) =>
        Verdict.Of(Array.ConvertAll(outcomes, each => each.Average()), (k, j) =>
            Estimate.OfDifference(outcomes[k], outcomes[j])
        );

    private static string Headline(Verdict verdict) => VerdictText.Headline(verdict, k => "abc"[k..(k + 1)]);
}
