using MathNet.Numerics.Distributions;

namespace MicrogridMarket.Assets.Renewables;

/// <summary>
/// The law of a plant's available power, as a mixture of narrow uniform laws. A power curve has jumps and flat parts,
/// which defeat a fixed quadrature rule; so a cell is halved until the power is nearly linear in it.
/// </summary>
internal sealed class PowerDistribution
{
    private const int FirstCells = 64;
    private const double WidestScore = 8;
    private const double Accuracy = 2e-10;

    private readonly List<(double Probability, double Low, double High)> cells = [];
    private readonly Func<double, double> powerAt;
    private readonly double capacity;

    /// <param name="powerAtScore">The MW as a function of a standard normal score.</param>
    /// <param name="capacity">The rated MW.</param>
    public PowerDistribution(Func<double, double> powerAtScore, double capacity)
    {
        (powerAt, this.capacity) = (probability => powerAtScore(Math.Clamp(Normal.InvCDF(0, 1, probability), -WidestScore, WidestScore)), capacity);
        var edges = Enumerable.Range(1, FirstCells - 1).Select(k => Normal.CDF(0, 1, (12.0 * k / FirstCells) - 6)).Prepend(0).Append(1).Select(Point).ToList();
        for (var k = 0; k < FirstCells; k++)
        {
            Cover(edges[k], edges[k + 1]);
        }

        Mean = cells.Sum(cell => cell.Probability * (cell.Low + cell.High) / 2);
    }

    /// <summary>MW.</summary>
    public double Mean { get; }

    /// <summary>The chance of exactly this power.</summary>
    public double ProbabilityOf(double power) => cells.Where(cell => cell.Low == power && cell.High == power).Sum(cell => cell.Probability);

    /// <summary>The mean MW by which the available power falls short of a schedule, and the chance that it does.</summary>
    public (double Height, double Slope) ExpectedShortfall(double schedule)
    {
        var (mean, probability) = (0.0, 0.0);
        foreach (var (weight, low, high) in cells)
        {
            if (low <= schedule)
            {
                var below = high <= schedule ? weight : weight * (schedule - low) / (high - low);
                (mean, probability) = (mean + (below * (schedule - ((low + Math.Min(high, schedule)) / 2))), probability + below);
            }
        }

        return (mean, probability);
    }

    private (double Probability, double Power) Point(double probability) => (probability, powerAt(probability));

    private void Cover((double Probability, double Power) from, (double Probability, double Power) to)
    {
        var (probability, middle) = (to.Probability - from.Probability, Point((from.Probability + to.Probability) / 2));
        var leavesFlat = from.Power != to.Power && (Math.Min(from.Power, to.Power) == 0 || Math.Max(from.Power, to.Power) == capacity);
        if (probability > 100 * Accuracy && (leavesFlat || probability * Math.Abs(middle.Power - ((from.Power + to.Power) / 2)) > 5 * Accuracy * capacity))
        {
            Cover(from, middle);
            Cover(middle, to);
            return;
        }

        cells.Add((probability / 2, Math.Min(from.Power, middle.Power), Math.Max(from.Power, middle.Power)));
        cells.Add((probability / 2, Math.Min(middle.Power, to.Power), Math.Max(middle.Power, to.Power)));
    }
}
