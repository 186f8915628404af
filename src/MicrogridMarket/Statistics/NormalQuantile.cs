using System.Runtime.CompilerServices;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Statistics;

/// <summary>
/// The standard normal quantile of a pack of probabilities. It is √2 times the inverse error function, by the rational
/// approximations of Maddock and others in Boost.Math. MathNet uses the same ones, and the results are the same to the
/// last bit. MathNet has no vector form, but it still serves the far tails.
/// </summary>
internal static class NormalQuantile
{
    // Each approximation is an offset plus a ratio of polynomials, whose coefficients start with the constant.
    private const double CentreOffset = 0.089131474494934082;
    private const double ShoulderOffset = 2.249481201171875;
    private const double TailOffset = 0.807220458984375;

    // The shoulder holds where the probability beyond ±z lies between these two.
    private const double ShoulderStart = 0.5;
    private const double TailStart = 0.25;

    // The tail's argument is the root of minus the logarithm of that probability. It is measured from the first of
    // these, and holds up to the second.
    private const double TailOrigin = 1.125;
    private const double TailEnd = 3;

    // csharpier-ignore-start
    private static ReadOnlySpan<double> CentreNumerator =>
    [
        -0.0005087819496582806, -0.008368748197417368, 0.03348066254097446, -0.012692614766297404,
        -0.03656379714117627, 0.02198786811111689, 0.008226878746769157, -0.005387729650712429,
    ];

    private static ReadOnlySpan<double> CentreDenominator =>
    [
        1, -0.9700050433032906, -1.5657455823417585, 1.5622155839842302, 0.662328840472003, -0.7122890234154284,
        -0.05273963823400997, 0.07952836873415717, -0.0023339375937419, 0.0008862163904564247,
    ];

    private static ReadOnlySpan<double> ShoulderNumerator =>
    [
        -0.20243350835593876, 0.10526468069939171, 8.3705032834312, 17.644729840837403, -18.851064805871424,
        -44.6382324441787, 17.445385985570866, 21.12946554483405, -3.6719225470772936,
    ];

    private static ReadOnlySpan<double> ShoulderDenominator =>
    [
        1, 6.242641248542475, 3.971343795334387, -28.66081804998, -20.14326346804852, 48.560921310873994,
        10.826866735546016, -22.643693341313973, 1.7211476576120028,
    ];

    private static ReadOnlySpan<double> TailNumerator =>
    [
        -0.1311027816799519, -0.16379404719331705, 0.11703015634199525, 0.38707973897260434, 0.3377855389120359,
        0.14286953440815717, 0.029015791000532906, 0.0021455899538880526, -6.794655751811263E-07,
        2.8522533178221704E-08, -6.81149956853777E-10,
    ];

    private static ReadOnlySpan<double> TailDenominator =>
    [
        1, 3.4662540724256723, 5.381683457070069, 4.778465929458438, 2.5930192162362027, 0.848854343457902,
        0.15226433829533179, 0.011059242293464892,
    ];
    // csharpier-ignore-end

    /// <summary>Replaces probabilities, strictly between 0 and 1, by their quantiles.</summary>
    /// <param name="values">The probabilities.</param>
    /// <param name="logarithms">Room for as many numbers.</param>
    public static void Apply(Span<Pack> values, Span<Pack> logarithms)
    {
        // A vector logarithm would round otherwise, so these are taken one by one.
        for (var k = 0; k < values.Length; k++)
        {
            var beyond = BeyondEitherSide(values[k]);
            logarithms[k] = beyond;
            foreach (var lane in beyond < ShoulderStart)
            {
                ref var number = ref Pack.Lane(ref logarithms[k], lane);
                number = Math.Log(number);
            }
        }

        for (var k = 0; k < values.Length; k++)
        {
            Apply(ref values[k], logarithms[k]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pack BeyondEitherSide(Pack probability) => Pack.Min(2 * probability, 2 - (2 * probability));

    private static void Apply(ref Pack value, in Pack logarithm)
    {
        var probability = value;
        var beyond = BeyondEitherSide(probability);
        var within = 1 - beyond;
        var scale = within * (within + 10);
        var centre = (scale * CentreOffset) + (scale * Ratio(CentreNumerator, CentreDenominator, within));
        var shoulder =
            Pack.Sqrt(-2 * logarithm)
            / (ShoulderOffset + Ratio(ShoulderNumerator, ShoulderDenominator, beyond - TailStart));
        var root = Pack.Sqrt(-logarithm);
        var tail = (TailOffset * root) + (Ratio(TailNumerator, TailDenominator, root - TailOrigin) * root);
        var size =
            Constants.Sqrt2
            * Pack.Where(beyond >= ShoulderStart, centre, Pack.Where(beyond >= TailStart, shoulder, tail));
        value = Pack.Where(probability > 0.5, size, 0 - size);
        foreach (var lane in root >= TailEnd)
        {
            Pack.Lane(ref value, lane) = Normal.InvCDF(0, 1, probability[lane]);
        }
    }

    /// <summary>The ratio of two polynomials, each by Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pack Ratio(ReadOnlySpan<double> numerator, ReadOnlySpan<double> denominator, Pack x)
    {
        Pack above = numerator[^1];
        for (var k = numerator.Length - 2; k >= 0; k--)
        {
            above = (above * x) + numerator[k];
        }

        Pack below = denominator[^1];
        for (var k = denominator.Length - 2; k >= 0; k--)
        {
            below = (below * x) + denominator[k];
        }

        return above / below;
    }
}
