using MicrogridMarket.Planning;

namespace MicrogridMarket.Strategies;

/// <summary>
/// Solves eq. (G1): finds the horizon at which the envelope's edge meets the target profit. What it returns is always
/// on the side that keeps the target.
/// </summary>
internal sealed class HorizonSearch(Envelope envelope, double target)
{
    private const double Accuracy = 2e-5;
    private const double RelativeProfitTolerance = 1e-9;

    // The search for one parameter's horizon tries this first.
    private const double FirstTrial = 0.25;

    // After this many trials in a row on one side, the next one halves the bracket.
    private const int MaxTrialsOnOneSide = 3;

    // A trial lies at least this share of the accuracy inside the bracket, so that the bracket always shrinks.
    private const double MinProgress = 0.49;

    // For the best case of prices an exact plan is costly, so this many approximate ones first bring the horizon near.
    private const int ApproximateRounds = 2;

    // More load can help at first and harm later, so the best case is tried at all of these, and not only at 1.
    private static readonly double[] OpportunityTrials = [0.5, 0.625, 0.75, 0.875, 1];

    private readonly double tolerance = RelativeProfitTolerance * (1 + Math.Abs(target));

    private bool IsRobust => envelope.Direction < 0;

    /// <summary>The horizon of one parameter, with the others at their forecasts.</summary>
    public EnvelopeSolution Alone(UncertainParameter parameter) =>
        parameter == UncertainParameter.Price ? ForPrice() : Along(step => Only(parameter, step), FirstTrial);

    /// <summary>Searches along a path of horizons.</summary>
    /// <param name="path">Horizons that widen from none, at 0, to their widest, at 1.</param>
    /// <param name="firstStep">Where to look first.</param>
    public EnvelopeSolution Along(Func<double, double[]> path, double firstStep)
    {
        Trial At(double step) => new(step, envelope.PlanAt(path(step)), target - tolerance);
        EnvelopeSolution Result(Trial trial) => new(path(trial.Step), trial.Plan!, trial.IsReached);

        var near = At(0);
        if (!IsRobust && near.IsReached)
        {
            return Result(near);
        }

        var widestFeasible = near;
        var steps = IsRobust ? [firstStep, 1] : OpportunityTrials.Where(step => step > firstStep).Prepend(firstStep);
        foreach (var step in steps)
        {
            var far = At(step);
            if (far.IsReached != IsRobust)
            {
                return Result(IsRobust ? Narrow(near, far, At) : Narrow(far, near, At));
            }

            near = far;
            widestFeasible = far.Plan is null ? widestFeasible : far;
        }

        return Result(widestFeasible);
    }

    private static double[] Only(UncertainParameter parameter, double horizon) =>
        [.. Enum.GetValues<UncertainParameter>().Select(each => each == parameter ? horizon : 0)];

    /// <summary>
    /// Closes a bracket by false position, halving the weight of an end that stays put (the Illinois rule).
    /// </summary>
    private static Trial Narrow(Trial reached, Trial missed, Func<double, Trial> at)
    {
        var above = reached.Excess;
        var below = -missed.Excess;
        var trialsOnOneSide = 0;
        var wasReached = false;
        while (Math.Abs(missed.Step - reached.Step) is > Accuracy and var width)
        {
            // Where the profit is flat, or jumps, the secant tells nothing. The bracket is then halved.
            var share =
                trialsOnOneSide >= MaxTrialsOnOneSide || double.IsInfinity(below) ? 0.5 : above / (above + below);
            var minShare = MinProgress * Accuracy / width;
            var trial = at(reached.Step + (Math.Clamp(share, minShare, 1 - minShare) * (missed.Step - reached.Step)));
            trialsOnOneSide = trial.IsReached == wasReached ? trialsOnOneSide + 1 : 1;
            wasReached = trial.IsReached;
            var otherEndWeight = trialsOnOneSide > 1 ? 0.5 : 1;
            if (trial.IsReached)
            {
                reached = trial;
                above = trial.Excess;
                below *= otherEndWeight;
            }
            else
            {
                missed = trial;
                below = -trial.Excess;
                above *= otherEndWeight;
            }
        }

        return reached;
    }

    /// <summary>
    /// Dinkelbach's iteration. A fixed plan's profit is linear in the price horizon, so each plan gives the horizon at
    /// which it meets the target. Planning again there can only improve on that, until nothing does.
    /// </summary>
    private EnvelopeSolution ForPrice()
    {
        var plan = envelope.Base;
        var horizon = 0.0;
        if (!IsRobust && plan.Profit >= target - tolerance)
        {
            return new EnvelopeSolution(Only(UncertainParameter.Price, 0), plan, IsReached: true);
        }

        for (var round = IsRobust ? 0 : -ApproximateRounds; ; round++)
        {
            var slope = envelope.Direction * envelope.PriceExposure(plan);
            var next = Math.Abs(slope) <= tolerance ? 1 : Math.Clamp(horizon + ((target - plan.Profit) / slope), 0, 1);
            var repriced = plan.With(plan.Totals with { Profit = plan.Profit + (slope * (next - horizon)) });
            var hasConverged =
                Math.Abs(next - horizon) <= Accuracy
                || Math.Abs(repriced.Profit - plan.Profit) <= envelope.SolverTolerance(plan);
            var horizons = Only(UncertainParameter.Price, next);
            if (round > 0 && hasConverged)
            {
                return new EnvelopeSolution(horizons, repriced, repriced.Profit >= target - tolerance);
            }

            var replanned = round < 0 ? envelope.ApproximatePlanAt(next, repriced) : envelope.PlanAt(horizons);
            plan = replanned?.Profit > repriced.Profit ? replanned : repriced;
            horizon = next;
        }
    }

    /// <summary>The plan at one step of a path. It is null if that case has none.</summary>
    private sealed record Trial(double Step, DayPlan? Plan, double Target)
    {
        public double Excess => Plan?.Profit - Target ?? double.NegativeInfinity;

        public bool IsReached => Excess >= 0;
    }
}
