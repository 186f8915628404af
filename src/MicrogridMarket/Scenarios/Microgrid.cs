using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Bidding.Truthful;
using MicrogridMarket.Strategies;
using MicrogridMarket.Strategies.Deterministic;

namespace MicrogridMarket.Scenarios;

internal enum Participation
{
    Both,
    DayAhead,
    RealTime,
}

internal sealed record Microgrid : ScenarioPart
{
    // A value in kW is 1,000 times too large; this leaves room for assets that differ fivefold.
    private const double SuspectRatio = 200;

    [Name]
    [Key("Its name in the results. Its random draws depend on it.")]
    public required string Name { get; init; }

    [Key("Above 1, this many copies, named `name-1`, `name-2` and so on, each with its own errors.", Min = 1, Max = 100_000)]
    public int Count { get; init; } = 1;

    [Key("Limits its import, and its net export plus its reserve.", Unit = "MW", Min = 0, Default = "no limit")]
    public double? ConnectionLimit { get; init; }

    [Key("Whether its plans also keep import plus reserve within `connection_limit`, as eq. 28 of Rezaei et al. (2018) does.")]
    public bool ReserveLimitsImport { get; init; }

    [Key("Losses and wear between its own bus and the market.", Default = "none")]
    public Transformer? Transformer { get; init; }

    [Key("Earned on the load that it serves.", Unit = "per MWh", Min = 0)]
    public double RetailPrice { get; init; }

    [Key("Paid on the load that it does not serve.", Unit = "per MWh", Min = 0, Default = "the price cap")]
    public double? ValueOfLostLoad { get; init; }

    [Key("Paid on the heat that it does not serve.", Unit = "per MWh", Min = 0, Default = "the value of lost load")]
    public double? ValueOfLostHeat { get; init; }

    [Key("Paid on surplus heat, which is dumped.", Unit = "per MWh", Min = 0)]
    public double HeatDumpCost { get; init; }

    [Key("Spare capacity that its plans keep for its own use, beyond the reserve that it sells.", Default = "none")]
    public Headroom? Headroom { get; init; }

    [Key("The most that a day's plan may emit, counting imports at the grid's factor.", Unit = "kg a day", Min = 0, Default = "no limit")]
    public double? EmissionCap { get; init; }

    [Key("How it plans tomorrow.", Default = "`deterministic`")]
    public Strategy Strategy { get; init; } = new DeterministicStrategy();

    [Key("How it prices the blocks of its bids.", Default = "`truthful`")]
    public BiddingRule Bidding { get; init; } = new TruthfulBidding();

    [Key("The markets that it takes part in. With `day_ahead`, it leaves its award in real time only when its own assets cannot keep to it.")]
    public Participation Markets { get; init; }

    [Key("Its loads and plant.")]
    public required IReadOnlyList<Asset> Assets { get; init; }

    /// <summary>What losing a MWh of load costs it: the value of lost load, and the retail price forgone.</summary>
    public double SheddingCost(MarketRules rules) => LostLoadCost(rules) + RetailPrice;

    public double LostLoadCost(MarketRules rules) => ValueOfLostLoad ?? rules.PriceCap;

    public double LostHeatCost(MarketRules rules) => ValueOfLostHeat ?? LostLoadCost(rules);

    /// <summary>The MW of its loads, or of its weather, in a period of a plan. Plant that the plan leaves out counts for nothing.</summary>
    public double Total(InputRole role, double[][] inputs, Horizon horizon, int t) =>
        Assets.Select((asset, a) => asset.Input?.Role != role || (asset is Equipment plant && plant.IsLeftOut(horizon.First + t)) ? 0 : inputs[a][t]).Sum();

    public IEnumerable<Microgrid> Copies() => Count == 1
        ? [this]
        : Enumerable.Range(1, Count).Select(k => this with { Name = FormattableString.Invariant($"{Name}-{k}"), Count = 1 });

    public override IEnumerable<KeyProblem> Validate()
    {
        if (Assets.Count == 0)
        {
            yield return new("assets", "must hold at least one asset");
        }

        var seen = new HashSet<string>();
        foreach (var (index, _) in Assets.Index().Where(asset => !seen.Add(asset.Item.Name)))
        {
            yield return new($"assets.{index}.name", "must differ from the names of the microgrid's other assets");
        }

        var sizes = Assets.Index().Where(asset => asset.Item.Size > 0).OrderBy(asset => asset.Item.Size).ToList();
        foreach (var (small, large) in sizes.Zip(sizes.Skip(1)).Where(pair => pair.Second.Item.Size >= SuspectRatio * pair.First.Item.Size))
        {
            yield return new($"assets.{large.Index}", $"has {large.Item.Size.Show()} MW beside the {small.Item.Size.Show()} MW of '{small.Item.Name}'; is one of them in kW?") { IsWarning = true };
        }

        if (sizes.Count > 0 && ConnectionLimit is > 0 and var limit && sizes[0].Item.Size >= SuspectRatio * limit)
        {
            yield return new("connection_limit", $"is far below its smallest asset ({sizes[0].Item.Size.Show()} MW); are the assets in kW?") { IsWarning = true };
        }
    }
}
