using MathNet.Numerics.Distributions;

namespace MicrogridMarket.Assets.Renewables;

/// <summary>
/// The law of a plant's available power, as a mixture of narrow uniform laws. A power curve has jumps and flat parts,
/// which defeat a fixed quadrature rule; so a cell is halved until the power is nearly linear in it.
/// </summary>
internal sealed class PowerLaw
{
    private const int FirstCells = 64;
    private const double WidestScore = 8;
    private const double Accuracy = 2e-10;

    private readonly List<(double Chance, double Low, double High)> cells = [];
    private readonly Func<double, double> powerAt;
    private readonly double capacity;

    /// <param name="powerAtScore">The MW as a function of a standard normal score.</param>
    /// <param name="capacity">The rated MW.</param>
    public PowerLaw(Func<double, double> powerAtScore, double capacity)
    {
        (powerAt, this.capacity) = (chance => powerAtScore(Math.Clamp(Normal.InvCDF(0, 1, chance), -WidestScore, WidestScore)), capacity);
        var edges = Enumerable.Range(1, FirstCells - 1).Select(k => Normal.CDF(0, 1, (12.0 * k / FirstCells) - 6)).Prepend(0).Append(1).Select(Point).ToList();
        for (var k = 0; k < FirstCells; k++)
        {
            Cover(edges[k], edges[k + 1]);
        }

        Mean = cells.Sum(cell => cell.Chance * (cell.Low + cell.High) / 2);
    }

    /// <summary>MW.</summary>
    public double Mean { get; }

    /// <summary>The chance of exactly this power.</summary>
    public double MassAt(double power) => cells.Where(cell => cell.Low == power && cell.High == power).Sum(cell => cell.Chance);

    /// <summary>The mean MW by which the available power falls short of a schedule, and the chance that it does.</summary>
    public (double Height, double Slope) ShortOf(double schedule)
    {
        var (mean, chance) = (0.0, 0.0);
        foreach (var (weight, low, high) in cells)
        {
            if (low <= schedule)
            {
                var below = high <= schedule ? weight : weight * (schedule - low) / (high - low);
                (mean, chance) = (mean + (below * (schedule - ((low + Math.Min(high, schedule)) / 2))), chance + below);
            }
        }

        return (mean, chance);
    }

    private (double Chance, double Power) Point(double chance) => (chance, powerAt(chance));

    private void Cover((double Chance, double Power) from, (double Chance, double Power) to)
    {
        var (chance, middle) = (to.Chance - from.Chance, Point((from.Chance + to.Chance) / 2));
        var leavesFlat = from.Power != to.Power && (Math.Min(from.Power, to.Power) == 0 || Math.Max(from.Power, to.Power) == capacity);
        if (chance > 100 * Accuracy && (leavesFlat || chance * Math.Abs(middle.Power - ((from.Power + to.Power) / 2)) > 5 * Accuracy * capacity))
        {
            Cover(from, middle);
            Cover(middle, to);
            return;
        }

        cells.Add((chance / 2, Math.Min(from.Power, middle.Power), Math.Max(from.Power, middle.Power)));
        cells.Add((chance / 2, Math.Min(middle.Power, to.Power), Math.Max(middle.Power, to.Power)));
    }
}
