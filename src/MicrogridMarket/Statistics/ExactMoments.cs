using System.Numerics;

namespace MicrogridMarket.Statistics;

/// <summary>
/// The count, sum and sum of squares of some values. They are integers, so the order of adding cannot change them.
/// </summary>
internal struct ExactMoments
{
    // Values count in steps of 1e-9, and their squares in steps of 1e-12. That leaves room for 1e8 values of 1e9.
    private const double StepsPerUnit = 1e9;
    private const double RootStepsPerUnit = 1e6;

    private Int128 sum;

    // These two are of the values in the coarser steps.
    private Int128 coarseSum;
    private Int128 sumOfSquares;

    // It is as wide as the others, so that the struct has no padding and its bytes are always the same.
    private Int128 count;

    public readonly long Count => (long)count;

    public readonly double Sum => (double)sum / StepsPerUnit;

    public readonly double? Mean => Count > 0 ? (double)sum / Count / StepsPerUnit : null;

    /// <summary>The sample standard deviation. It needs two values.</summary>
    public readonly double? Sd =>
        Count > 1
            ? Math.Sqrt(
                (double)((Count * (BigInteger)sumOfSquares) - BigInteger.Pow(coarseSum, 2)) / Count / (Count - 1)
            ) / RootStepsPerUnit
            : null;

    public void Add(double? value)
    {
        if (value is { } known)
        {
            Int128 coarse = (long)Math.Round(known * RootStepsPerUnit);
            sum += (long)Math.Round(known * StepsPerUnit);
            coarseSum += coarse;
            sumOfSquares += coarse * coarse;
            count++;
        }
    }

    public void Add(in ExactMoments other)
    {
        sum += other.sum;
        coarseSum += other.coarseSum;
        sumOfSquares += other.sumOfSquares;
        count += other.count;
    }
}
