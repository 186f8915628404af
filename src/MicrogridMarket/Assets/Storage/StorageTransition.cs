using MicrogridMarket.Bidding;
using MicrogridMarket.Vectors;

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
    ) => new TransitionPack(Idle, Rate, Hours).Offer(stack.Stacks, value, low, high, cost, new PlannedPack(planned));
}

/// <summary>A <see cref="StorageTransition"/> for each run of a pack.</summary>
internal readonly struct TransitionPack(Pack idle, double rate, double hours)
{
    /// <inheritdoc cref="StorageTransition.Offer"/>
    public void Offer(StackPack stack, ConcaveFunction value, Pack low, Pack high, double cost, in PlannedPack planned)
    {
        var walking = stack.Runs & (high > low);
        if (!walking.Any)
        {
            return;
        }

        if (value.PieceCount == 0)
        {
            // A store with no usable capacity has no storage value.
            stack.Add(low, high, stack.EnergyValue, planned);
            return;
        }

        // More power leaves less energy, so the segments walk down the value function.
        var piece = value.PieceAt(idle - (rate * hours * low), walking);
        for (var from = low; walking.Any; walking &= from < high)
        {
            value.Read(piece, out var start, out var slope);
            var to = Pack.Where(piece > 0, Pack.Min(high, (idle - start) / (rate * hours)), high);
            to = Pack.Where(walking, Pack.Max(to, from), from);
            stack.Add(from, to, (slope * rate) + cost, planned);
            from = to;
            piece -= 1;
        }
    }
}
