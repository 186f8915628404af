using MathNet.Numerics.Distributions;

namespace MicrogridMarket.Assets;

/// <summary>
/// The distribution of a plant's available power, as a mixture of narrow uniform distributions, or cells. A power curve
/// has jumps and flat parts, which defeat a fixed quadrature rule. So a cell is halved until the power is nearly linear
/// in it.
/// </summary>
internal sealed class PowerDistribution
{
    // The first cells divide the normal scores from -6 to 6 evenly. The two outer ones reach on to a score of 8.
    private const int FirstCells = 64;
    private const double FirstCellsScore = 6;
    private const double WidestScore = 8;

    // A cell is halved until it adds less than this share of the capacity to the error of a mean, or is this unlikely.
    private const double Accuracy = 1e-9;
    private const double SmallestProbability = 2e-8;

    private readonly List<(double Probability, double Low, double High)> cells = [];
    private readonly Func<double, double> powerAtScore;
    private readonly double capacity;

    /// <param name="powerAtScore">The MW as a function of a standard normal score.</param>
    /// <param name="capacity">The rated MW.</param>
    public PowerDistribution(Func<double, double> powerAtScore, double capacity)
    {
        this.powerAtScore = powerAtScore;
        this.capacity = capacity;
        var innerEdges = Enumerable
            .Range(1, FirstCells - 1)
            .Select(k => Normal.CDF(0, 1, (2 * FirstCellsScore * k / FirstCells) - FirstCellsScore));
        var edges = innerEdges.Prepend(0).Append(1).Select(QuantileAt).ToList();
        for (var k = 0; k < FirstCells; k++)
        {
            AddCells(edges[k], edges[k + 1]);
        }

        Mean = cells.Sum(cell => cell.Probability * (cell.Low + cell.High) / 2);
    }

    /// <summary>In MW.</summary>
    public double Mean { get; }

    /// <summary>The probability of exactly this power, such as none or the rated power.</summary>
    public double ProbabilityOf(double power) =>
        cells.Where(cell => cell.Low == power && cell.High == power).Sum(cell => cell.Probability);

    /// <summary>
    /// E[max(0, schedule − available power)] in MW, and its slope, which is the probability of a shortfall.
    /// </summary>
    public (double Height, double Slope) ExpectedShortfall(double schedule)
    {
        var shortfall = 0.0;
        var probability = 0.0;
        foreach (var (weight, low, high) in cells)
        {
            if (low <= schedule)
            {
                var weightBelow = high <= schedule ? weight : weight * (schedule - low) / (high - low);
                shortfall += weightBelow * (schedule - ((low + Math.Min(high, schedule)) / 2));
                probability += weightBelow;
            }
        }

        return (shortfall, probability);
    }

    private Quantile QuantileAt(double probability) =>
        new(probability, powerAtScore(Math.Clamp(Normal.InvCDF(0, 1, probability), -WidestScore, WidestScore)));

    private void AddCells(Quantile from, Quantile to)
    {
        var probability = to.Probability - from.Probability;
        var middle = QuantileAt((from.Probability + to.Probability) / 2);
        var touchesFlatPart = Math.Min(from.Power, to.Power) == 0 || Math.Max(from.Power, to.Power) == capacity;
        var leavesFlatPart = touchesFlatPart && from.Power != to.Power;
        var error = probability * Math.Abs(middle.Power - ((from.Power + to.Power) / 2));
        if (probability > SmallestProbability && (leavesFlatPart || error > Accuracy * capacity))
        {
            AddCells(from, middle);
            AddCells(middle, to);
            return;
        }

        cells.Add((probability / 2, Math.Min(from.Power, middle.Power), Math.Max(from.Power, middle.Power)));
        cells.Add((probability / 2, Math.Min(middle.Power, to.Power), Math.Max(middle.Power, to.Power)));
    }

    /// <summary>The MW at a cumulative probability of the weather.</summary>
    private readonly record struct Quantile(double Probability, double Power);
}
