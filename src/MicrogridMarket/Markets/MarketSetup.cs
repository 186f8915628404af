using MicrogridMarket.Networks;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Markets;

/// <summary>The part of a scenario that everyone knows, the operator too: all but the microgrids.</summary>
public record MarketSetup : ScenarioPart
{
    internal const int LatestVersion = 2;

    // A load is shed before a limit gives way if that relieves it at least a tenth as well as the best place would.
    private const double ViolationPriceFactor = 10;

    [Key(
        "1 or 2. It only chooses the defaults of `market.commitment`, `market.look_ahead_hours` and each "
            + "store's `cycle`."
    )]
    public int Version { get; init; } = 1;

    [Name]
    [Key("The study's name in the results.")]
    public string? Name { get; init; }

    [Name]
    [Key("A label for money in the terminal and on the charts, such as `EUR`. Nothing is converted.", Default = "none")]
    public string? Currency { get; init; }

    [Key("The periods of the study.")]
    public required TimeSettings Time { get; init; }

    [Key("The wholesale grid.", Default = "an island")]
    public Grid? Grid { get; init; }

    [Key("The lines between the microgrids and the grid.", Default = "all are at one bus")]
    public NetworkSettings? Network { get; init; }

    [Key("The gas that CHP units and boilers burn.", Default = "none")]
    public Gas? Gas { get; init; }

    [Key("The rules of the local market.")]
    public MarketRules Market { get; init; } = new();

    [Key("The runs.")]
    public MonteCarloSettings MonteCarlo { get; init; } = new();

    [Key("How exactly plans are solved.")]
    public SolverSettings Solver { get; init; } = new();

    internal Timeline Timeline => Time.Timeline;

    /// <summary>False if there is no network, or if it is a copper plate with no load of its own.</summary>
    internal bool HasNetworkEffects =>
        Network is { Equations: var equations, LoadScale: var scale }
        && (
            (
                equations.IsAc
                    ? equations.Loads.Length > 1 || equations.Network.Buses[0].Shunt != 0
                    : equations.Network.Branches.Any(line => line.Rating is not null)
            ) || (equations.Loads.Any(load => load != 0) && scale.Forecast.Values.Any(value => value > 0))
        );

    /// <summary>Per MWh of the most effective relief of one of the network's limits.</summary>
    internal double ViolationPrice =>
        Network?.ViolationPrice ?? (ViolationPriceFactor * Math.Max(Market.PriceCap, -Market.PriceFloor));

    /// <summary>What the grid offers in a period if the forecasts come true.</summary>
    internal GridOffer ForecastOffer(int period) =>
        Grid is null
            ? GridOffer.Island
            : GridOffer.At(
                Grid,
                Market,
                period,
                Grid.DayAheadPrice.Forecast[period],
                Grid.ReservePrice?.Forecast[period]
            );

    /// <summary>The same in real time.</summary>
    internal GridOffer RealTimeForecastOffer(int period) =>
        Grid?.RealTimePrice is { } price
            ? GridOffer.At(Grid, Market, period, price.Forecast[period], Grid.ReservePrice?.Forecast[period])
            : ForecastOffer(period);

    /// <summary>
    /// How far the wholesale price forecast for real time lies above the day-ahead one. It is 0 on an island.
    /// </summary>
    internal double RealTimeSpread(int period) =>
        RealTimeForecastOffer(period).WholesalePrice - ForecastOffer(period).WholesalePrice ?? 0;

    /// <summary>What burning a MWh of gas costs in a period, with its carbon.</summary>
    internal double GasCost(int period) => Gas is { } gas ? gas.Price[period] + (Market.CarbonPrice * gas.Emission) : 0;

    /// <summary>A day with its look-ahead, as far as the study goes.</summary>
    internal Horizon WindowOf(int day)
    {
        var today = Timeline.Days[day];
        var ahead = Timeline.WholePeriods(Market.LookAheadHours ?? 0, Timeline.Hours);
        return new Horizon(Timeline, today.First, Math.Min(today.Count + ahead, Timeline.Count - today.First));
    }

    internal MarketSetup WithoutMicrogrids() => new(this);

    /// <summary>The same market with a part of the feeder, and that part of the reserve requirement.</summary>
    internal MarketSetup WithShare(double share) =>
        this with
        {
            Grid = Grid is null
                ? null
                : Grid with
                {
                    ImportLimit = Grid.ImportLimit?.Times(share),
                    ExportLimit = Grid.ExportLimit?.Times(share),
                },
            Market = Market with { ReserveRequirement = Market.ReserveRequirement.Times(share) },
        };

    /// <summary>
    /// The market that a microgrid plans and bids for. With no local trade, it is a market of its own.
    /// </summary>
    internal MarketSetup SeenByMicrogrid() =>
        Market.Design?.SeparateShares is { } shares
            ? (this with { Market = Market with { Design = null } }).WithShare(1.0 / shares)
            : this;

    public override IEnumerable<KeyProblem> Validate()
    {
        if (Version is < 1 or > LatestVersion)
        {
            yield return new("version", $"must be 1 or {LatestVersion}, the scenario formats that this release reads");
        }

        if (Network is not null && Market.Design is { WorksOnNetwork: false })
        {
            yield return new("market.design", "does not work on a network; use auction, or leave network out");
        }

        foreach (var need in Market.Design?.UnmetNeeds(this) ?? [])
        {
            yield return new("market.design", need);
        }

        if (Grid?.FollowsGas is not null && Gas is null)
        {
            yield return new("grid.follows_gas", "needs gas.price to follow");
        }

        if (
            Grid?.ReservePrice is { } reserve
            && reserve.Forecast.Values.Concat(reserve.Actual?.Values ?? []).Max() > Market.MaxReservePrice
        )
        {
            yield return new(
                "grid.reserve_price",
                $"must be at most {Market.MaxReservePrice.Show()}, unless market.price_cap is raised"
            );
        }
    }
}
