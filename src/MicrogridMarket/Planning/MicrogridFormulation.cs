using MicrogridMarket.Assets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>A microgrid's commitment in a model. Every strategy, pre-dispatch and the optimum build on this.</summary>
internal sealed class MicrogridFormulation(LinearModel model, MarketSetup setup, Microgrid microgrid, Horizon horizon, Plan? earlier)
{
    public LinearModel Model => model;

    public MarketSetup Setup => setup;

    public Microgrid Microgrid => microgrid;

    public Horizon Horizon => horizon;

    public AssetFormulation[] Assets { get; } = [.. microgrid.Assets.Select((asset, a) => asset.Formulate(model, horizon, earlier?.Assets[a]))];

    /// <summary>Adds the dispatch for one future.</summary>
    /// <param name="inputs">For each asset, its demand or available MW by period.</param>
    /// <param name="maySpill">Whether output may be thrown away, as a last resort.</param>
    public Operation AddOperation(double[][] inputs, bool maySpill) => new(this, inputs, maySpill);
}
