namespace MicrogridMarket.Assets;

internal sealed class PumpedHydroRule(PumpedHydro plant, CheckContext context)
    : AssetRule<PumpedHydroRule.Memory>(context)
{
    private readonly double minPump = plant.MinPump ?? plant.MaxPump;

    public override Memory InitialMemory() =>
        new((plant.InitialVolume ?? (0.5 * (plant.MinVolume + plant.MaxVolume))) / plant.Flow);

    public override string? Check(in AssetConditions now, in AssetOutput output, ref Memory memory)
    {
        var mode =
            output.On != true ? 0
            : output.Power < 0 ? -1
            : 1;
        var before = memory.Reservoir;
        memory = new Memory(output.StateOfCharge ?? double.NaN);
        return CheckPower(now.Period, mode, output)
            ?? CheckWater(mode, output, before, memory.Reservoir)
            ?? (Differs(output.Cost, Hours * plant.Cost * Math.Abs(output.Power)) ? "its cost is wrong" : null);
    }

    private string? CheckPower(int period, int mode, in AssetOutput output)
    {
        var power = output.Power;
        var reserve = output.Reserve;
        return mode == 0 && Differs(power, 0) ? "it gives or takes power while idle"
            : mode != 0 && plant.Mode is { } modes && modes[period] != mode ? "it runs against its mode"
            : mode > 0 && (Exceeds(plant.MinPower, power) || Exceeds(power + reserve, plant.MaxPower))
                ? "its power and reserve are not between min_power and max_power"
            : mode < 0 && (Exceeds(minPump, -power) || Exceeds(-power, plant.MaxPump))
                ? "its pumping is not between min_pump and max_pump"
            : Exceeds(reserve, mode > 0 ? plant.MaxReserve : 0) || reserve < 0
                ? "its reserve is not between 0 and max_reserve, or it is not generating"
            : Exceeds(output.Spilled, mode == 0 ? minPump : 0) ? "it spills more than a stopped pump leaves over"
            : null;
    }

    private string? CheckWater(int mode, in AssetOutput output, double before, double after)
    {
        var outflow = mode switch
        {
            1 => plant.NoLoadFlow + (plant.Flow * output.Power),
            -1 => plant.PumpFlow * output.Power,
            _ => 0,
        };
        return Differs(after, before - (Hours * outflow / plant.Flow)) ? "its water does not follow its power"
            : Exceeds(after, plant.MaxVolume / plant.Flow) ? "its water exceeds max_volume"
            : Exceeds(plant.MinVolume / plant.Flow, after - (Hours * output.Reserve))
                ? "its water, less that for its reserve, is below min_volume"
            : null;
    }

    /// <param name="Reservoir">Its content in MWh, as the results give it.</param>
    internal readonly record struct Memory(double Reservoir);
}
