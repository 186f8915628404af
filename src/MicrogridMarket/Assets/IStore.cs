namespace MicrogridMarket.Assets;

/// <summary>An asset that can carry energy from one day to the next.</summary>
internal interface IStore
{
    /// <summary>Null stands for <see cref="Cycle.Day"/>.</summary>
    Cycle? Cycle { get; }

    StoreRating Rating { get; }

    Asset With(Cycle cycle);
}

/// <summary>What every kind of store has.</summary>
/// <param name="Min">The lowest state of charge, in MWh.</param>
/// <param name="Initial">The state of charge at the study's start.</param>
/// <param name="Max">The highest state of charge.</param>
/// <param name="MaxCharge">In MW at the bus.</param>
/// <param name="MaxDischarge">Likewise.</param>
/// <param name="ChargeEfficiency">The MWh stored for each MWh drawn from the bus.</param>
/// <param name="DischargeEfficiency">The MWh given for each MWh stored.</param>
internal readonly record struct StoreRating(
    double Min,
    double Initial,
    double Max,
    double MaxCharge,
    double MaxDischarge,
    double ChargeEfficiency,
    double DischargeEfficiency
)
{
    /// <summary>The MWh that it gives from full to empty.</summary>
    public double DeliverableEnergy => (Max - Min) * DischargeEfficiency;
}
