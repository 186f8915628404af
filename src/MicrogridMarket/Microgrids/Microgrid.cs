using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Networks;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Microgrids;

/// <summary>A microgrid's assets, its customers and its connection. A participant adds how it plans and bids.</summary>
public abstract record Microgrid : ScenarioPart
{
    // A value in kW is 1,000 times too large; this leaves room for assets that differ fivefold.
    private const double SuspectRatio = 200;

    // Below this power factor, over three Mvar would come with each MW.
    private const double MinPowerFactor = 0.3;

    [Name]
    [Key("Its name in the results. Its random draws depend on it.")]
    public required string Name { get; init; }

    [Key(
        "Above 1, this many copies, named `name-1`, `name-2` and so on, each with its own errors.",
        Min = 1,
        Max = 100_000
    )]
    public int Count { get; init; } = 1;

    [Key("The bus of the `network` at which it connects.")]
    public string? Bus { get; init; }

    [Key(
        "On a network, Mvar flow the same way as its MW, at this power factor. With a minus sign they flow "
            + "against them.",
        Min = -1,
        Max = 1,
        Default = "1"
    )]
    public double? PowerFactor { get; init; }

    [Key("Limits its import, and its net export plus its reserve.", Unit = "MW", Min = 0, Default = "no limit")]
    public double? ConnectionLimit { get; init; }

    [Key(
        "Whether its plans also keep import plus reserve within `connection_limit`, as eq. "
            + "28 of Rezaei et al. (2018) does."
    )]
    public bool ReserveLimitsImport { get; init; }

    [Key("Outages of its connection, in which it serves itself.", Default = "none")]
    public Outage? Outage { get; init; }

    [Key(
        "It keeps enough in its batteries, beside its other plant, to carry its loads alone for this long.",
        Unit = "hours",
        Min = 0,
        Max = 168,
        Default = "none"
    )]
    public double? RideThroughHours { get; init; }

    [Key("Losses and wear between its own bus and the market.", Default = "none")]
    public Transformer? Transformer { get; init; }

    [Key("Earned on the load that it serves.", Unit = "per MWh", Min = 0)]
    public Series RetailPrice { get; init; } = 0;

    [Key("A charge on its highest import.", Default = "none")]
    public DemandCharge? DemandCharge { get; init; }

    [Key("Paid on the load that it does not serve.", Unit = "per MWh", Min = 0, Default = "the price cap")]
    public double? ValueOfLostLoad { get; init; }

    [Key("Paid on the heat that it does not serve.", Unit = "per MWh", Min = 0, Default = "the value of lost load")]
    public double? ValueOfLostHeat { get; init; }

    [Key("Paid on surplus heat, which is dumped.", Unit = "per MWh", Min = 0)]
    public double HeatDumpCost { get; init; }

    [Key("Spare capacity that its plans keep for its own use, beyond the reserve that it sells.", Default = "none")]
    public Headroom? Headroom { get; init; }

    [Key(
        "The most that a day's plan may emit, counting imports at the grid's factor.",
        Unit = "kg a day",
        Min = 0,
        Default = "no limit"
    )]
    public double? EmissionCap { get; init; }

    [Key(
        "The markets that it takes part in. With `day_ahead`, "
            + "it leaves its award in real time only when its own assets cannot keep to it."
    )]
    public Participation Markets { get; init; }

    [Key("Its loads and plant.")]
    public required IReadOnlyList<Asset> Assets { get; init; }

    /// <summary>Whether any of its stores carries energy from day to day.</summary>
    internal bool CarriesEnergyOver => Assets.Any(asset => asset is IStore { Cycle: Cycle.Study });

    /// <summary>Whether plans know that its connection is out in a period.</summary>
    internal bool IsPlannedCutOff(int period) => Outage?.LeavesOut(period) == true;

    /// <summary>Where it joins the study's network. It is null if there is none.</summary>
    internal Connection? ConnectionIn(MarketSetup setup)
    {
        if (setup.Network?.Equations is not { } equations)
        {
            return null;
        }

        var factor = equations.IsAc ? PowerFactor ?? 1 : 1;
        var bus = Array.FindIndex(equations.Network.Buses, each => each.Name == Bus);
        return new Connection(bus, Math.Abs(factor) == 1 ? 0 : Math.Sqrt(1 - (factor * factor)) / factor);
    }

