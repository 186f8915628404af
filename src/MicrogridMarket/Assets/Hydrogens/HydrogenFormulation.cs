using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>A hydrogen plant in a plan: eq. (I7).</summary>
internal sealed class HydrogenFormulation : AssetFormulation
{
    private readonly Hydrogen plant;
    private readonly FormulationContext context;

    // By period. They are 0 for a device that needs no commitment.
    private readonly Expression[] electrolyserOn;
    private readonly Expression[] fuelCellOn;
    private readonly Expression[] startCosts;

    public HydrogenFormulation(Hydrogen plant, FormulationContext context)
    {
        this.plant = plant;
        this.context = context;
        (electrolyserOn, var electrolyserStarts) = AddCommitment(plant.CommitsElectrolyser, Statuses.Pumping);
        (fuelCellOn, var fuelCellStarts) = AddCommitment(plant.CommitsFuelCell, Statuses.On);
        startCosts = context.Horizon.Map(t =>
            (plant.ElectrolyserStartCost * electrolyserStarts[t]) + (plant.FuelCellStartCost * fuelCellStarts[t])
        );
        for (var t = 0; t < context.Horizon.Count && plant is { CommitsElectrolyser: true, CommitsFuelCell: true }; t++)
        {
            context.Model.AtMost(electrolyserOn[t] + fuelCellOn[t], 1);
        }
    }

    public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints)
    {
        var model = context.Model;
        var horizon = context.Horizon;
        var drawn = AddPower(
            plant.ElectrolyserMinPower,
            plant.ElectrolyserPower,
            plant.CommitsElectrolyser ? electrolyserOn : null,
            fuelCellOn
        );
        var given = AddPower(
            plant.FuelCellMinPower,
            plant.FuelCellPower,
            plant.CommitsFuelCell ? fuelCellOn : null,
            electrolyserOn
        );
        if (plant is { FuelCellPower: > 0, CommitsElectrolyser: false, CommitsFuelCell: false })
        {
            model.Exclude(drawn, given);
        }

        var demand = plant.Demand.Over(horizon);
        var lost = horizon.Map(t => demand[t] > 0 ? model.Variable(0, demand[t]) : 0);
        var end = context.StorageTarget!.AddTo(model, plant.Rating);
        var tank = horizon.Map(t => t == horizon.Count - 1 ? end.StateOfCharge : model.Variable(0, plant.Capacity));
        for (var t = 0; t < horizon.Count; t++)
        {
            var before = t > 0 ? tank[t - 1] : context.Earlier?.StateOfCharge[^1] ?? plant.Rating.Initial;
            var inflow =
                (plant.ElectrolyserEfficiency * drawn[t])
                - (1 / plant.FuelCellEfficiency * given[t])
                - demand[t]
                + lost[t];
            model.Equal(tank[t], before + (horizon.Hours * inflow));
        }

        return new AssetDispatch(horizon.Map(t => given[t] - drawn[t]))
        {
            ExtraWithdrawal = drawn,
            CommittedCapacity = horizon.Map(t =>
                context.IsOut(t) ? 0 : plant.FuelCellPower * (plant.CommitsFuelCell ? fuelCellOn[t] : 1)
            ),
            StateOfCharge = tank,
            StorageEnd = end,
            Mode = horizon.Map(t => fuelCellOn[t] - electrolyserOn[t]),
            LostLoad = lost,
            Cost = horizon.Map(t => startCosts[t] + (horizon.Hours * plant.Cost * (drawn[t] + given[t]))),
        };
    }

    private (Expression[] On, Expression[] Starts) AddCommitment(bool isNeeded, int status)
    {
        var model = context.Model;
        var on = context.Horizon.Map(t => isNeeded && !context.IsOut(t) ? model.Binary() : 0);
        var starts = context.Horizon.Map(_ => isNeeded ? model.Variable(0, 1) : 0);
        Expression wasOn = context.Earlier?.Mode[^1] == status ? 1 : 0;
        for (var t = 0; t < on.Length && isNeeded; t++)
        {
            model.AtLeast(starts[t], on[t] - (t > 0 ? on[t - 1] : wasOn));
        }

        return (on, starts);
    }

    /// <summary>One device's MW. With no commitment of its own, it may run while the other is not committed.</summary>
    private Expression[] AddPower(double min, double max, Expression[]? on, Expression[] otherOn) =>
        context.Horizon.Map(t =>
        {
            var power = context.Model.Variable(0, context.IsOut(t) ? 0 : max);
            context.Model.AtMost(power, max * (on?[t] ?? 1 - otherOn[t]));
            context.Model.AtLeast(power, min * (on?[t] ?? 0));
            return power;
        });
}
