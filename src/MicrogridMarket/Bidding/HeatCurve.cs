using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>
/// The cheapest ways to balance heat, against the electricity that they give. At any electricity price the heat's own
/// merit order finds the best way, so the curve's corners are found by trying the price at which two known ones tie.
/// </summary>
internal sealed class HeatCurve(int members)
{
    private const double Extreme = 1e9;

    private readonly List<HeatSegment> steps = [];
    private readonly List<Corner> corners = [];
    private readonly List<double> heats = [];
    private double need;

    /// <summary>In rising order of electricity.</summary>
    public IReadOnlyList<Corner> Corners => corners;

    /// <summary>The MW of electricity that are best at the expected price.</summary>
    public double Expected { get; private set; }

    public void Clear() => steps.Clear();

    public void Add(in HeatSegment step) => steps.Add(step);

    /// <param name="need">The MW of heat that the steps must give.</param>
    public void Trace(double need)
    {
        this.need = need;
        corners.Clear();
        heats.Clear();
        var (low, middle, high) = (BestAt(-Extreme), BestAt(0), BestAt(Extreme));
        Expected = middle.Power;
        corners.Add(middle.Power - low.Power > Block.Tolerance ? low : middle);
        Join(corners[0], middle);
        Join(middle, high);
    }

    /// <summary>The MW of heat from one member's steps, at a given MW of electricity from all steps.</summary>
    public double HeatOf(int member, double power)
    {
        var k = corners.FindIndex(corner => corner.Power >= power) is >= 0 and var found ? found : corners.Count - 1;
        var (below, above) = (corners[Math.Max(0, k - 1)], corners[k]);
        var share = k == 0 ? 1 : Math.Min(1, (power - below.Power) / (above.Power - below.Power));
        return ((1 - share) * heats[below.Heats + member]) + (share * heats[above.Heats + member]);
    }

    /// <summary>Adds the corners after one, up to another.</summary>
    private void Join(Corner from, Corner to)
    {
        if (to.Power - from.Power <= Block.Tolerance)
        {
            return;
        }

        var tie = (to.Cost - from.Cost) / (to.Power - from.Power);
        var best = BestAt(tie);
        var gain = from.Cost - best.Cost + (tie * (best.Power - from.Power));
        if (gain > 1e-9 && best.Power > from.Power + Block.Tolerance && best.Power < to.Power - Block.Tolerance)
        {
            Join(from, best);
            Join(best, to);
        }
        else
        {
            corners.Add(to);
        }
    }

    /// <summary>Fills the need in merit order, with electricity worth some more than expected.</summary>
    private Corner BestAt(double premium)
    {
        Span<double> merits = stackalloc double[steps.Count];
        Span<int> order = stackalloc int[steps.Count];
        for (var k = 0; k < steps.Count; k++)
        {
            (merits[k], order[k]) = (steps[k].Cost - (premium * steps[k].Power), k);
        }

        merits.Sort(order);
        var (left, corner) = (need, new Corner(0, 0, heats.Count));
        for (var m = 0; m < members; m++)
        {
            heats.Add(0);
        }

        for (var k = 0; k < order.Length && left > 0; k++)
        {
            var step = steps[order[k]];
            var taken = Math.Min(left, step.Size);
            (corner, left) = (new Corner(corner.Power + (taken * step.Power), corner.Cost + (taken * step.Cost), corner.Heats), left - taken);
            heats[corner.Heats + step.Member] += taken;
        }

        return corner;
    }

    /// <param name="Power">MW of electricity.</param>
    /// <param name="Cost">Per hour, less the expected worth of the electricity and heat.</param>
    /// <param name="Heats">Where its members' heats stand in a list.</param>
    internal readonly record struct Corner(double Power, double Cost, int Heats);
}

/// <param name="Member">Who gives it.</param>
/// <param name="Size">MW of heat.</param>
/// <param name="Power">The MWh of electricity that come with each MWh of it; negative for a heat pump.</param>
/// <param name="Cost">Per MWh, less the expected worth of that heat and electricity.</param>
internal readonly record struct HeatSegment(int Member, double Size, double Power, double Cost);
