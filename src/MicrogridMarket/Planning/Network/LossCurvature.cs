using MathNet.Numerics.LinearAlgebra;
using MicrogridMarket.Networks;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Planning;

/// <summary>
/// One pattern of the microgrids' injections along which losses curve: eq. (N11). With linear losses alone, a unit
/// whose cost lies between its bus's prices at no output and at full output would swing between the two without end.
/// </summary>
/// <param name="ByPlace">Its weight at each of the microgrids' places. The largest is 1 in size.</param>
/// <param name="Slope">How far the delivery factor falls where the weight is 1, for each weighted MW.</param>
internal sealed record LossCurvature(double[] ByPlace, double Slope)
{
    // The patterns are the strongest eigenvectors of the losses' second derivative, down to this share of the first.
    private const int MaxPatterns = 6;
    private const double WeakestShare = 0.01;

    // The derivative is found from an injection of this many MW.
    private const double Probe = 1e-3;

    // A pattern with less slope than this, per MW, is rounding.
    private const double NoSlope = 1e-7;

    /// <summary>Impedances set them, so those of the unloaded network serve at any load.</summary>
    public static LossCurvature[] Of(Connections connections)
    {
        var count = connections.FirstLoad;
        if (!connections.Equations.IsAc)
        {
            return [];
        }

        double[] FactorsWith(int probed, double power)
        {
            var dispatch = new double[connections.Places.Length];
            dispatch[probed] = power;
            return new LinearNetwork(connections, loadScale: 0, dispatch).Balance.ByPlace[..count];
        }

        var unloaded = FactorsWith(0, power: 0);
        var falls = Enumerable
            .Range(0, count)
            .Select(place => Weighted.Sum([unloaded, FactorsWith(place, Probe)], [1 / Probe, -1 / Probe]));
        var derivative = Matrix<double>.Build.DenseOfColumnArrays(falls);
        var eigen = ((derivative + derivative.Transpose()) / 2).Evd(Symmetricity.Symmetric);

        LossCurvature PatternOf(int k)
        {
            var vector = eigen.EigenVectors.Column(k);
            var largest = vector.AbsoluteMaximum();
            return new((vector / largest).ToArray(), eigen.EigenValues[k].Real * largest * largest);
        }

        var strongest = Enumerable.Range(0, count).Reverse().Take(MaxPatterns);
        var weakest = WeakestShare * eigen.EigenValues[count - 1].Real;
        return
        [
            .. strongest
                .Where(k => eigen.EigenValues[k].Real >= weakest)
                .Select(PatternOf)
                .Where(each => each.Slope > NoSlope),
        ];
    }
}
