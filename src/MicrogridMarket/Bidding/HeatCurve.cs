using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>
/// The least cost of balancing heat, against the electricity that comes with it. It is convex and piecewise linear. At
/// any electricity price, the heat's own merit order gives one corner. The price at which two known corners cost the
/// same then gives any corner between them.
/// </summary>
internal sealed class HeatCurve(int members)
{
    // At this premium on electricity, per MWh, nothing else matters.
    private const double ExtremePremium = 1e9;

    // A corner must save more than this much money an hour, or it lies on the line between its neighbours.
    private const double NegligibleSaving = 1e-9;

    private readonly List<HeatSegment> segments = [];
    private readonly List<Corner> corners = [];

    // Each member's MW of heat, corner after corner.
    private readonly List<double> memberHeat = [];
    private double requiredHeat;

    /// <summary>In rising order of electricity.</summary>
    public IReadOnlyList<Corner> Corners => corners;

    /// <summary>The MW of electricity that are best at the expected price.</summary>
    public double ExpectedPower { get; private set; }

    public void Clear() => segments.Clear();

    public void Add(in HeatSegment segment) => segments.Add(segment);

    /// <summary>Finds the corners, given the MW of heat that the segments must supply.</summary>
    public void Trace(double heat)
    {
        requiredHeat = heat;
        corners.Clear();
        memberHeat.Clear();
        var lowest = BestAt(-ExtremePremium);
        var expected = BestAt(0);
        var highest = BestAt(ExtremePremium);
        ExpectedPower = expected.Power;
        corners.Add(expected.Power - lowest.Power > Block.Tolerance ? lowest : expected);
        AddCorners(corners[0], expected);
        AddCorners(expected, highest);
    }

    /// <summary>The MW of heat from one member's segments, at a given MW of electricity from all segments.</summary>
    public double HeatOf(int member, double power)
    {
        var found = corners.FindIndex(corner => corner.Power >= power);
        var k = found >= 0 ? found : corners.Count - 1;
        var below = corners[Math.Max(0, k - 1)];
        var above = corners[k];
        var share = k == 0 ? 1 : Math.Min(1, (power - below.Power) / (above.Power - below.Power));
        return ((1 - share) * memberHeat[below.FirstHeat + member]) + (share * memberHeat[above.FirstHeat + member]);
    }

    /// <summary>Adds the corners after one, up to and including another.</summary>
    private void AddCorners(Corner from, Corner to)
    {
        if (to.Power - from.Power <= Block.Tolerance)
        {
            return;
        }

        var breakEven = (to.Cost - from.Cost) / (to.Power - from.Power);
        var best = BestAt(breakEven);
        var saving = from.Cost - best.Cost + (breakEven * (best.Power - from.Power));
        var liesBetween = best.Power > from.Power + Block.Tolerance && best.Power < to.Power - Block.Tolerance;
        if (saving > NegligibleSaving && liesBetween)
        {
            AddCorners(from, best);
            AddCorners(best, to);
        }
        else
        {
            corners.Add(to);
        }
    }

    /// <summary>Supplies the heat in merit order, with electricity at a premium above its expected price.</summary>
    private Corner BestAt(double premium)
    {
        Span<double> netCosts = stackalloc double[segments.Count];
        Span<int> meritOrder = stackalloc int[segments.Count];
        for (var k = 0; k < segments.Count; k++)
        {
            netCosts[k] = segments[k].Cost - (premium * segments[k].PowerToHeat);
            meritOrder[k] = k;
        }

        netCosts.Sort(meritOrder);
        var firstHeat = memberHeat.Count;
        for (var m = 0; m < members; m++)
        {
            memberHeat.Add(0);
        }

        var remaining = requiredHeat;
        var power = 0.0;
        var cost = 0.0;
        for (var k = 0; k < meritOrder.Length && remaining > 0; k++)
        {
            var segment = segments[meritOrder[k]];
            var taken = Math.Min(remaining, segment.Size);
            power += taken * segment.PowerToHeat;
            cost += taken * segment.Cost;
            remaining -= taken;
            memberHeat[firstHeat + segment.Member] += taken;
        }

        return new Corner(power, cost, firstHeat);
    }

    /// <param name="Power">MW of electricity.</param>
    /// <param name="Cost">Per hour, less the expected value of the electricity and the heat.</param>
    /// <param name="FirstHeat">Where its members' heat starts in the list of all corners.</param>
    internal readonly record struct Corner(double Power, double Cost, int FirstHeat);
}

/// <summary>A segment of an offer of heat.</summary>
/// <param name="Member">Who gives it.</param>
/// <param name="Size">MW of heat.</param>
/// <param name="PowerToHeat">
/// The MWh of electricity that come with each MWh of it. It is negative for a heat pump.
/// </param>
/// <param name="Cost">Per MWh, less the expected value of that heat and electricity.</param>
internal readonly record struct HeatSegment(int Member, double Size, double PowerToHeat, double Cost);
