using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets;

/// <summary>Checks a fleet's totals against the vehicles that are plugged in.</summary>
/// <param name="fleet">Its keys.</param>
/// <param name="context">The study's periods.</param>
/// <param name="visitsOf">
/// Gives a run's vehicles, by period. Like a load's demand, they are drawn for the operator and the rule alike.
/// </param>
internal sealed class FleetRule(
    EvFleet fleet,
    CheckContext context,
    Func<RunDraws?, Func<int, List<FleetRule.Visit>>> visitsOf
) : AssetRule<FleetRule.Memory>(context)
{
    public override Memory InitialMemory() => new(visitsOf(null), Stored: 0);

    public override string? Check(in AssetConditions now, in AssetOutput output, ref Memory memory)
    {
        var vehicles = 0.0;
        var mostCharge = 0.0;
        var energy = memory.Stored;

        // These are the MWh that those who leave want, and could hold, and that those who stay could hold.
        var wanted = 0.0;
        var mostLeaving = 0.0;
        var mostStaying = 0.0;
        foreach (var stay in memory.VisitsIn(now.Period))
        {
            var gained = (now.Period + 1 - stay.Arrival) * Hours * stay.MaxCharge * fleet.ChargeEfficiency;
            var most = stay.Vehicles * Math.Min(stay.Capacity, stay.ArrivalEnergy + gained);
            var leaves = stay.Departure == now.Period + 1;
            vehicles += stay.Vehicles;
            mostCharge += stay.Vehicles * stay.MaxCharge;
            energy += stay.Arrival == now.Period ? stay.Vehicles * stay.ArrivalEnergy : 0;
            wanted += leaves ? stay.Vehicles * stay.DepartureEnergy : 0;
            mostLeaving += leaves ? most : 0;
            mostStaying += leaves ? 0 : most;
        }

        // Some may charge while others discharge. That only loses more, so this is the most that can have left.
        var mostDischarge = fleet.Smart ? vehicles * fleet.MaxDischarge : 0;
        var stored = output.StateOfCharge ?? double.NaN;
        var drawn = Hours * output.Power * (output.Power > 0 ? 1 / fleet.DischargeEfficiency : fleet.ChargeEfficiency);
        var left = energy - drawn - stored;
        var missing = Hours * output.LostLoad;
        var leastCost = Hours * fleet.Cost * Math.Abs(output.Power);
        memory = memory with { Stored = stored };
        return Exceeds(-output.Power, mostCharge) ? "it charges more than its vehicles can"
            : Exceeds(output.Power, mostDischarge) ? "it discharges more than its vehicles can"
            : Exceeds(stored, mostStaying) || Exceeds(0, stored) ? "it holds more or less than its vehicles can"
            : missing < 0 || Exceeds(missing, wanted) ? "its lost load is not between 0 and what those who leave want"
            : Exceeds(wanted - missing, Math.Min(left, mostLeaving)) ? "vehicles leave with energy that they never had"
            : mostDischarge == 0 && Exceeds(left, mostLeaving) ? "its state of charge does not follow its power"
            : Exceeds(leastCost, output.Cost) || (mostDischarge == 0 && Differs(leastCost, output.Cost))
                ? "its cost is wrong"
            : output.Reserve != 0 ? "it cannot hold reserve"
            : null;
    }

    internal override Memory InitialMemory(RunDraws draws) => new(visitsOf(draws), Stored: 0);

    /// <inheritdoc cref="Stay"/>
    internal readonly record struct Visit(
        int Arrival,
        int Departure,
        int Vehicles,
        double ArrivalEnergy,
        double DepartureEnergy,
        double Capacity,
        double MaxCharge
    );

    /// <param name="VisitsIn">Gives those who are plugged in during a period.</param>
    /// <param name="Stored">The MWh in the vehicles that stayed after the period before.</param>
    internal readonly record struct Memory(Func<int, List<Visit>> VisitsIn, double Stored);
}
