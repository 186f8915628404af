using MicrogridMarket.Bidding;

namespace MicrogridMarket.Assets.Storage;

/// <summary>How a store's level follows its power over one period: level after = level - rate × hours × power.</summary>
/// <param name="Level">MWh, if the power were 0.</param>
/// <param name="Rate">The MWh of content that a MWh at the bus stands for.</param>
/// <param name="Hours">The period's length.</param>
internal readonly record struct StorageTransition(double Level, double Rate, double Hours)
{
    public double PowerToReach(double level) => (Level - level) / (Rate * Hours);

    /// <summary>Offers a range of power at the worth of the content that it uses, plus a cost per MWh.</summary>
    public void Offer(OfferStack stack, ConcaveFunction worth, double low, double high, double cost, in PlannedDispatch planned)
    {
        if (high <= low)
        {
            return;
        }

        // More power leaves less content, so the steps walk down the curve of worth.
        var k = worth.PieceAt(Level - (Rate * Hours * low));
        if (k < 0)
        {
            stack.Add(low, high, stack.EnergyValue, planned);
        }

        for (var from = low; k >= 0 && from < high; k--)
        {
            var to = k == 0 ? high : double.MinNative(high, PowerToReach(worth.StartOf(k)));
            if (to > from)
            {
                stack.Add(from, to, (worth.SlopeOf(k) * Rate) + cost, planned);
                from = to;
            }
        }
    }
}
