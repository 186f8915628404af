using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>
/// The state of charge at which a horizon is to end, and the unpaid penalties on missing it: eq. (S5).
/// </summary>
/// <param name="StateOfCharge">In MWh.</param>
/// <param name="DeficitPrice">Per MWh that the missing energy would deliver.</param>
/// <param name="SurplusPrice">Per MWh that the excess energy would deliver.</param>
internal sealed record StorageTarget(double StateOfCharge, double DeficitPrice, double SurplusPrice)
{
    /// <summary>Eq. (S5).</summary>
    public StorageEnd AddTo(LinearModel model, StoreRating store)
    {
        var target = Math.Clamp(StateOfCharge, store.Min, store.Max);
        var deficit = model.Variable(0, target - store.Min);
        var surplus = model.Variable(0, store.Max - target);
        return new StorageEnd(
            StateOfCharge: target - deficit + surplus,
            Penalty: store.DischargeEfficiency * ((DeficitPrice * deficit) + (SurplusPrice * surplus)),
            Surplus: (store.DischargeEfficiency * surplus) - (1 / store.ChargeEfficiency * deficit)
        )
        {
            Columns = new StorePass.OpenEnd(target, Slot.Of(deficit), Slot.Of(surplus)),
        };
    }
}

/// <summary>How a store ends a horizon that has a <see cref="StorageTarget"/>.</summary>
/// <param name="StateOfCharge">In MWh.</param>
/// <param name="Penalty">For missing the target.</param>
/// <param name="Surplus">The MWh that an excess would deliver, less those that would refill a deficit.</param>
internal sealed record StorageEnd(Expression StateOfCharge, Expression Penalty, Expression Surplus)
{
    public StorePass.OpenEnd? Columns { get; init; }
}
