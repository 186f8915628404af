using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Planning;

/// <summary>
/// Plans one microgrid's days. A deterministic plan over the day and its look-ahead fixes how the day must end. The
/// strategy then plans the day alone within that boundary, so that its profit and its promise are the day's own.
/// </summary>
internal sealed class DayPlanner(MarketSetup setup, Microgrid microgrid)
{
    private readonly PeakGuide peakGuide = new(setup, microgrid);
    private StorageGuide? guide;
    private double[][]? neededEnergy;
    private IslandSupply? islandSupply;

    /// <summary>The other microgrids over the whole study. It is null while it counts on the grid alone.</summary>
    public StudyOutlook? StudyOutlook { get; set; }

    /// <inheritdoc cref="PlanningProblem.IsSchedule"/>
    public bool IsSchedule { get; init; }

    /// <summary>The day with its look-ahead, at whose end the stores aim at the whole study's plan.</summary>
    public PlanningProblem WindowProblem(
        int day,
        Plan? earlier,
        MarketOutlook outlook,
        double[]? likelyCommitment = null
    )
    {
        var window = setup.WindowOf(day);
        var needsGuide = microgrid.CarriesEnergyOver && window.End < setup.Timeline.Count;
        var targets = needsGuide
            ? (guide ??= new StorageGuide(setup, microgrid, StudyOutlook)).StatesOfChargeAfter(window.End - 1)
            : null;
        return new PlanningProblem(setup, microgrid, window, earlier, outlook)
        {
            Boundary = new Boundary { StatesOfCharge = targets, PeakGuide = peakGuide },
            LikelyCommitment = likelyCommitment,
            IsSchedule = IsSchedule && window.Count == setup.Timeline.Days[day].Count,
        };
    }

    /// <param name="day">From 0.</param>
    /// <param name="earlier">The plan for the days before.</param>
    /// <param name="outlook">For the day and its look-ahead.</param>
    /// <param name="strategy">Plans the day.</param>
    /// <param name="coordinated">It is null if pre-dispatch had no rounds.</param>
    /// <returns>The day's plan, and the plan that reaches to the end of the look-ahead.</returns>
    public (DayPlan Day, DayPlan Window) Plan(
        int day,
        Plan? earlier,
        MarketOutlook outlook,
        Func<PlanningProblem, DayPlan> strategy,
        CoordinatedCommitment? coordinated = null
    )
    {
        var today = setup.Timeline.Days[day];
        var window = WindowProblem(day, earlier, outlook, coordinated?.Binaries);
        if (window.Horizon.Count == today.Count)
        {
            var only = WithRisks(strategy(window), today);
            return (only, only);
        }

        // A search would nearly always find pre-dispatch's commitment again. It is needed only if the day leaves that.
        var kept = coordinated is { HasConverged: true } ? window.SolveWith(coordinated.Binaries) : null;
        var ahead = kept ?? window.Solve();
        var problem = DayWithin(window, ahead, today, earlier);
        if (kept is not null && !IsCommittedAlike(problem.Solve(), kept))
        {
            ahead = window.Solve();
            problem = DayWithin(window, ahead, today, earlier);
        }

        var plan = strategy(problem);
        return (WithRisks(problem.IsAtForecasts(plan) ? WithValuesOf(ahead, plan) : plan, today), ahead);
    }

    private static bool IsCommittedAlike(DayPlan day, DayPlan ahead) =>
        day
            .Plan.Assets.Zip(ahead.Plan.Assets)
            .All(both => both.Second.On.StartsWith(both.First.On) && both.Second.Mode.StartsWith(both.First.Mode));

    /// <summary>The day alone, which must end as the look-ahead's plan has it.</summary>
    private PlanningProblem DayWithin(PlanningProblem window, DayPlan ahead, Horizon today, Plan? earlier)
    {
        var assets = ahead.Plan.Assets;
        return new PlanningProblem(setup, microgrid, today, earlier, window.Outlook.First(today.Count))
        {
            LikelyCommitment = window.LikelyCommitment is null ? null : [],
            IsSchedule = IsSchedule,
            Boundary = new Boundary
            {
                StatesOfCharge = Array.ConvertAll(assets, asset =>
                    asset.StateOfCharge.ElementAtOrDefault(today.Count - 1)
                ),
                PeakGuide = peakGuide,
                Later = Array.ConvertAll(assets, asset => asset.Part(today.Count..)),
            },
        };
    }

    /// <summary>
    /// With its end fixed, a day's own duals can lie anywhere in a wide range. The look-ahead's cannot.
    /// </summary>
    private DayPlan WithValuesOf(DayPlan ahead, DayPlan plan)
    {
        // They are duals of the day's plan only if that trades what the look-ahead does. Another optimum may not.
        if (!plan.Position.Matches(ahead.Position))
        {
            return plan;
        }

        var periods = plan.Energy.Count;
        plan = IsSchedule ? plan : plan.Expecting(ahead.ExpectedPrices.First(periods), setup.Timeline.Hours);
        var repriced = plan.Plan with
        {
            MarginalValues = ahead.Plan.MarginalValues.First(periods),
            ExpectedPrices = ahead.ExpectedPrices.First(periods),
            BusValues = [.. ahead.Plan.BusValues.Take(periods)],
            HeatValues = [.. ahead.Plan.HeatValues.Take(periods)],
        };
        return plan.With(repriced);
    }

    /// <summary>Adds what its stores need to know of shortages and outages that the plan does not foresee.</summary>
    private DayPlan WithRisks(DayPlan plan, Horizon day)
    {
        if (!IsSchedule && (microgrid.Outage ?? setup.Grid?.Outage) is not null)
        {
            islandSupply ??= IslandSupply.Of(setup, microgrid, StudyOutlook);
            plan = plan.With(plan.Plan with { IslandSupply = islandSupply.In(day, setup.Market) });
        }

        if (IsSchedule || !microgrid.CarriesEnergyOver)
        {
            return plan;
        }

        neededEnergy ??= ScarcityRisk.NeededEnergy(setup, microgrid, StudyOutlook);
        var periods = (day.First * NeededLevels.Count)..(day.End * NeededLevels.Count);
        return plan.With(
            plan.Plan with
            {
                NeededEnergy = Array.ConvertAll(neededEnergy, levels => levels.Length == 0 ? levels : levels[periods]),
            }
        );
    }
}
