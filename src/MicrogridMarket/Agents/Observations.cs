using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Agents;

/// <summary>
/// An agent's observations, each with its name. A name that ends in [+k] or [-k] is of the period k after or before the
/// one that is to be bid. They come from the microgrid's plan, its memory, and the conditions that its own bids know.
/// </summary>
internal sealed class Observations
{
    private readonly List<(string Name, Action<Column> Write)> all = [];
    private readonly Timeline timeline;
    private readonly AgentSettings settings;

    public Observations(Timeline timeline, Microgrid microgrid, Plan plan, AgentSettings settings)
    {
        this.timeline = timeline;
        this.settings = settings;
        AddClock();
        AddForecast("expected_price", plan.ExpectedPrices.Energy);
        AddForecast("expected_reserve_price", plan.ExpectedPrices.Reserve);
        AddForecast("planned_energy", plan.Energy);
        AddResults();
        AddConnection(microgrid);
        foreach (var (a, asset) in microgrid.Assets.Index())
        {
            AddAsset(a, asset, plan.Assets[a]);
        }
    }

    public string[] Names => [.. all.Select(each => each.Name)];

    /// <summary>By run, and then by name.</summary>
    /// <param name="memory">What the microgrid has been told.</param>
    /// <param name="state">Its runs, with the period that was last revealed. It is null before the first.</param>
    public float[] Of(AgentMemory memory, PortfolioState? state)
    {
        var values = new float[memory.Runs * all.Count];
        for (var k = 0; k < all.Count; k++)
        {
            all[k].Write(new Column(values, k, all.Count, memory, state));
        }

        return values;
    }

    private static string Named(string name, int offset) =>
        offset == 0 ? name : FormattableString.Invariant($"{name}[{offset:+0;-0}]");

    private void AddClock()
    {
        AddCommon("hour", t => t < timeline.Count ? timeline.Starts[t].TimeOfDay.TotalHours : 0);
        AddCommon("periods_left", t => timeline.Count - t);
        AddCommon("bids_day_ahead", t => t < timeline.Count && timeline.StartsDay(t) ? 1 : 0);
    }

    private void AddResults()
    {
        for (var offset = -settings.PastPeriods; offset <= settings.ForecastPeriods; offset++)
        {
            AddResults("day_ahead", offset, isRealTime: false);
        }

        for (var offset = -settings.PastPeriods; offset < 0; offset++)
        {
            AddResults("real_time", offset, isRealTime: true);
        }
    }

    private void AddResults(string market, int offset, bool isRealTime)
    {
        void Add(string figure, Func<AuctionResult, double> read) =>
            all.Add((Named($"{market}_{figure}", offset), column => column.SetResults(offset, isRealTime, read)));
        Add("cleared", _ => 1);
        Add("energy", result => result.Award.Energy);
        Add("reserve", result => result.Award.Reserve);
        Add("price", result => result.EnergyPrice ?? 0);
        Add("reserve_price", result => result.ReservePrice);
    }

    private void AddConnection(Microgrid microgrid)
    {
        AddState("hours_without_grid", (state, run) => timeline.Hours * state.Islanding[run].Periods);
        if (microgrid.Outage is not null)
        {
            AddState("cut_off", (state, run) => state.Islanding[run].IsCutOff ? 1 : 0);
        }

        if (microgrid.DemandCharge is not null)
        {
            AddState("peak_import", (state, run) => state.Peaks[run].Import);
        }
    }

    private void AddAsset(int a, Asset asset, AssetPlan plan)
    {
        void AddOutput(string figure, Func<AgentMemory, int, double> read) =>
            all.Add(($"{asset.Name}.{figure}", column => column.SetEach(column.Memory, read)));
        AddOutput("power[-1]", (memory, run) => memory.LastOutputOf(run, a).Power);
        if (asset.Input is not null)
        {
            all.Add(($"{asset.Name}.input", column => WriteInput(column, a, plan)));
            AddForecast($"{asset.Name}.forecast", plan.Input);
        }

        if (plan.StateOfCharge.Length > 0)
        {
            AddOutput("stored_energy", (memory, run) => memory.LastOutputOf(run, a).StateOfCharge ?? 0);
            AddForecast($"{asset.Name}.planned_stored_energy", plan.StateOfCharge);
        }

        if (plan.On.Length > 0)
        {
            AddOutput("on[-1]", (memory, run) => memory.LastOutputOf(run, a).On == true ? 1 : 0);
            AddForecast($"{asset.Name}.planned_on", Array.ConvertAll(plan.On, isOn => isOn ? 1.0 : 0));
        }

        if (asset is Equipment { Outage: not null })
        {
            AddState($"{asset.Name}.outage", (state, run) => state.ConditionsOfRun(run, a).IsOut ? 1 : 0);
        }
    }

    /// <summary>A day's first period is revealed after its day-ahead auctions, so the forecast stands for it.</summary>
    private static void WriteInput(Column column, int asset, AssetPlan plan)
    {
        var period = column.Memory.Period;
        if (column.State?.Period == period)
        {
            column.SetEach(column.State, (state, run) => state.ConditionsOfRun(run, asset).Input);
        }
        else
        {
            column.SetAll(plan.Input.ElementAtOrDefault(period));
        }
    }

    /// <summary>Beyond the study's end, a forecast is 0.</summary>
    private void AddForecast(string name, double[] byPeriod)
    {
        foreach (var offset in Enumerable.Range(0, settings.ForecastPeriods + 1))
        {
            AddCommon(Named(name, offset), t => t + offset < byPeriod.Length ? byPeriod[t + offset] : 0);
        }
    }

    private void AddCommon(string name, Func<int, double> byPeriod) =>
        all.Add((name, column => column.SetAll(byPeriod(column.Memory.Period))));

    private void AddState(string name, Func<PortfolioState, int, double> read) =>
        all.Add((name, column => column.SetEach(column.State, read)));

    /// <summary>One observation in every run. A value that is not set is 0.</summary>
    private readonly record struct Column(
        float[] Values,
        int Place,
        int Width,
        AgentMemory Memory,
        PortfolioState? State
    )
    {
        public void SetAll(double value)
        {
            for (var index = Place; index < Values.Length; index += Width)
            {
                Values[index] = (float)value;
            }
        }

        public void SetEach<T>(T? source, Func<T, int, double> read)
            where T : class
        {
            for (var run = 0; source is not null && run < Memory.Runs; run++)
            {
                Values[(run * Width) + Place] = (float)read(source, run);
            }
        }

        public void SetResults(int offset, bool isRealTime, Func<AuctionResult, double> read)
        {
            var results = Memory.ResultsOf(Memory.Period + offset, isRealTime);
            for (var run = 0; run < results.Length; run++)
            {
                Values[(run * Width) + Place] = (float)read(results[run]);
            }
        }
    }
}
