using System.Text.Json.Nodes;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Strategies;

/// <summary>How an IGDT planner meets uncertainty.</summary>
public enum Attitude
{
    /// <summary>Risk-averse: it seeks the widest envelope whose worst case keeps the target profit.</summary>
    Robust,

    /// <summary>Risk-seeking: it seeks the narrowest envelope whose best case reaches the target profit.</summary>
    Opportunistic,
}

/// <summary>What may differ from its forecast.</summary>
public enum UncertainParameter
{
    /// <summary>The prices of energy and reserve.</summary>
    Price,

    /// <summary>The demand for electricity and heat.</summary>
    Load,

    /// <summary>The available wind and solar power.</summary>
    Renewables,
}

/// <summary>Information-gap decision theory, after Rezaei et al. (2018): <c>strategy: igdt</c>.</summary>
public sealed record IgdtStrategy : Strategy
{
    // A budget of this size was probably meant as a percentage.
    private const double SuspectBudget = 3;

    [Key(
        "`robust` seeks the widest envelope whose worst case keeps the target; "
            + "`opportunistic` the narrowest whose best case reaches it."
    )]
    public Attitude Attitude { get; init; }

    [Key(
        "The target's distance from the deterministic profit, as a fraction of that profit's size.",
        Min = 0,
        Max = 1000
    )]
    public required double Budget { get; init; }

    [Key("What may differ from its forecast: one or more.")]
    public IReadOnlyList<UncertainParameter> Uncertain { get; init; } = [UncertainParameter.Price];

    [Key(
        "With several uncertain parameters, the number of points along each edge of the front of horizons.",
        Min = 3,
        Max = 51
    )]
    public int FrontPoints { get; init; } = 7;

    [Key("Further budgets for which `schedule` gives the horizons, as a curve.", Min = 0, Max = 1000, Default = "none")]
    public IReadOnlyList<double>? Curve { get; init; }

    internal override string Variant => Attitude.ToString().ToLowerInvariant();

    public override IEnumerable<KeyProblem> Validate()
    {
        if (Uncertain.Count == 0 || Uncertain.Distinct().Count() < Uncertain.Count)
        {
            yield return new("uncertain", "must name one or more of price, load and renewables, each once");
        }

        if (Budget >= SuspectBudget)
        {
            yield return KeyProblem.PercentForFraction("budget", Budget);
        }
    }

    public override DayPlan Plan(PlanningProblem problem)
    {
        var envelope = new Envelope(problem, Attitude);
        var (chosen, front) = Choose(envelope, Budget);
        var diagnostics = new JsonObject { ["horizons"] = ToJson(chosen), ["target_reached"] = chosen.IsReached };
        if (Uncertain.Count > 1)
        {
            diagnostics["front"] = new JsonArray([.. front.Select(ToJson)]);
        }

        if (problem.IsSchedule && Curve is not null)
        {
            diagnostics["curve"] = new JsonArray([.. Curve.Select(budget => CurvePoint(envelope, budget))]);
        }

        var plan = envelope
            .WithTerms(chosen)
            .With(
                chosen.Plan.Totals with
                {
                    IsPromise = true,
                    Amounts = new()
                    {
                        ["base_profit"] = envelope.Base.Profit,
                        ["target_profit"] = envelope.Target(Budget),
                    },
                    Diagnostics = diagnostics,
                    Warning = chosen.IsReached ? null : TargetIsMissed(envelope.Target(Budget), chosen.Plan.Profit),
                }
            );
        var lacksPrices = problem.Setup.Grid is null && Uncertain is [UncertainParameter.Price];
        return problem.NotingIfUnchanged(
            plan,
            lacksPrices
                ? "an island has no wholesale price to be uncertain of"
                : "the same plan is best across its envelope"
        );
    }

    private static string TargetIsMissed(double target, double profit) =>
        FormattableString.Invariant($"no horizon up to 1 reaches the target profit of {target:F2}; ")
        + FormattableString.Invariant($"the plan is for the widest one, which reaches {profit:F2}");

    private JsonObject CurvePoint(Envelope envelope, double budget)
    {
        var (chosen, _) = Choose(envelope, budget);
        return new JsonObject
        {
            ["budget"] = budget,
            ["horizons"] = ToJson(chosen),
            ["profit"] = chosen.Plan.Profit,
            ["target_reached"] = chosen.IsReached,
        };
    }

    private (EnvelopeSolution Chosen, IReadOnlyList<EnvelopeSolution> Front) Choose(Envelope envelope, double budget)
    {
        var search = new HorizonSearch(envelope, envelope.Target(budget));
        if (Uncertain is [var only])
        {
            return (search.Alone(only), []);
        }

        var front = HorizonFront.Find(search, [.. Uncertain.Order()], FrontPoints, Attitude);
        return (HorizonFront.Compromise(front, Attitude), front);
    }

    private JsonObject ToJson(EnvelopeSolution point) =>
        new(
            Uncertain
                .Order()
                .Select(parameter =>
                    KeyValuePair.Create(
                        parameter.ToString().ToLowerInvariant(),
                        (JsonNode?)point.Horizons[(int)parameter]
                    )
                )
        );
}
