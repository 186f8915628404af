using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Agents;

/// <summary>
/// The seat of a learning agent in one microgrid: it takes the agent's actions, and gives it its observations.
/// </summary>
internal sealed class MicrogridAgent : IAgent
{
    // Where all expected prices are near 0, an action can still shift a store's value by this much per MWh.
    private const double SmallestValueShift = 1;

    private readonly MicrogridTrader trader;
    private readonly Timeline timeline;
    private readonly AgentSettings settings;
    private readonly Observations observations;
    private readonly AssetOutput[] initialOutputs;
    private readonly int[] stores;

    // These belong to the current batch.
    private AgentMemory memory = null!;
    private ActionBidder[] bidders = [];

    public MicrogridAgent(MicrogridTrader trader, AgentSettings settings)
    {
        var (setup, microgrid, plan) = trader.Subject;
        this.trader = trader;
        this.settings = settings;
        timeline = setup.Timeline;
        observations = new Observations(timeline, microgrid, plan, settings);
        initialOutputs = [.. microgrid.Assets.Zip(plan.Assets, BeforeFirstPeriod)];
        stores = [.. Enumerable.Range(0, plan.Assets.Length).Where(a => plan.Assets[a].StateOfCharge.Length > 0)];
        Layout = new AgentLayout(
            [.. ActionBidder.CommonActions, .. stores.Select(a => $"{microgrid.Assets[a].Name}.value_shift")],
            observations.Names,
            settings.MaxValueShift ?? Math.Max(SmallestValueShift, plan.ExpectedPrices.Energy.Average(Math.Abs))
        );
        trader.Agent = this;
    }

    public AgentLayout Layout { get; }

    /// <summary>Readies it for a batch, before the operator begins that.</summary>
    public AgentView Begin(int runs)
    {
        var fresh = new AgentMemory(timeline, settings.PastPeriods, runs, initialOutputs);
        ActionBidder NewBidder(int run) =>
            new(initialOutputs.Length, (period, isRealTime, result) => fresh.Enter(run, period, isRealTime, result));
        memory = fresh;
        bidders = [.. Enumerable.Range(0, runs).Select(NewBidder)];
        return new AgentView(observations.Of(memory, state: null), new double[runs]);
    }

    /// <summary>Takes the actions for the next period: by run, and then in the order of its layout.</summary>
    public void Act(ReadOnlySpan<double> actions)
    {
        var count = Layout.Actions.Length;
        for (var run = 0; run < bidders.Length; run++)
        {
            bidders[run].Take(actions.Slice(run * count, count), stores, settings.MaxMarkup, Layout.MaxValueShift);
        }
    }

    /// <summary>What it may know once the operator has settled a period.</summary>
    public AgentView Observe()
    {
        var profits = new double[bidders.Length];
        for (var run = 0; run < profits.Length; run++)
        {
            ref readonly var account = ref trader.AccountOf(run);
            profits[run] =
                memory.Period == timeline.Count ? account.Profit : account.Profit - account.StorageAdjustment;
        }

        return new AgentView(observations.Of(memory, trader.State), profits);
    }

    public Bidder BidderFor(int run, Bidder? own)
    {
        bidders[run].Own = own;
        return bidders[run];
    }

    public void OnDelivered(int run, ReadOnlySpan<OutputPack> outputs) => memory.Enter(run, outputs);

    /// <summary>A store starts at its initial energy. Otherwise the plan's first period stands for the past.</summary>
    private static AssetOutput BeforeFirstPeriod(Asset asset, AssetPlan plan) =>
        new()
        {
            StateOfCharge = (asset as IStore)?.Rating.Initial ?? plan.StateOfCharge.FirstOrDefault(),
            On = plan.On.FirstOrDefault(),
        };
}
