using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>
/// Eq. (P4): the transformer between a microgrid's own bus and the market, in one planning scenario. Arrays are by the
/// horizon's period.
/// </summary>
internal sealed class TransformerFormulation
{
    private readonly LinearModel model;
    private readonly Horizon horizon;
    private readonly Expression[] export;
    private readonly double efficiency;

    /// <param name="owner">A microgrid that has a transformer.</param>
    /// <param name="dispatch">It needs only its power, its shed load and its export so far.</param>
    public TransformerFormulation(MicrogridFormulation owner, MicrogridDispatch dispatch)
    {
        var transformer = owner.Microgrid.Transformer!;
        model = owner.Model;
        horizon = owner.Horizon;
        export = dispatch.Export;
        efficiency = transformer.Efficiency;

        // The connection's limit is kept off these variables, so that its shadow price stays in one place.
        double MaxSale(int t) => Math.Max(0, model.UpperBound(dispatch.Power[t] + dispatch.Unserved[t]));
        var sold = horizon.Map(t => model.Variable(0, MaxSale(t)));
        var bought = horizon.Map(t => model.Variable(0, dispatch.MaxImport(t)));
        ExportRows = horizon.Map(t => model.Equal(sold[t] - bought[t], export[t]));
        if (efficiency < 1)
        {
            model.Exclude(sold, bought);
        }

        LeavesBus = horizon.Map(t => (1 / efficiency * sold[t]) - (efficiency * bought[t]));
        Wear = horizon.Map(t => horizon.Hours * transformer.Cost * (sold[t] + bought[t]));
    }

    /// <summary>The net MW that leave its own bus.</summary>
    public Expression[] LeavesBus { get; }

    /// <summary>What each period's flow costs.</summary>
    public Expression[] Wear { get; }

    /// <summary>Their duals are the marginal value of energy on the market's side.</summary>
    public int[] ExportRows { get; }

    /// <summary>The most by which the position in the market would rise if the assets' reserve were called.</summary>
    /// <param name="held">The MW that the assets hold.</param>
    public Expression[] AddReserve(Expression[] held) =>
        horizon.Map(t =>
        {
            var reserve = model.Variable(0, model.UpperBound(held[t]) / efficiency);
            model.AtMost(export[t] + reserve, efficiency * (LeavesBus[t] + held[t]));
            model.AtMost(export[t] + reserve, 1 / efficiency * (LeavesBus[t] + held[t]));
            model.AtLeast(reserve, efficiency * held[t]);
            return reserve;
        });
}
