using MicrogridMarket.Assets;

namespace Extensions.Biogas;

/// <summary>
/// The checker's rule, written from the keys alone. It remembers the MWh of fuel that are left today.
/// </summary>
internal sealed class BiogasRule(BiogasEngine engine, CheckContext context) : AssetRule<double>(context)
{
    private readonly HashSet<int> dayStarts = [.. context.Timeline.Days.Select(day => day.First)];

    public override string? Check(in AssetConditions now, in AssetOutput output, ref double memory)
    {
        var fuelBefore = dayStarts.Contains(now.Period) ? engine.DailyEnergy : memory;
        memory = fuelBefore - (Hours * output.Power);
        return Exceeds(0, output.Power) || Exceeds(output.Power, engine.MaxPower)
                ? "its power is not between 0 and max_power"
            : Exceeds(0, memory) ? "its energy exceeds daily_energy"
            : output.Reserve != 0 ? "it cannot hold reserve"
            : Differs(output.Cost, Hours * engine.Cost * output.Power) ? "its cost is wrong"
            : null;
    }
}
