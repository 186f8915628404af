using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>A microgrid's trade on the terms of its <see cref="Outlook"/>.</summary>
internal sealed class Trade
{
    private readonly Outlook outlook;
    private readonly Horizon horizon;
    private readonly GridOffer[] offers;
    private readonly Feeder[] feeders;
    private readonly Expression[] reserve;

    public Trade(LinearModel model, MarketRules rules, Horizon horizon, Outlook outlook, GridOffer[] offers, Expression[] export, Expression[] reserve)
    {
        (this.outlook, this.horizon, this.offers, this.reserve) = (outlook, horizon, offers, reserve);

        // An indicative position may be out of reach of whole units. Missing it is priced as a shortage would be.
        var lacking = horizon.Map(_ => outlook.Prices is null ? 0 : model.Variable());
        var dumped = horizon.Map(_ => outlook.Prices is null ? 0 : model.Variable());
        feeders = horizon.Map(t => Feeder.Add(
            model,
            offers[t] with { ImportLimit = outlook.Share * offers[t].ImportLimit, ExportLimit = outlook.Share * offers[t].ExportLimit },
            export[t] + lacking[t] - dumped[t] - outlook.Anchor[t],
            reserve[t],
            outlook.Duty[t],
            Math.Min(rules.ReserveShortagePrice, outlook.Prices?.Reserve[t] + outlook.Margin ?? double.PositiveInfinity)));
        Cost = horizon.Hours * Expression.Sum(horizon.Map(t => feeders[t].Cost
            + ((outlook.Prices?.Energy[t] + outlook.Margin ?? rules.PriceCap) * lacking[t])
            - ((outlook.Prices?.Energy[t] - outlook.Margin ?? rules.PriceFloor) * dumped[t])
            - (outlook.Prices is { } local ? (local.Energy[t] * outlook.Anchor[t]) + (local.Reserve[t] * outlook.Duty[t]) : 0)));
    }

    /// <summary>What it pays, less what it earns.</summary>
    public Expression Cost { get; }

    /// <summary>The local prices that the plan expects.</summary>
    public Prices PricesAt(Solution solution) => outlook.Prices ?? new Prices(
        horizon.Map(t => solution.RowDuals[feeders[t].EnergyRow] / horizon.Hours),
        horizon.Map(t =>
        {
            // Where it holds no reserve, the dual is anything from the grid's price up.
            var dual = solution.RowDuals[feeders[t].ReserveRow] / horizon.Hours;
            return outlook.Duty[t] == 0 && solution[reserve[t]] <= Block.Tolerance ? Math.Min(dual, offers[t].ReservePrice ?? 0) : dual;
        }));
}