    /// <summary>
    /// What losing a MWh of its cheapest load costs it: that load's value, and the retail price forgone.
    /// </summary>
    internal double SheddingCost(MarketRules rules, int period) => CheapestLoad(rules) + RetailPrice[period];

    internal double LowestSheddingCost(MarketRules rules) => CheapestLoad(rules) + RetailPrice.Lowest;

    internal double HighestSheddingCost(MarketRules rules) =>
        Math.Max(LostLoadCost(rules), Assets.Max(asset => asset.LostLoadValue) ?? 0) + RetailPrice.Highest;

    /// <summary>The same for each of the study's periods, for one load or else for the cheapest.</summary>
    internal Series SheddingCosts(MarketRules rules, Asset? load = null)
    {
        var value = load?.Input?.Role == InputRole.Load ? LostLoadCost(rules, load) : CheapestLoad(rules);
        return Series.Of(RetailPrice.Values.Select(price => value + price));
    }

    internal double LostLoadCost(MarketRules rules, Asset asset) =>
        asset.LostLoadValue ?? (asset.Conversion.Heat > 0 ? LostHeatCost(rules) : LostLoadCost(rules));

    internal double LostLoadCost(MarketRules rules) => ValueOfLostLoad ?? rules.PriceCap;

    internal double LostHeatCost(MarketRules rules) => ValueOfLostHeat ?? LostLoadCost(rules);

    /// <summary>The total MW of its loads, or of its available wind and solar power, in each period of a plan.</summary>
    internal double[] TotalInput(InputRole role, double[][] inputs, Horizon horizon)
    {
        var total = new double[horizon.Count];
        for (var a = 0; a < inputs.Length; a++)
        {
            var asset = Assets[a];
            var counts = inputs[a].Length > 0 && asset.Input?.Role == role;
            for (var t = 0; t < total.Length && counts; t++)
            {
                total[t] += asset.IsExcludedForOutageRisk(horizon.First + t) ? 0 : inputs[a][t];
            }
        }

        return total;
    }

    /// <summary>The MW of its available wind and solar power less its loads, in each period of a plan.</summary>
    internal double[] NetInput(double[][] inputs, Horizon horizon)
    {
        var available = TotalInput(InputRole.Renewable, inputs, horizon);
        var load = TotalInput(InputRole.Load, inputs, horizon);
        return horizon.Map(t => available[t] - load[t]);
    }

    public override IEnumerable<KeyProblem> Validate()
    {
        if (Assets.Count == 0)
        {
            yield return new("assets", "must hold at least one asset");
        }

        if (Math.Abs(PowerFactor ?? 1) < MinPowerFactor)
        {
            yield return new("power_factor", $"must be at least {MinPowerFactor.Show()}, with either sign");
        }

        var names = new HashSet<string>();
        foreach (var (index, asset) in Assets.Index())
        {
            if (!names.Add(asset.Name))
            {
                yield return new($"assets.{index}.name", "must differ from the names of the microgrid's other assets");
            }
        }

        foreach (var warning in WarnOfKilowatts())
        {
            yield return warning with
            {
                IsWarning = true,
            };
        }
    }

    private double CheapestLoad(MarketRules rules) =>
        Assets.Where(asset => asset.Input?.Role == InputRole.Load).Min(asset => (double?)LostLoadCost(rules, asset))
        ?? LostLoadCost(rules);

    /// <summary>Finds sizes that lie so far apart that one of them is probably in kW.</summary>
    private IEnumerable<KeyProblem> WarnOfKilowatts()
    {
        var bySize = Assets.Index().Where(asset => asset.Item.Size > 0).OrderBy(asset => asset.Item.Size).ToList();
        for (var k = 1; k < bySize.Count; k++)
        {
            var smaller = bySize[k - 1].Item;
            var (index, larger) = bySize[k];
            if (larger.Size >= SuspectRatio * smaller.Size)
            {
                yield return new(
                    $"assets.{index}",
                    $"has {larger.Size.Show()} MW beside the {smaller.Size.Show()} MW of '{smaller.Name}'; "
                        + "is one of them in kW?"
                );
            }
        }

        if (bySize.Count > 0 && ConnectionLimit > 0 && bySize[0].Item.Size >= SuspectRatio * ConnectionLimit)
        {
            yield return new(
                "connection_limit",
                $"is far below its smallest asset ({bySize[0].Item.Size.Show()} MW); are the assets in kW?"
            );
        }
    }
}
