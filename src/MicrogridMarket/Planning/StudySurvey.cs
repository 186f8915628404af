using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>
/// What a microgrid, or all of them together, could give over the whole study without the stores that carry energy
/// from day to day. An array is empty if the study has no use for it.
/// </summary>
/// <param name="Supply">Net MW sold, at each of the <see cref="Prices"/> and then by period.</param>
/// <param name="Margins">
/// The most net MW that it could sell, by sample of its errors and outages and then by period.
/// </param>
/// <param name="StorageEnergy">The MWh of electricity that those stores give from full to empty.</param>
internal sealed record StudySurvey(double[][] Supply, double[][] Margins, double StorageEnergy)
{
    // The positive prices rise by equal factors to the cap, from this share of it or from 1.
    private const int PositivePrices = 40;
    private const double LowestShareOfCap = 5e-4;

    // Each linear programme covers this many days, since its time grows faster than its size.
    private const int DaysAtOnce = 7;

    /// <summary>The prices at which supply is given, in rising order.</summary>
    public static double[] Prices(MarketRules rules)
    {
        var lowest = Math.Min(1, LowestShareOfCap * rules.PriceCap);
        var positive = Enumerable
            .Range(0, PositivePrices)
            .Select(k => lowest * Math.Pow(rules.PriceCap / lowest, k / (PositivePrices - 1.0)));
        return [rules.PriceFloor, .. positive.Prepend(-lowest).Where(price => price > rules.PriceFloor)];
    }

    public static StudySurvey Of(MarketSetup setup, Microgrid microgrid)
    {
        var isPriceTaker = setup.Grid is { IsFrictionless: true };
        var needsSupply =
            setup.Grid?.Outage is not null || (!isPriceTaker && setup.WindowOf(0).End < setup.Timeline.Count);
        var stores = microgrid
            .Assets.Where(asset => asset.Conversion.Heat == 0)
            .OfType<IStore>()
            .Where(store => store.Cycle == Cycle.Study);
        return new StudySurvey(
            needsSupply ? SupplyOf(setup, microgrid) : [],
            setup.Grid is { NeverRunsShort: true } ? [] : ScarcityRisk.MarginsAtConnection(setup, microgrid),
            stores.Sum(store => store.Rating.DeliverableEnergy)
        );
    }

    public StudySurvey Plus(StudySurvey other)
    {
        static double[][] Sum(double[][] one, double[][] another) =>
            [.. one.Zip(another, (a, b) => a.Zip(b, (x, y) => x + y).ToArray())];
        return new(Sum(Supply, other.Supply), Sum(Margins, other.Margins), StorageEnergy + other.StorageEnergy);
    }

    /// <summary>The linear relaxation's answer to each price, held in every period.</summary>
    public static double[][] SupplyOf(MarketSetup setup, Microgrid microgrid)
    {
        var timeline = setup.Timeline;
        var prices = Prices(setup.Market);
        var supply = Array.ConvertAll(prices, _ => new double[timeline.Count]);
        bool[][] outages =
        [
            .. microgrid.Assets.Select(asset =>
                timeline.Whole.Map(t => asset is IStore { Cycle: Cycle.Study } || asset.IsExcludedForOutageRisk(t))
            ),
        ];
        foreach (var days in timeline.Days.Chunk(DaysAtOnce))
        {
            var horizon = new Horizon(timeline, days[0].First, days[^1].End - days[0].First);
            var model = new LinearModel();
            double[][] inputs = [.. microgrid.Assets.Select(asset => asset.Input?.Forecast(horizon) ?? [])];
            var dispatch = new MicrogridFormulation(
                model,
                setup,
                microgrid with
                {
                    RideThroughHours = null,
                },
                horizon,
                earlier: null,
                outages
            ).AddDispatch(inputs, allowViolations: true);
            var sold = horizon.Hours * Expression.Sum(dispatch.Export);
            var ownCosts = dispatch.CostsAndPenalties.Coefficients(model.ColumnCount);
            using var optimiser = new Optimiser(model);
            double[] SalesAt(double price)
            {
                double[] costs = [.. ownCosts];
                sold.AddTo(costs, -price);

                // A microgrid with no plan at all offers nothing here. Its first plan says why.
                return optimiser.Relax(costs)?[dispatch.Export] ?? new double[horizon.Count];
            }

            foreach (var (k, sales) in AtEach(prices, SalesAt).Index())
            {
                sales.CopyTo(supply[k], horizon.First);
            }
        }

        return supply;
    }

    /// <summary>
    /// The best sales at each of some rising prices. If their total is the same at two prices, the first answer is best
    /// at all prices between them, and those need no solve.
    /// </summary>
    internal static double[][] AtEach(double[] prices, Func<double, double[]> salesAt)
    {
        var sales = new double[prices.Length][];
        void FillBetween(int low, int high)
        {
            if (high - low < 2 || sales[high].Sum() - sales[low].Sum() <= Block.Tolerance)
            {
                sales.AsSpan((low + 1)..high).Fill(sales[low]);
                return;
            }

            var middle = (low + high) / 2;
            sales[middle] = salesAt(prices[middle]);
            FillBetween(low, middle);
            FillBetween(middle, high);
        }

        sales[^1] = salesAt(prices[^1]);
        sales[0] = salesAt(prices[0]);
        FillBetween(0, prices.Length - 1);
        return sales;
    }
}

/// <summary>What a microgrid with long-lasting stores is told of the whole study.</summary>
/// <param name="Share">Its share of all microgrids' storage energy, and so of the work that stores are to do.</param>
/// <param name="Total">The sum of all microgrids' surveys.</param>
internal sealed record StudyOutlook(double Share, StudySurvey Total)
{
    /// <summary>Its own supply, which the microgrid fills in.</summary>
    public double[][] OwnSupply { get; init; } = [];
}
