using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Simulation;

/// <summary>A microgrid's assets with their plan: it makes a bid from any state, and dispatches any award. It keeps no run's state.</summary>
internal sealed class Plant
{
    private readonly Plan plan;
    private readonly AssetOperator[] operators;
    private readonly OfferStack stack;
    private readonly BidWriter writer;
    private readonly bool skipsDayAhead;

    public Plant(MarketSetup setup, Microgrid microgrid, Plan plan)
    {
        (this.plan, skipsDayAhead) = (plan, microgrid.Markets == Participation.RealTime);
        var realTimeValues = skipsDayAhead ? plan.Values.Energy : RealTimeValues(setup, plan.Values.Energy);
        var context = new OperatingContext(setup.Timeline, setup.Market, plan.Values.Energy, realTimeValues, plan.Values.Reserve);
        operators = [.. microgrid.Assets.Select((asset, a) => asset.Operate(plan.Assets[a], context))];
        (stack, writer) = (new OfferStack(setup.Market), new BidWriter(microgrid, setup.Market));
    }

    public int AssetCount => operators.Length;

    public int SlotCount => Slots.FirstAsset + operators.Length;

    public AssetState[] PlannedStates(int period) => Array.ConvertAll(operators, asset => asset.PlannedState(period));

    public double[] PlannedInputs(int period) => Array.ConvertAll(plan.Assets, asset => asset.Input.Length > 0 ? asset.Input[period] : 0);

    /// <summary>Adds one bid to the sheet, and leaves in <paramref name="power"/> each slot's MW if no block is awarded.</summary>
    public void Bid(bool isRealTime, in BidTerms terms, ReadOnlySpan<AssetState> states, ReadOnlySpan<double> inputs, Span<double> power, BidSheet sheet)
    {
        if (!isRealTime && skipsDayAhead)
        {
            sheet.EndBid();
            return;
        }

        stack.Begin(isRealTime, plan.Values.Energy[terms.Period], plan.Values.Reserve[terms.Period]);
        for (var a = 0; a < operators.Length; a++)
        {
            (stack.Slot, stack.IsOpen) = (Slots.FirstAsset + a, plan.Assets[a].IsOpen[terms.Period]);
            power[Slots.FirstAsset + a] = operators[a].Offer(terms.Period, states[a], inputs[a], stack);
        }

        if (!isRealTime && plan.Curves[terms.Period] is { } curve)
        {
            CurveFollower.Follow(stack, power, curve);
        }

        writer.Write(stack, power, terms, sheet);
    }

    /// <summary>Runs the assets to the awards of one bid's blocks, and returns the MW unserved and spilled.</summary>
    public (double Unserved, double Spilled) Deliver(
        int period, ReadOnlySpan<Block> bid, ReadOnlySpan<Source> sources, ReadOnlySpan<Award> awards,
        Span<AssetState> states, ReadOnlySpan<double> inputs, Span<double> power, Span<AssetOutput> outputs)
    {
        outputs.Clear();
        for (var k = 0; k < bid.Length; k++)
        {
            if (awards[k].Reserve > 0)
            {
                outputs[sources[k].Reserve - Slots.FirstAsset].Reserve += awards[k].Reserve;
            }

            var end = k + 1;
            while (end < bid.Length && bid[end].Price == bid[k].Price && awards[k].Reserve == 0 && awards[end].Reserve == 0)
            {
                end++;
            }

            if (end == k + 1)
            {
                power[sources[k].Energy] += awards[k].Energy;
                continue;
            }

            FillInMeritOrder(bid[k..end], sources[k..end], awards[k..end], power);
            k = end - 1;
        }

        for (var a = 0; a < operators.Length; a++)
        {
            outputs[a].Power = power[Slots.FirstAsset + a];
            operators[a].Deliver(period, ref states[a], inputs[a], ref outputs[a]);
        }

        // A bid drops slivers at the tolerance, and a few of them are not a shortage.
        static double Real(double amount) => amount > 10 * Block.Tolerance ? amount : 0;
        return (Real(power[Slots.Unserved]), Real(-power[Slots.Spilled]));
    }

    public double SurplusEnergy(ReadOnlySpan<AssetState> states)
    {
        var energy = 0.0;
        for (var a = 0; a < operators.Length; a++)
        {
            energy += operators[a].SurplusEnergy(states[a]);
        }

        return energy;
    }

    /// <summary>The auction shares equal prices pro rata, but the floor and the cap make unequal costs look equal.</summary>
    private static void FillInMeritOrder(ReadOnlySpan<Block> blocks, ReadOnlySpan<Source> sources, ReadOnlySpan<Award> awards, Span<double> power)
    {
        var left = 0.0;
        for (var k = 0; k < blocks.Length; k++)
        {
            left += awards[k].Energy + (blocks[k].IsBuy ? blocks[k].Quantity : 0);
        }

        for (var k = 0; k < blocks.Length; k++)
        {
            var taken = Math.Min(left, blocks[k].Quantity);
            power[sources[k].Energy] += taken - (blocks[k].IsBuy ? blocks[k].Quantity : 0);
            left -= taken;
        }
    }

    /// <summary>Where the plan expects the grid to set the price, real time is expected to differ as the grid's forecasts do.</summary>
    private static double[] RealTimeValues(MarketSetup setup, double[] values) => setup.Grid?.RealTimePrice is null
        ? values
        : setup.Timeline.Whole.Map(t => setup.ForecastOffer(t) is var offer && values[t] > offer.ExportPrice - 1e-6 && values[t] < offer.ImportPrice + 1e-6
            ? values[t] + setup.RealTimeForecastOffer(t).WholesalePrice.GetValueOrDefault() - offer.WholesalePrice.GetValueOrDefault()
            : values[t]);
}
