using MathNet.Numerics.Statistics;

namespace MicrogridMarket.Statistics;

/// <summary>The mean of the runs so far, with its interval. An antithetic pair counts once it is complete.</summary>
internal sealed class RunningMean(RunDesign design)
{
    private readonly RunningStatistics groups = new();
    private double? unpaired;

    /// <summary>The independent observations so far.</summary>
    public int Count => (int)groups.Count;

    public double Mean => Count > 0 ? groups.Mean : unpaired ?? double.NaN;

    /// <summary>That of one such observation.</summary>
    public double Sd => groups.StandardDeviation;

    /// <summary>False between the two runs of a pair.</summary>
    public bool IsComplete => unpaired is null;

    public void Add(double value)
    {
        if (design.IsPaired && unpaired is null)
        {
            unpaired = value;
            return;
        }

        groups.Push(unpaired is { } first ? (first + value) / 2 : value);
        unpaired = null;
    }
}
