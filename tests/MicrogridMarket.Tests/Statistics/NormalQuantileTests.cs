using MathNet.Numerics.Distributions;
using MicrogridMarket.Statistics;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Tests.Statistics;

public class NormalQuantileTests
{
    [Fact]
    public void It_is_MathNets_to_the_last_bit()
    {
        var random = new Random(1);
        double[] edges = [0.5, 0.25, 0.75, 0.125, 0.875, 1e-16, 1 - 1e-16, Math.Exp(-9) / 2];
        double[] probabilities = [.. edges, .. Enumerable.Range(0, 200_000).Select(_ => random.NextDouble())];
        double[] quantiles = [.. probabilities];
        NormalQuantile.Apply(Pack.In(quantiles), Pack.In(new double[quantiles.Length]));
        Assert.Equal(Array.ConvertAll(probabilities, probability => Normal.InvCDF(0, 1, probability)), quantiles);
    }
}
