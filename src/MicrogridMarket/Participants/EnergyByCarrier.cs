namespace MicrogridMarket.Participants;

/// <summary>MWh of electricity and of heat in storage, or a price per MWh for each.</summary>
internal readonly record struct EnergyByCarrier(double Electricity, double Heat)
{
    public static EnergyByCarrier MeanOf(IReadOnlyCollection<EnergyByCarrier> values) =>
        new(values.Average(value => value.Electricity), values.Average(value => value.Heat));

    public double ValueAt(EnergyByCarrier prices) => (Electricity * prices.Electricity) + (Heat * prices.Heat);
}
