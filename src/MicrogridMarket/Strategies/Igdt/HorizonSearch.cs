using MicrogridMarket.Planning;

namespace MicrogridMarket.Strategies;

/// <summary>Finds where an envelope's edge meets the target profit. What it returns is always on the side that keeps the target.</summary>
internal sealed class HorizonSearch(Envelope envelope, double target)
{
    private const double Accuracy = 2e-5;

    private readonly double slack = 1e-9 * (1 + Math.Abs(target));

    private bool IsRobust => envelope.Direction < 0;

    /// <summary>The horizon of one source, with the others at their forecasts.</summary>
    public EnvelopeSolution Alone(UncertainParameter parameter) => parameter == UncertainParameter.Price ? ForPrice() : Along(step => Only(parameter, step), guess: 0.25);

    /// <param name="path">Horizons that widen from none, at 0, to their widest, at 1.</param>
    /// <param name="guess">Where to look first.</param>
    public EnvelopeSolution Along(Func<double, double[]> path, double guess)
    {
        Probe At(double step) => new(step, envelope.PlanAt(path(step)), target - slack);
        EnvelopeSolution Result(Probe probe) => new(path(probe.Step), probe.Plan!, probe.IsReached);
        var near = At(0);
        if (!IsRobust && near.IsReached)
        {
            return Result(near);
        }

        // More load can help at first and harm later, so the best case is not only tried at the far end.
        var widest = near;
        foreach (var step in IsRobust ? [guess, 1] : ((double[])[guess, 0.5, 0.625, 0.75, 0.875, 1]).Where(step => step >= guess).Distinct())
        {
            var far = At(step);
            if (far.IsReached != IsRobust)
            {
                return Result(IsRobust ? Narrow(near, far, At) : Narrow(far, near, At));
            }

            (near, widest) = (far, far.Plan is null ? widest : far);
        }

        return Result(widest);
    }

    private static double[] Only(UncertainParameter parameter, double horizon) => [.. Enum.GetValues<UncertainParameter>().Select(each => each == parameter ? horizon : 0)];

    /// <summary>Closes a bracket by false position, halving the weight of an end that stays put (the Illinois rule).</summary>
    private static Probe Narrow(Probe reached, Probe missed, Func<double, Probe> at)
    {
        var (above, below, repeats, wasReached) = (reached.Excess, -missed.Excess, 0, false);
        while (Math.Abs(missed.Step - reached.Step) is > Accuracy and var width)
        {
            // Where the profit is flat, or jumps, the line tells nothing; halve the bracket then.
            var share = repeats >= 3 || double.IsInfinity(below) ? 0.5 : above / (above + below);
            var least = 0.49 * Accuracy / width;
            var probe = at(reached.Step + (Math.Clamp(share, least, 1 - least) * (missed.Step - reached.Step)));
            repeats = probe.IsReached == wasReached ? repeats + 1 : 1;
            var fade = repeats > 1 ? 0.5 : 1;
            (reached, missed, above, below) = (wasReached = probe.IsReached)
                ? (probe, missed, probe.Excess, fade * below)
                : (reached, probe, fade * above, -probe.Excess);
        }

        return reached;
    }

    /// <summary>
    /// Dinkelbach's iteration. A fixed plan's profit is linear in the price horizon, so each plan gives the horizon
    /// at which it meets the target; planning again there can only improve on that, until nothing does.
    /// </summary>
    private EnvelopeSolution ForPrice()
    {
        var (plan, horizon) = (envelope.Base, 0.0);
        if (!IsRobust && plan.Profit >= target - slack)
        {
            return new EnvelopeSolution(Only(UncertainParameter.Price, 0), plan, true);
        }

        // In the best case an exact plan is costly, so two quick ones first bring the horizon near.
        for (var round = IsRobust ? 0 : -2; ; round++)
        {
            var slope = envelope.Direction * envelope.PriceExposure(plan);
            var next = Math.Abs(slope) <= slack ? 1 : Math.Clamp(horizon + ((target - plan.Profit) / slope), 0, 1);
            var kept = plan.With(plan.Totals with { Profit = plan.Profit + (slope * (next - horizon)) });
            if (round > 0 && (Math.Abs(next - horizon) <= Accuracy || Math.Abs(kept.Profit - plan.Profit) <= envelope.Noise(plan)))
            {
                return new EnvelopeSolution(Only(UncertainParameter.Price, next), kept, kept.Profit >= target - slack);
            }

            var fresh = round < 0 ? envelope.GuessAt(next, kept) : envelope.PlanAt(Only(UncertainParameter.Price, next));
            (plan, horizon) = (fresh?.Profit > kept.Profit ? fresh : kept, next);
        }
    }

    private sealed record Probe(double Step, DayPlan? Plan, double Target)
    {
        public double Excess => Plan?.Profit - Target ?? double.NegativeInfinity;

        public bool IsReached => Excess >= 0;
    }
}
