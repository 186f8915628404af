using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>A microgrid's commitment in a model. Every strategy, pre-dispatch and the optimum build on this.</summary>
/// <remarks>Only the optimum knows a run's outages, by asset and period.</remarks>
internal sealed class MicrogridFormulation(LinearModel model, MarketSetup setup, Microgrid microgrid, Horizon horizon, Plan? earlier, bool[][]? outages = null)
{
    public LinearModel Model => model;

    public MarketSetup Setup => setup;

    public Microgrid Microgrid => microgrid;

    public Horizon Horizon => horizon;

    public AssetFormulation[] Assets { get; } = [.. microgrid.Assets.Select((asset, a) => asset.Formulate(new FormulationContext(
        model, horizon, earlier?.Assets[a], t => horizon.First + t is >= 0 and var period && (outages?[a][period] ?? (asset is Equipment plant && plant.IsLeftOut(period))))))];

    /// <summary>Adds the dispatch for one future.</summary>
    /// <param name="inputs">For each asset, its demand or available MW by period.</param>
    /// <param name="maySpill">Whether output may be thrown away, and rules with <see cref="SoftConstraints"/> broken, as a last resort.</param>
    public MicrogridDispatch AddDispatch(double[][] inputs, bool maySpill) => new(this, inputs, maySpill);
}
