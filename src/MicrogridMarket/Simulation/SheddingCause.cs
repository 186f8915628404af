using MicrogridMarket.Assets;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Strategies;

namespace MicrogridMarket.Simulation;

/// <summary>Says why a plan sheds load in a period.</summary>
internal static class SheddingCause
{
    // A flow within this many MW of a limit is at the limit.
    private const double FlowTolerance = 1e-6;

    /// <param name="scenario">The study.</param>
    /// <param name="plans">In the scenario's order.</param>
    /// <param name="shedder">The microgrid that sheds.</param>
    /// <param name="t">The study's period.</param>
    public static string Of(Scenario scenario, Plan[] plans, int shedder, int t)
    {
        var microgrid = scenario.Microgrids[shedder];
        var plan = plans[shedder];
        if (!scenario.Market.HasLocalTrade)
        {
            return Of((Scenario)scenario.SeenByMicrogrid() with { Microgrids = [microgrid] }, [plan], shedder: 0, t);
        }

        var cost = microgrid.SheddingCost(scenario.Market, t);
        var offer = scenario.ForecastOffer(t);
        if (offer.IsOut || microgrid.IsPlannedCutOff(t))
        {
            return $"{(offer.IsOut ? "The feeder" : "Its connection")} is then out, by its outage's threshold.";
        }

        var isAtConnection = -plan.Energy[t] >= microgrid.ConnectionLimit - FlowTolerance;
        var feederHasRoom = -plans.Sum(each => each.Energy[t]) < offer.ImportLimit - FlowTolerance;
        if (!isAtConnection && feederHasRoom && offer.ImportPrice >= cost)
        {
            return $"The grid's price is then {offer.ImportPrice.Show()}, "
                + $"and losing the load costs only {cost.Show()}.";
        }

        if (!isAtConnection && feederHasRoom && microgrid.DemandCharge is not null)
        {
            return $"A higher peak would pay its demand_charge, and losing the load costs only {cost.Show()} a MWh; "
                + "see value_of_lost_load.";
        }

        if (plan.Assets.Any(asset => asset.VariesByScenario[t]) && microgrid.Strategy is StochasticStrategy)
        {
            return "Supply is short in some of its planning scenarios, "
                + "which are too unlikely to commit more plant for.";
        }

        var seesNeighbours = scenario.Market.Predispatch && !isAtConnection;
        var suppliers = Enumerable
            .Range(0, plans.Length)
            .Where(i => i == shedder || seesNeighbours)
            .OrderBy(i => i != shedder);
        var cause = suppliers
            .SelectMany(i => SparePlant(scenario.Microgrids[i], plans[i], t, scenario.Timeline.Hours, cost))
            .FirstOrDefault();
        var limit =
            isAtConnection ? "its connection_limit is reached"
            : !scenario.Market.Predispatch && plans.Length > 1 ? "without pre-dispatch it counts on no neighbour"
            : scenario.Grid is null ? "there is no grid"
            : "grid.import_limit is reached";
        var isWorstCase = plan.Days[0].IsPromise ? " in the case that its strategy plans for" : "";
        return cause is null ? $"All plant is used or out{isWorstCase}, and {limit}." : $"Then {limit}, and {cause}.";
    }

    /// <summary>Why each unit or store with power to spare does not give it.</summary>
    private static IEnumerable<string> SparePlant(
        Participant owner,
        Plan plan,
        int t,
        double hours,
        double sheddingCost
    )
    {
        foreach (
            var (asset, own) in owner.Assets.Zip(plan.Assets).Where(each => !each.First.IsExcludedForOutageRisk(t))
        )
        {
            var name = $"'{asset.Name}' of '{owner.Name}'";
            if (asset is CommittedUnit unit && own.Power[t] < unit.MaxPower - FlowTolerance)
            {
                yield return $"{name} {WhyNotMore(unit, own, t, hours, sheddingCost, owner.EmissionCap is not null)}";
            }
            else if (
                asset is IStore { Rating: var store } cycled
                && asset.Conversion.Heat == 0
                && own.Power[t] < store.MaxDischarge - FlowTolerance
                && own.StateOfCharge[t] > store.Min + FlowTolerance
            )
            {
                yield return cycled.Cycle == Cycle.Study
                    ? $"{name} keeps its energy for later periods"
                    : $"{name} must end each day at its initial state of charge; cycle: study lets it run down";
            }
        }
    }

    private static string WhyNotMore(
        CommittedUnit unit,
        AssetPlan plan,
        int t,
        double hours,
        double sheddingCost,
        bool hasEmissionCap
    )
    {
        if (unit.Cost.SlopeAt(Math.Max(unit.MinPower, plan.Power[t])) >= sheddingCost)
        {
            return "costs more than the lost load";
        }

        if (plan.On[t])
        {
            var hasRamps = (unit.RampUp ?? unit.RampDown ?? unit.StartUpRamp ?? unit.ShutDownRamp) is not null;
            return plan.Power[t] + plan.Reserve[t] >= unit.MaxPower - FlowTolerance
                    ? "holds its spare capacity as reserve, which is worth more"
                : hasRamps ? "is held back by its ramps"
                : hasEmissionCap ? "is held back by emission_cap"
                : "is held back by headroom or by its own connection";
        }

        var isLockedOff =
            InitialConditions.Before(unit, t > 0 ? plan.Part(..t) : null, hours) is { On: false, LockedPeriods: > 0 };
        return isLockedOff
            ? $"is off for its min_down_hours ({unit.MinDownHours.Show()})"
            : "stays off, since its start-up, its min_power or its min_up_hours would cost more than the lost load";
    }
}
