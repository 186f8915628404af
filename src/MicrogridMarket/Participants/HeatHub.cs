using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Statistics;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Participants;

/// <summary>
/// The assets that give or take heat. The heat balance ties their electricity together, so they offer it as one, along
/// a <see cref="HeatCurve"/>, in the slot of the first of them.
/// </summary>
internal sealed class HeatHub(
    MarketSetup setup,
    Microgrid microgrid,
    Plan plan,
    HeatHub.Member[] members,
    double[] electricityValues
)
{
    // The curve has one more member, which stands for unserved and dumped heat.
    private readonly HeatCurve curve = new(members.Length + 1);
    private readonly StackPack memberStack = new(setup.Market);
    private readonly SheddingOrder? order = SheddingOrder.Of(microgrid, setup.Market, isHeat: true);
    private readonly double[] demandByAsset = new double[microgrid.Assets.Count];
    private readonly int slot = Slots.FirstAsset + members[0].Asset;

    // Each member's own output, in MW, if none of its segments is taken.
    private readonly double[] lowestOutput = new double[members.Length];

    // The planned MW of unserved heat in each period. They are negative where heat is dumped.
    private readonly double[] plannedUnserved = Weighted.Sum(
        members.Select(member => plan.Assets[member.Asset].Power),
        members.Select(member => -member.Conversion.Heat)
    );
    private Pack costAtLowestPower;
    private readonly bool[] variesByScenario = setup.Timeline.Whole.Map(t =>
        members.Any(member => plan.Assets[member.Asset].VariesByScenario[t])
    );

    /// <summary>
    /// What its last offer costs per hour at its lowest electricity: its members' segments and gas, and any heat that
    /// is lost or dumped. The members' own costs at their lowest output are not included.
    /// </summary>
    public Pack CostAtLowestPower => costAtLowestPower;

    /// <summary>Null unless the plan is robust.</summary>
    public RobustHolds? Holds { get; init; }

    /// <summary>Each run has a curve of its own, so they offer one after the other.</summary>
    public void Offer(PortfolioState state, in RunPack runs, StackPack stack, Span<Pack> power)
    {
        foreach (var member in members)
        {
            power[Slots.FirstAsset + member.Asset] = 0;
        }

        stack.Slot = slot;
        stack.VariesByScenario = variesByScenario[state.Period] || IsFree(state.Period, stack.IsRealTime);
        var offering = stack.Runs;
        var first = stack.Segments.Count;
        foreach (var lane in offering)
        {
            var (lowestPower, mustRun) = TraceCurve(state, runs, lane, stack.IsRealTime);
            var corners = curve.Corners;
            Pack.Lane(ref power[slot], lane) = lowestPower + corners[0].Power;
            stack.Open(lane, first);
            stack.AddMustRun(mustRun);
            for (var k = 1; k < corners.Count; k++)
            {
                var from = corners[k - 1];
                var to = corners[k];
                var marginalCost = stack.EnergyValue + ((to.Cost - from.Cost) / (to.Power - from.Power));
                stack.Add(from.Power, to.Power, marginalCost, new PlannedPack(curve.ExpectedPower));
            }
        }

        stack.Reopen(offering);
    }

    /// <summary>Divides the hub's electricity in a run among its members, and sets each one's own output.</summary>
    public void Divide(PortfolioState state, in RunPack runs, int lane, Span<OutputPack> outputs)
    {
        var power = state.SlotPowerOf(runs.Index)[slot][lane];
        var powerFromSegments = power - TraceCurve(state, runs, lane, isRealTime: true).LowestPower;
        for (var m = 0; m < members.Length; m++)
        {
            var (a, conversion, _) = members[m];
            Pack.Lane(ref outputs[a].Power, lane) =
                lowestOutput[m] + (curve.HeatOf(m, powerFromSegments) / conversion.Heat);
        }
    }

    /// <summary>Turns the members' own outputs into electricity, heat and gas, once they are delivered.</summary>
    /// <returns>The MW of heat that are left over. They are negative if some heat is unserved.</returns>
    public Pack Convert(Span<OutputPack> outputs)
    {
        Pack surplus = 0;
        foreach (var (a, conversion, _) in members)
        {
            conversion.Apply(ref outputs[a]);
            surplus += outputs[a].Heat;
        }

        return surplus;
    }

    /// <summary>Collects the members' segments, and traces the curve from them.</summary>
    /// <returns>
    /// Their MW of electricity if no segment is taken, and the part of it that cannot be turned down.
    /// </returns>
    private (double LowestPower, double MustRun) TraceCurve(
        PortfolioState state,
        in RunPack runs,
        int lane,
        bool isRealTime
    )
    {
        var period = state.Period;
        var lowestPower = 0.0;
        var lowestHeat = 0.0;
        var lowestGas = 0.0;
        var mustRun = 0.0;
        var heatDemand = 0.0;
        var flexibleHeat = 0.0;
        curve.Clear();
        for (var m = 0; m < members.Length; m++)
        {
            var (a, conversion, values) = members[m];
            memberStack.Begin(Mask.Only(lane), isRealTime, values[period], reserveValue: 0);
            memberStack.VariesByScenario = variesByScenario[period];
            Holds?.Prepare(memberStack, period, a);
            lowestOutput[m] = state.Offer(runs, a, memberStack)[lane];
            lowestPower += conversion.Power * lowestOutput[m];
            lowestHeat += conversion.Heat * lowestOutput[m];
            lowestGas += conversion.Gas * lowestOutput[m];
            mustRun += conversion.Power * memberStack.MustRun[lane];
            heatDemand += memberStack.FirmLoad[lane];
            demandByAsset[a] = memberStack.FirmLoad[lane];
            flexibleHeat += AddToCurve(m, lane, conversion);
        }

        // The last member leads from dumping all that could be left over, to leaving all demand unserved.
        var maxDumped = Math.Max(0, lowestHeat + flexibleHeat);
        var planned = new PlannedPack(plannedUnserved[period]);
        memberStack.Begin(Mask.Only(lane), isRealTime, plan.HeatValues[period], reserveValue: 0);
        memberStack.VariesByScenario = variesByScenario[period] || IsFree(period, isRealTime);
        memberStack.Add(-maxDumped, 0, -microgrid.HeatDumpCost, planned);
        var unserved = 0.0;
        foreach (var (asset, value) in order?.Loads ?? [])
        {
            memberStack.Add(unserved, unserved + demandByAsset[asset], value, planned);
            unserved += demandByAsset[asset];
        }

        memberStack.Add(unserved, heatDemand, microgrid.LostHeatCost(setup.Market), planned);
        AddToCurve(members.Length, lane, ConversionFactors.HeatOnly);
        curve.Trace(maxDumped - lowestHeat);

        // The curve's costs are net of the expected values of its electricity and its heat.
        var lowest = curve.Corners[0];
        var expectedValue =
            (electricityValues[period] * lowest.Power) + (plan.HeatValues[period] * (maxDumped - lowestHeat));
        var gasCost = setup.GasCost(period);
        Pack.Lane(ref costAtLowestPower, lane) =
            lowest.Cost + expectedValue + (microgrid.HeatDumpCost * maxDumped) + (gasCost * lowestGas);
        return (lowestPower, mustRun);
    }

    /// <summary>Whether a robust plan leaves the dispatch to real time.</summary>
    private bool IsFree(int period, bool isRealTime) =>
        isRealTime && Holds is not null && plan.Robust[period] is { HasUncertainInputs: true };

    /// <summary>Restates a member's segments in heat, and returns their total MW.</summary>
    private double AddToCurve(int member, int lane, ConversionFactors conversion)
    {
        var total = 0.0;
        foreach (ref var segment in memberStack.Segments.Sorted)
        {
            var heat = conversion.Heat * segment.Size[lane];
            var netCost = (segment.Price[lane] - memberStack.EnergyValue) / conversion.Heat;
            curve.Add(new HeatSegment(member, heat, conversion.Power / conversion.Heat, netCost));
            total += heat;
        }

        return total;
    }

    /// <param name="Asset">Its index in the microgrid.</param>
    /// <param name="Conversion">What its own output stands for.</param>
    /// <param name="Values">The marginal value of a MWh of that output in the plan, less its gas.</param>
    internal sealed record Member(int Asset, ConversionFactors Conversion, IReadOnlyList<double> Values);
}
