using MicrogridMarket.Bidding;

namespace MicrogridMarket.Assets;

/// <summary>
/// How a store's state of charge follows its power over one period: at the end it is idle − rate × hours × power.
/// </summary>
/// <param name="Idle">The state of charge at the period's end if the power were 0, in MWh.</param>
/// <param name="Rate">The MWh of stored energy that a MWh at the bus stands for.</param>
/// <param name="Hours">The period's length.</param>
internal readonly record struct StorageTransition(double Idle, double Rate, double Hours)
{
    public double PowerToReach(double stateOfCharge) => (Idle - stateOfCharge) / (Rate * Hours);

    /// <summary>
    /// Offers a range of power at the storage value of the energy that it uses, plus a cost per MWh: eq. (V4).
    /// </summary>
    public void Offer(
        OfferStack stack,
        ConcaveFunction value,
        double low,
        double high,
        double cost,
        in PlannedDispatch planned
    )
    {
        if (high <= low)
        {
            return;
        }

        var piece = value.PieceAt(Idle - (Rate * Hours * low));
        if (piece < 0)
        {
            // A store with no usable capacity has no storage value.
            stack.Add(low, high, stack.EnergyValue, planned);
        }

        // More power leaves less energy, so the segments walk down the value function.
        for (var from = low; piece >= 0 && from < high; piece--)
        {
            var to = piece == 0 ? high : double.MinNative(high, PowerToReach(value.StartOf(piece)));
            if (to > from)
            {
                stack.Add(from, to, (value.SlopeOf(piece) * Rate) + cost, planned);
                from = to;
            }
        }
    }
}
