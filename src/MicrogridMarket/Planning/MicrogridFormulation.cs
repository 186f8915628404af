using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>
/// A microgrid's commitment in a linear model. Every strategy, pre-dispatch and the joint optimum build on this.
/// </summary>
internal sealed class MicrogridFormulation
{
    /// <param name="model">Takes the variables and constraints.</param>
    /// <param name="setup">The market.</param>
    /// <param name="microgrid">Whose assets they are.</param>
    /// <param name="horizon">The periods to plan.</param>
    /// <param name="earlier">Its plan for all periods before them, if any.</param>
    /// <param name="outages">A run's outages, by asset and period. Only the joint optimum knows them.</param>
    /// <param name="boundary">What ties the horizon to later periods.</param>
    public MicrogridFormulation(
        LinearModel model,
        MarketSetup setup,
        Microgrid microgrid,
        Horizon horizon,
        Plan? earlier,
        bool[][]? outages = null,
        Boundary? boundary = null
    )
    {
        Model = model;
        Setup = setup;
        Microgrid = microgrid;
        Horizon = horizon;
        Earlier = earlier;
        Later = boundary?.Later;
        ConnectionLimits = horizon.Map(t =>
            boundary?.CutOffs?[horizon.First + t] ?? microgrid.IsPlannedCutOff(horizon.First + t)
                ? 0
                : microgrid.ConnectionLimit ?? double.PositiveInfinity
        );
        PeakGuide = boundary?.PeakGuide;
        IsCentral = boundary?.CutOffs is not null;
        IsRollingWindow = boundary?.RefillPrice is not null;

        bool IsOut(int a, int period) =>
            period >= 0 && (outages?[a][period] ?? microgrid.Assets[a].IsExcludedForOutageRisk(period));
        FormulationContext ContextOf(int a) =>
            new(model, horizon, earlier?.Assets[a], t => IsOut(a, horizon.First + t))
            {
                Later = boundary?.Later?[a],
                Draws = boundary?.Run is { } run ? AssetDraws.OwnNumbers(setup, microgrid, a, run)?.Invoke(0) : null,
                LostLoadCost = microgrid.LostLoadCost(setup.Market, microgrid.Assets[a]),
                Announced = boundary?.Announced?[a],
                StorageTarget = (boundary ?? Boundary.None).TargetOf(setup.Market, microgrid, a),
            };
        Assets = [.. microgrid.Assets.Select((asset, a) => asset.Formulate(ContextOf(a)))];
    }

    public LinearModel Model { get; }

    public MarketSetup Setup { get; }

    public Microgrid Microgrid { get; }

    public Horizon Horizon { get; }

    public Plan? Earlier { get; }

    /// <inheritdoc cref="Boundary.Later"/>
    public AssetPlan[]? Later { get; }

    /// <summary>In MW, by period. They may be infinite.</summary>
    public double[] ConnectionLimits { get; }

    public PeakGuide? PeakGuide { get; }

    /// <summary>Whether it belongs to one of the two yardsticks, which seek only the least cost.</summary>
    public bool IsCentral { get; }

    public bool IsRollingWindow { get; }

    public AssetFormulation[] Assets { get; }

    /// <summary>Adds the dispatch for one planning scenario.</summary>
    public MicrogridDispatch AddDispatch(double[][] inputs, bool allowViolations, bool[][]? outages = null) =>
        new(this, inputs, allowViolations, outages);
}
