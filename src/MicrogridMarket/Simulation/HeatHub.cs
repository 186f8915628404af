using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Simulation;

/// <summary>
/// The assets that give or take heat. Their electricity is tied together by the heat balance, so they offer it as one,
/// along a <see cref="HeatCurve"/>, in the slot of the first of them.
/// </summary>
internal sealed class HeatHub(MarketSetup setup, Microgrid microgrid, Plan plan, HeatHub.Member[] members)
{
    // One member more stands for unserved and dumped heat.
    private readonly HeatCurve curve = new(members.Length + 1);
    private readonly OfferStack own = new(setup.Market);
    private readonly double[] lowest = new double[members.Length];
    private readonly double[] plannedLack = Weighted.Sum(members.Select(each => plan.Assets[each.Asset].Power), members.Select(each => -each.Flows.Heat));
    private readonly bool[] isOpen = setup.Timeline.Whole.Map(t => members.Any(each => plan.Assets[each.Asset].VariesByScenario[t]));

    public void Offer(int period, ReadOnlySpan<AssetState> states, ReadOnlySpan<double> inputs, OfferStack stack, Span<double> power)
    {
        var (basePower, mustRun) = Trace(period, stack.IsRealTime, states, inputs);
        foreach (var member in members)
        {
            power[Slots.FirstAsset + member.Asset] = 0;
        }

        var corners = curve.Corners;
        (stack.Slot, stack.VariesByScenario) = (Slots.FirstAsset + members[0].Asset, isOpen[period]);
        power[stack.Slot] = basePower + corners[0].Power;
        stack.AddMustRun(mustRun);
        for (var k = 1; k < corners.Count; k++)
        {
            var (from, to) = (corners[k - 1], corners[k]);
            stack.Add(from.Power, to.Power, stack.EnergyValue + ((to.Cost - from.Cost) / (to.Power - from.Power)), new PlannedDispatch(curve.Expected));
        }
    }

    /// <summary>Shares the hub's electricity out, and returns the MW of heat left over; negative if some is unserved.</summary>
    public double Deliver(int period, Span<AssetState> states, ReadOnlySpan<double> inputs, ReadOnlySpan<double> power, Span<AssetOutput> outputs)
    {
        var fromSteps = power[Slots.FirstAsset + members[0].Asset] - Trace(period, isRealTime: true, states, inputs).Power;
        var surplus = 0.0;
        for (var m = 0; m < members.Length; m++)
        {
            var (a, asset, flows, _) = members[m];
            ref var output = ref outputs[a];
            var level = output.Power = lowest[m] + (curve.HeatOf(m, fromSteps) / flows.Heat);
            asset.Deliver(period, ref states[a], inputs[a], ref output);
            (output.Power, output.Heat, output.Gas) = (flows.Power * level, flows.Heat * level, flows.Gas * level);
            surplus += output.Heat;
        }

        return surplus;
    }

    /// <summary>Collects the members' steps. Returns their electricity with no step taken, and the part that cannot be turned down.</summary>
    private (double Power, double MustRun) Trace(int period, bool isRealTime, ReadOnlySpan<AssetState> states, ReadOnlySpan<double> inputs)
    {
        var (power, mustRun, heat, demand, most) = (0.0, 0.0, 0.0, 0.0, 0.0);
        curve.Clear();
        for (var m = 0; m < members.Length; m++)
        {
            var (a, asset, flows, values) = members[m];
            own.Begin(isRealTime, values[period], 0);
            own.VariesByScenario = isOpen[period];
            lowest[m] = states[a].IsOut ? 0 : asset.Offer(period, states[a], inputs[a], own);
            (power, heat) = (power + (flows.Power * lowest[m]), heat + (flows.Heat * lowest[m]));
            (mustRun, demand) = (mustRun + (flows.Power * own.MustRun), demand + own.FirmLoad);
            most += Collect(m, flows);
        }

        // From dumping all that could be left over, the last steps lead up to leaving all demand unserved.
        var mostDumped = Math.Max(0, heat + most);
        own.Begin(isRealTime, plan.HeatValues[period], 0);
        own.Add(-mostDumped, 0, -microgrid.HeatDumpCost, new PlannedDispatch(plannedLack[period]));
        own.Add(0, demand, microgrid.LostHeatCost(setup.Market), new PlannedDispatch(plannedLack[period]));
        Collect(members.Length, ConversionFactors.HeatOnly);
        curve.Trace(mostDumped - heat);
        return (power, mustRun);
    }

    private double Collect(int member, ConversionFactors flows)
    {
        var heat = 0.0;
        foreach (ref var step in own.Segments)
        {
            curve.Add(new HeatSegment(member, flows.Heat * step.Size, flows.Power / flows.Heat, (step.Price - own.EnergyValue) / flows.Heat));
            heat += flows.Heat * step.Size;
        }

        return heat;
    }

    /// <param name="Asset">Its index in the microgrid.</param>
    /// <param name="Operator">Offers and delivers its own output.</param>
    /// <param name="Flows">What that output stands for.</param>
    /// <param name="Values">What the plan takes a MWh of it to be worth, less its gas.</param>
    internal sealed record Member(int Asset, AssetOperator Operator, ConversionFactors Flows, double[] Values);
}
