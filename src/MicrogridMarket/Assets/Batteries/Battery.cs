using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>A store of electricity: <c>type: battery</c>.</summary>
public sealed record Battery : Store
{
    [Key(
        "The most reserve. Stopping its charge counts. The energy at the period's start must cover the net "
            + "discharge that a call would bring, for the whole period.",
        Unit = "MW",
        Min = 0
    )]
    public double MaxReserve { get; init; }

    [Key("Wear by the depth of its cycles, beside `cost`. The accounts count them by rainflow.", Default = "none")]
    public CycleAgeing? CycleAgeing { get; init; }

    internal override double ReserveLimit => MaxReserve;

    /// <summary>A battery with no usable capacity has no cycles.</summary>
    private CycleAgeing? Ageing => Capacity > MinEnergy ? CycleAgeing : null;

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) =>
        Ageing is null ? base.Operate(plan, context) : new AgeingOperator(this, Ageing, plan, context);

    public override AssetRule CreateRule(CheckContext context) =>
        Ageing is null ? new StoreRule(this, MaxReserve, context) : new AgeingRule(this, Ageing, context);

    internal override Expression[]? AgeingCosts(FormulationContext context, Expression[] stateOfCharge) =>
        Ageing is null ? null : DepthSegments.Add(this, Ageing, context, stateOfCharge);
}
