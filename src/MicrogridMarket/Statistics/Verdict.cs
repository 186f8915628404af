using MathNet.Numerics.Distributions;

namespace MicrogridMarket.Statistics;

/// <summary>Whether the candidate with the highest mean beats every other, run by run.</summary>
/// <param name="Leader">Its index.</param>
/// <param name="Rival">The index of the one whose difference from it is least sure.</param>
/// <param name="Lead">That difference.</param>
internal sealed record Verdict(int Leader, int Rival, Estimate Lead)
{
    // Less money than this is rounding, or the work of the price tick.
    private const double Negligible = 5e-5;

    // Enough runs give a 95 % interval that excludes zero, with this probability.
    private const double Power = 0.8;
    private const double UpperQuantile = 0.975;

    /// <summary>Whether the paired 95 % interval excludes zero.</summary>
    public bool IsClear => Lead.Ci95?[0] > 0 && !IsTie;

    /// <summary>Whether the two earn the same in every run.</summary>
    public bool IsTie => Math.Abs(Lead.Mean) < Negligible && Lead.Sd < Negligible;

    /// <summary>How many runs would tell, if the lead is what it seems. It is null where that cannot be said.</summary>
    public double? RunsNeeded =>
        IsClear || Lead.Mean < Negligible || Lead.EffectiveSd is not { } sd
            ? null
            : Math.Ceiling(
                Math.Pow((Normal.InvCDF(0, 1, UpperQuantile) + Normal.InvCDF(0, 1, Power)) * sd / Lead.Mean, 2)
            );

    /// <param name="means">By candidate. There must be two or more.</param>
    /// <param name="difference">One candidate's outcome less another's, run by run.</param>
    public static Verdict Of(IReadOnlyList<double> means, Func<int, int, Estimate> difference)
    {
        var all = Enumerable.Range(0, means.Count);
        var leader = all.MaxBy(k => means[k]);
        return all.Where(k => k != leader)
            .Select(rival => new Verdict(leader, rival, difference(leader, rival)))
            .MinBy(verdict => (verdict.IsClear, verdict.Sureness, verdict.Lead.Mean))!;
    }

    private double Sureness =>
        IsTie ? 0
        : Lead.EffectiveSd > 0 ? Lead.Mean / Lead.EffectiveSd.Value
        : double.PositiveInfinity;
}
