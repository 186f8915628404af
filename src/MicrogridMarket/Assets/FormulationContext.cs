using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets;

/// <summary>What an asset is planned in.</summary>
public sealed class FormulationContext
{
    private readonly Func<int, bool> isOut;

    internal FormulationContext(LinearModel model, Horizon horizon, AssetPlan? earlier, Func<int, bool> isOut)
    {
        Model = model;
        Horizon = horizon;
        Earlier = earlier;
        this.isOut = isOut;
    }

    /// <summary>The plan's mixed-integer linear programme.</summary>
    public LinearModel Model { get; }

    /// <summary>The periods to plan.</summary>
    public Horizon Horizon { get; }

    /// <summary>Its plan for all periods before them. It is null at the study's start.</summary>
    public AssetPlan? Earlier { get; }

    /// <summary>The value of a MWh of its own demand.</summary>
    internal double LostLoadCost { get; init; }

    /// <summary>A run's own random numbers, which only a central operator knows.</summary>
    internal RunDraws? Draws { get; init; }

    /// <summary>Its look-ahead plan for the periods just after the horizon, which must stay feasible.</summary>
    internal AssetPlan? Later { get; init; }

    /// <summary>
    /// An earlier plan for the horizon's first periods. A unit that needs notice may start only where that has it on.
    /// </summary>
    internal AssetPlan? Announced { get; init; }

    /// <summary>For a store that is not bound to end each day at its initial state of charge.</summary>
    internal StorageTarget? StorageTarget { get; init; }

    /// <summary>
    /// Whether the plan knows it to be out of service in a period of the horizon, or in period -1 just before.
    /// </summary>
    public bool IsOut(int t) => isOut(t);
}
