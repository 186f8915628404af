namespace MicrogridMarket.Assets;

internal sealed class HydrogenRule(Hydrogen plant, CheckContext context) : AssetRule<HydrogenRule.Memory>(context)
{
    public override Memory InitialMemory() => new(plant.InitialEnergy ?? (0.5 * plant.Capacity), Direction: 0);

    public override string? Check(in AssetConditions now, in AssetOutput output, ref Memory memory)
    {
        var drawn = Math.Max(0, -output.Power);
        var given = Math.Max(0, output.Power);
        var demand = plant.Demand[now.Period];
        var inflow =
            (drawn * plant.ElectrolyserEfficiency) - (given / plant.FuelCellEfficiency) - demand + output.LostLoad;
        var expected = memory.Tank + (Hours * inflow);
        var tank = output.StateOfCharge ?? double.NaN;

        // A device with no minimum may be on at no power, so that either may then have started.
        var starts = output.Cost - (Hours * plant.Cost * (drawn + given));
        var isRunning = Exceeds(drawn + given, 0);
        var direction =
            isRunning ? Math.Sign(output.Power)
            : output.On == true ? (int?)null
            : 0;
        var dueForStart =
            direction < 0 ? plant.ElectrolyserStartCost
            : direction > 0 ? plant.FuelCellStartCost
            : 0;
        var isCostRight =
            direction is null || memory.Direction is null
                ? !Differs(starts, 0)
                    || !Differs(starts, plant.ElectrolyserStartCost)
                    || !Differs(starts, plant.FuelCellStartCost)
                : !Differs(starts, direction == memory.Direction ? 0 : dueForStart);
        memory = new Memory(tank, direction);
        return Exceeds(drawn, plant.ElectrolyserPower) ? "it draws more than electrolyser_power"
            : Exceeds(given, plant.FuelCellPower) ? "it gives more than fuel_cell_power"
            : direction < 0 && Exceeds(plant.ElectrolyserMinPower, drawn) ? "it draws less than electrolyser_min_power"
            : direction > 0 && Exceeds(plant.FuelCellMinPower, given) ? "it gives less than fuel_cell_min_power"
            : output.LostLoad < 0 || Exceeds(output.LostLoad, demand) ? "its lost load is not between 0 and its demand"
            : Differs(tank, expected) ? "its tank does not follow its power and its demand"
            : Exceeds(tank, plant.Capacity) || Exceeds(0, tank) ? "its tank is not between 0 and capacity"
            : output.Reserve != 0 ? "it cannot hold reserve"
            : !isCostRight ? "its cost is wrong"
            : null;
    }

    /// <param name="Tank">In MWh, at the end of the period before.</param>
    /// <param name="Direction">
    /// In that period: -1 for the electrolyser, 1 for the fuel cell and 0 for neither. It is null if one was on at no
    /// power.
    /// </param>
    internal readonly record struct Memory(double Tank, int? Direction);
}
