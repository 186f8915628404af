using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Simulation;
using MicrogridMarket.Strategies;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Studies;

/// <summary>
/// Rehearses the market for the strategies that ask for it, and keeps each revision that its strategy prefers. A few
/// groups of microgrids take turns, so that few neighbours change while a revision is judged.
/// </summary>
internal sealed class Rehearser
{
    private const int MaxGroups = 4;

    private readonly IStudyExecutor executor;
    private readonly Scenario scenario;
    private readonly Dictionary<int, IRehearsing> strategies;
    private readonly int count;

    public Rehearser(IStudyExecutor executor, Scenario scenario)
    {
        this.executor = executor;
        this.scenario = scenario.Market.Design is { KeepsAuctionsPlans: true }
            ? scenario with
            {
                Market = scenario.Market with { Design = null, CommunityPricing = null },
            }
            : scenario;
        strategies = scenario
            .Microgrids.Select((microgrid, i) => (i, microgrid.Strategy.Rehearsing))
            .Where(each => each.Rehearsing is not null)
            .ToDictionary(each => each.i, each => each.Rehearsing!);
        var size = scenario.Size;

        // Where nothing is random, one rehearsal can fit a revision and one can judge it.
        count = scenario.IsRandom
            ? strategies.Values.Select(strategy => strategy.CountFor(size)).DefaultIfEmpty().Max()
            : 2;
    }

    /// <summary>It is told how many turns are done, and of how many.</summary>
    public Action<int, int>? OnTurn { get; init; }

    public async Task<StudyPlans> Improve(StudyPlans first, CancellationToken cancellation)
    {
        if (strategies.Count == 0)
        {
            return first;
        }

        if (!scenario.Market.HasLocalTrade)
        {
            return await ImproveEachAlone(first, cancellation);
        }

        var turns = Turns();
        OnTurn?.Invoke(0, turns.Count);
        var plans = first.Plans.ToArray();
        var kept = strategies.ToDictionary(each => each.Key, _ => new List<int>());
        var fitting = await Rehearse(plans, isForFitting: true, cancellation);
        var judging = await Rehearse(plans, isForFitting: false, cancellation);
        foreach (var (done, (step, group)) in turns.Index())
        {
            var requests = Array.ConvertAll(group, i => new RevisionRequest(
                step,
                first.Plans[i],
                plans[i],
                fitting.Own[i],
                plans.Length > 1 || scenario.HasNetworkEffects
            ));
            var revised = await Revise(plans, group, requests, cancellation);
            int[] changed = [.. group.Where(i => !ReferenceEquals(revised[i], plans[i]))];
            var trial = changed.Length == 0 ? judging : await Rehearse(revised, isForFitting: false, cancellation);

            // A plan that leaves the day-ahead market short may profit from that, but only at its neighbours' cost.
            var better = Array.FindAll(changed, i =>
                trial.Scarcity <= judging.Scarcity
                && strategies[i].Prefers(step, trial.Own[i].Profits, judging.Own[i].Profits)
            );
            foreach (var i in better)
            {
                plans[i] = revised[i];
                kept[i].Add(step);
            }

            if (better.Length > 0)
            {
                fitting = await Rehearse(plans, isForFitting: true, cancellation);
                judging =
                    better.Length == changed.Length ? trial : await Rehearse(plans, isForFitting: false, cancellation);
            }

            OnTurn?.Invoke(done + 1, turns.Count);
        }

        foreach (var (i, strategy) in strategies)
        {
            plans[i] = strategy.Conclude(plans[i], Rehearsal.Join([fitting.Own[i], judging.Own[i]]), kept[i]);
        }

        return first with
        {
            Plans = plans,
        };
    }

    /// <summary>With no local trade, each microgrid rehearses a market of its own.</summary>
    private async Task<StudyPlans> ImproveEachAlone(StudyPlans first, CancellationToken cancellation)
    {
        var market = (Scenario)scenario.SeenByMicrogrid();
        var plans = first.Plans.ToArray();
        OnTurn?.Invoke(0, strategies.Count);
        foreach (var (done, i) in strategies.Keys.Order().Index())
        {
            var alone = new Rehearser(executor, market with { Microgrids = [scenario.Microgrids[i]] });
            var improved = await alone.Improve(new StudyPlans([plans[i]], Predispatch: []), cancellation);
            plans[i] = improved.Plans[0];
            OnTurn?.Invoke(done + 1, strategies.Count);
        }

        return first with
        {
            Plans = plans,
        };
    }

    private List<(int Step, int[] Group)> Turns()
    {
        var groups = strategies
            .Keys.Order()
            .Index()
            .GroupBy(each => each.Index % MaxGroups, each => each.Item)
            .ToList();
        return
        [
            .. Enumerable
                .Range(0, strategies.Values.Max(strategy => strategy.Steps.Count))
                .SelectMany(step =>
                    groups.Select(group =>
                        (Step: step, Group: group.Where(i => step < strategies[i].Steps.Count).ToArray())
                    )
                )
                .Where(turn => turn.Group.Length > 0),
        ];
    }

    /// <summary>Everyone's plans, with those of a group revised.</summary>
    private async Task<Plan[]> Revise(
        Plan[] plans,
        int[] group,
        RevisionRequest[] requests,
        CancellationToken cancellation
    )
    {
        var revised = plans.ToArray();
        var work = group.Zip(requests, (i, request) =>
            (scenario with { Microgrids = [scenario.Microgrids[i]] }, request)
        );
        await foreach (var (k, revision) in executor.Revise([.. work], cancellation).Index())
        {
            revised[group[k]] = revision.Plan ?? plans[group[k]];
        }

        return revised;
    }

    private async Task<Outcome> Rehearse(Plan[] plans, bool isForFitting, CancellationToken cancellation)
    {
        var half = isForFitting ? new RunRange(0, count / 2) : new RunRange(count / 2, count);
        var parts = strategies.ToDictionary(each => each.Key, _ => new List<Rehearsal>());
        var imports = new List<double>();
        var scarcity = 0;
        var layout = DigestLayout.Of(scenario) with { KeepsBatches = true };
        var digests = executor.Run(scenario, plans, half with { IsRehearsal = true }, layout, cancellation);
        await foreach (var batch in digests.SelectMany(digest => digest.Batches))
        {
            // Judging needs only the profits.
            foreach (var (i, own) in parts)
            {
                var record = batch.Microgrids[i].Rehearsal!;
                own.Add(isForFitting ? record : record with { Periods = [] });
            }

            imports.AddRange(isForFitting ? batch.GridImports : []);
            scarcity += batch.ScarceDayAheadAuctions;
        }

        var gridImports = imports.ToArray();
        return new Outcome(
            parts.ToDictionary(each => each.Key, each => Rehearsal.Join(each.Value) with { GridImports = gridImports }),
            scarcity
        );
    }

    /// <param name="Own">By the index of each microgrid that rehearses.</param>
    /// <param name="Scarcity">See <see cref="BatchResult.ScarceDayAheadAuctions"/>.</param>
    private sealed record Outcome(Dictionary<int, Rehearsal> Own, int Scarcity);
}
