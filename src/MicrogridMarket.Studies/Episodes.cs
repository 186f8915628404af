using MicrogridMarket.Agents;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Studies;

/// <summary>
/// A study's runs as episodes for learning agents: many runs in lockstep, one period at a time. The runs are divided
/// among the cores, which cannot change their results.
/// </summary>
internal sealed class Episodes : IDisposable
{
    // With fewer runs than this on a core, its messages would cost more than its help saves.
    private const int LeastRunsOnACore = 48;

    // A program that goes back and forth between a few seeds need not plan each time.
    private const int SeedsKept = 4;

    private readonly IEpisodeExecutor executor;
    private readonly LoadedScenario loaded;
    private readonly AgentSettings settings;
    private readonly int[] places;
    private readonly int runs;
    private readonly OrderedDictionary<long, Part[]> bySeed = [];
    private Part[] parts = [];

    /// <param name="executor">Does the work.</param>
    /// <param name="loaded">The study.</param>
    /// <param name="agents">The names of the microgrids that agents bid for.</param>
    /// <param name="runs">How many runs go at once.</param>
    /// <param name="settings">The same for all agents.</param>
    public Episodes(IEpisodeExecutor executor, LoadedScenario loaded, string[] agents, int runs, AgentSettings settings)
    {
        this.executor = executor;
        this.loaded = loaded;
        this.runs = runs;
        this.settings = settings;
        var sorted = new NameOrder(loaded.Scenario).Sorted.Microgrids.Select(microgrid => microgrid.Name).ToList();
        places = Array.ConvertAll(agents, sorted.IndexOf);
    }

    /// <summary>By agent. It is known once a seed is chosen.</summary>
    public AgentLayout[] Layouts => parts[0].Layouts;

    /// <summary>Plans the study as <c>run</c> does with that seed, on which a plan may depend.</summary>
    public async Task UseSeed(long seed, IStudyObserver? observer, CancellationToken cancellation)
    {
        if (!bySeed.Remove(seed, out var opened))
        {
            opened = await Open(seed, observer, cancellation);
        }

        parts = opened;
        bySeed.Add(seed, parts);
        if (bySeed.Count > SeedsKept)
        {
            Array.ForEach(bySeed.GetAt(0).Value, part => part.Market.Dispose());
            bySeed.RemoveAt(0);
        }
    }

    /// <summary>Starts consecutive runs, and returns each agent's view of them.</summary>
    public async Task<AgentView[]> Reset(int firstRun)
    {
        async Task<AgentView[]> Begin(Part part)
        {
            var views = await Task.WhenAll(part.Seats.Select(seat => seat.BeginEpisodes(part.Runs)));
            await part.Market.Begin(new Batch(firstRun + part.First, part.Runs, DetailedRuns: 0));
            return views;
        }

        return Join(await Task.WhenAll(parts.Select(Begin)));
    }

    /// <summary>Settles one period.</summary>
    /// <param name="actions">By agent, then by run, and then in the order of its layout. Each is from -1 to 1.</param>
    public async Task<AgentView[]> Step(double[][] actions)
    {
        async Task<AgentView[]> StepIn(Part part)
        {
            double[] OwnActions(int agent) =>
                actions[agent]
                    .AsSpan(part.First * Layouts[agent].Actions.Length, part.Runs * Layouts[agent].Actions.Length)
                    .ToArray();
            await Task.WhenAll(part.Seats.Select((seat, agent) => seat.Act(OwnActions(agent))));
            await part.Market.Step();
            return await Task.WhenAll(part.Seats.Select(seat => seat.Observe()));
        }

        return Join(await Task.WhenAll(parts.Select(StepIn)));
    }

    public void Dispose()
    {
        foreach (var part in bySeed.Values.SelectMany(each => each))
        {
            part.Market.Dispose();
        }
    }

    private static AgentView[] Join(AgentView[][] byPart) =>
        byPart.Length == 1
            ? byPart[0]
            :
            [
                .. byPart[0]
                    .Select(
                        (_, agent) =>
                            new AgentView(
                                byPart.SelectMany(views => views[agent].Observations).ToArray(),
                                byPart.SelectMany(views => views[agent].Profits).ToArray()
                            )
                    ),
            ];

    private async Task<Part[]> Open(long seed, IStudyObserver? observer, CancellationToken cancellation)
    {
        var scenario = loaded.Scenario with { MonteCarlo = loaded.Scenario.MonteCarlo with { Seed = seed } };
        var study = new StudyRun(executor, loaded with { Scenario = scenario }, new RunSettings(), observer);
        var (plans, _) = await study.PlansOnly(cancellation);
        var count = Math.Clamp(runs / LeastRunsOnACore, 1, Environment.ProcessorCount);
        var markets = await executor.OpenEpisodes(new NameOrder(scenario).Sorted, plans.Plans, count, cancellation);

        // An action must mean the same under every seed, so the first seed's plans fix its reach.
        AgentSettings SettingsOf(int agent) =>
            parts.Length == 0 ? settings : settings with { MaxValueShift = Layouts[agent].MaxValueShift };
        async Task<Part> Seat(IEpisodeMarket market, int k)
        {
            var seats = Array.ConvertAll(places, market.SeatOf);
            var layouts = await Task.WhenAll(seats.Select((seat, agent) => seat.Seat(SettingsOf(agent))));
            var first = (int)((long)runs * k / count);
            var end = (int)((long)runs * (k + 1) / count);
            return new Part(market, seats, layouts, first, end - first);
        }

        return await Task.WhenAll(markets.Select(Seat));
    }

    /// <summary>The market on one core, with its share of the runs.</summary>
    private sealed record Part(IEpisodeMarket Market, IAgentSeat[] Seats, AgentLayout[] Layouts, int First, int Runs);
}
