namespace MicrogridMarket.Participants;

/// <summary>MWh of electricity and of heat in storage, or a price per MWh for each.</summary>
internal readonly record struct EnergyByCarrier(double Electricity, double Heat)
{
    public double ValueAt(EnergyByCarrier prices) => (Electricity * prices.Electricity) + (Heat * prices.Heat);
}
