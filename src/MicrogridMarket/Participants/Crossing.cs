using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Participants;

/// <summary>Carries bids out through a transformer, and awards back in. A purchase shrinks on its way to the bus, and a sale on its way out.</summary>
internal sealed class Crossing(Transformer transformer, Plan plan)
{
    public double Efficiency { get; } = transformer.Efficiency;

    /// <summary>A day-ahead curve as the bus sees it.</summary>
    public BidCurve Inside(BidCurve curve)
    {
        double[] prices = [.. curve.Prices.Zip(curve.Energy, (price, energy) => transformer.ValueOnBus(price, energy, price))];
        for (var k = 1; k < prices.Length; k++)
        {
            prices[k] = Math.Max(prices[k], prices[k - 1]);
        }

        return curve with { Prices = prices, Energy = Array.ConvertAll(curve.Energy, energy => energy > 0 ? energy / Efficiency : energy * Efficiency) };
    }

    public double PlannedShedding(int period) => plan.Unserved[period];

    /// <summary>
    /// Reserve counts by what it would do to the position in the market, which depends on the side of 0 that it lies
    /// on. Plans take it to lie just above their energy, so the steps are put in that order.
    /// </summary>
    /// <param name="stack">The steps.</param>
    /// <param name="lowest">The bus's position with none of them taken.</param>
    public void PutReserveAbovePlan(OfferStack stack, double lowest)
    {
        var steps = stack.Segments;
        var holdsReserve = false;
        foreach (ref var step in steps)
        {
            holdsReserve |= step.Use == PlannedUse.Reserve;
        }

        static int Rank(in Segment step) => step.Price == Block.None ? 3 : step.Use switch { PlannedUse.Energy => 0, PlannedUse.Reserve => 1, _ => 2 };
        for (var k = 1; k < steps.Length && holdsReserve; k++)
        {
            for (var j = k; j > 0 && Rank(steps[j - 1]) > Rank(steps[j]); j--)
            {
                (steps[j - 1], steps[j]) = (steps[j], steps[j - 1]);
            }
        }

        foreach (ref var step in steps)
        {
            if (step.Use != PlannedUse.Idle)
            {
                step.Source = step.Source with { ReserveFactor = step.Size / (Outside(lowest + step.Size) - Outside(lowest)) };
                lowest += step.Size;
            }
        }
    }

    /// <summary>Restates the steps' sizes and prices, and the stack's values, for the market's side.</summary>
    public void ToMarketSide(OfferStack stack, int firstSale, int period)
    {
        stack.Revalue(plan.MarginalValues.Energy[period], plan.MarginalValues.Reserve[period]);
        for (var k = 0; k < stack.Count; k++)
        {
            ref var step = ref stack.Segments[k];
            var isBuy = k < firstSale;
            var onBus = step.Price == Block.None && step.Use == PlannedUse.Reserve ? step.Source.ReserveFactor : isBuy ? Efficiency : 1 / Efficiency;
            (step.Size, step.ReservePrice, step.Source) = (step.Size / onBus, step.ReservePrice * onBus, step.Source with { ReserveFactor = onBus });
            step.Price = (onBus * step.Price) + (isBuy ? -transformer.Cost : transformer.Cost);
            step.MeritPrice = step.Price + Math.Max(0, stack.ReserveValue - step.ReservePrice);
            if (step.IsBinding)
            {
                stack.AlignWithPlan(ref step);
            }
        }
    }

    /// <summary>Turns each block's awarded MW into MW on the bus.</summary>
    public void ToBus(Span<double> energy)
    {
        var (sold, bought) = (0.0, 0.0);
        foreach (ref var amount in energy)
        {
            (sold, bought) = (sold + Math.Max(0, amount), bought + Math.Max(0, -amount));
            amount = amount > 0 ? amount / Efficiency : amount * Efficiency;
        }

        // What it both buys and sells never passes the transformer, so the dearest sales need not make up those losses.
        var saved = Math.Min(sold, bought) * ((1 / Efficiency) - Efficiency);
        for (var k = energy.Length - 1; k >= 0 && saved > 0; k--)
        {
            var less = Math.Clamp(energy[k], 0, saved);
            (energy[k], saved) = (energy[k] - less, saved - less);
        }
    }

    private double Outside(double power) => Transformer.ToMarket(power, Efficiency);
}
