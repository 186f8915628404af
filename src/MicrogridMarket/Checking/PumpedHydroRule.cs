using MicrogridMarket.Assets;
using MicrogridMarket.Assets.PumpedHydros;

namespace MicrogridMarket.Checking;

/// <summary>Its memory holds the reservoir in MWh, as the results do.</summary>
internal sealed class PumpedHydroRule(PumpedHydro plant, double hours) : AssetRule
{
    public override RuleMemory Initial => new() { Stored = (plant.InitialVolume ?? (0.5 * (plant.MinVolume + plant.MaxVolume))) / plant.Flow };

    public override string? Check(in AssetOutput now, double input, ref RuleMemory memory)
    {
        var mode = now.On != true ? 0 : now.Power < 0 ? -1 : 1;
        var outflow = mode switch { 1 => plant.NoLoadFlow + (plant.Flow * now.Power), -1 => plant.PumpFlow * now.Power, _ => 0 };
        var (before, after) = (memory.Stored, now.StateOfCharge ?? double.NaN);
        memory.Stored = after;
        return mode == 0 && Differs(now.Power, 0) ? "it gives or takes power while idle"
            : mode != 0 && plant.Mode is { } modes && modes[memory.Period] != mode ? "it runs against its mode"
            : mode > 0 && (Exceeds(plant.MinPower, now.Power) || Exceeds(now.Power + now.Reserve, plant.MaxPower)) ? "its power and reserve are not between min_power and max_power"
            : mode < 0 && (Exceeds(plant.MinPump ?? plant.MaxPump, -now.Power) || Exceeds(-now.Power, plant.MaxPump)) ? "its pumping is not between min_pump and max_pump"
            : Exceeds(now.Reserve, mode > 0 ? plant.MaxReserve : 0) || now.Reserve < 0 ? "its reserve is not between 0 and max_reserve, or it is not generating"
            : Differs(after, before - (hours * outflow / plant.Flow)) ? "its water does not follow its power"
            : Exceeds(after, plant.MaxVolume / plant.Flow) ? "its water exceeds max_volume"
            : Exceeds(plant.MinVolume / plant.Flow, after - (hours * now.Reserve)) ? "its water, less that for its reserve, is below min_volume"
            : Exceeds(now.Spilled, mode == 0 ? plant.MinPump ?? plant.MaxPump : 0) ? "it spills more than a stopped pump leaves over"
            : Differs(now.Cost, hours * plant.Cost * Math.Abs(now.Power)) ? "its cost is wrong"
            : null;
    }
}
