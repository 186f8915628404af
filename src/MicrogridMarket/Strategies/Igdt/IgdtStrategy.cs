using System.Text.Json.Nodes;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Strategies;

internal enum Attitude
{
    Robust,
    Opportunistic,
}

/// <summary>What may differ from its forecast.</summary>
internal enum UncertainParameter
{
    Price,
    Load,
    Renewables,
}

/// <summary>Information-gap decision theory, after Rezaei et al. (2018).</summary>
internal sealed record IgdtStrategy : Strategy
{
    [Key("`robust` seeks the widest envelope whose worst case keeps the target; `opportunistic` the narrowest whose best case reaches it.")]
    public Attitude Attitude { get; init; }

    [Key("The target's distance from the deterministic profit, as a fraction of that profit's size.", Min = 0, Max = 1000)]
    public required double Budget { get; init; }

    [Key("What may differ from its forecast: one or more.")]
    public IReadOnlyList<UncertainParameter> Uncertain { get; init; } = [UncertainParameter.Price];

    [Key("With several sources, the number of points along each edge of the front of horizons.", Min = 3, Max = 51)]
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

        if (Budget >= 3)
        {
            yield return KeyProblem.PercentForFraction("budget", Budget);
        }
    }

    public override DayPlan Plan(PlanningProblem problem)
    {
        var envelope = new Envelope(problem, Attitude);
        var (chosen, front) = Choose(envelope, Budget);
        var findings = new JsonObject { ["horizons"] = ToJson(chosen), ["target_reached"] = chosen.IsReached };
        if (Uncertain.Count > 1)
        {
            findings["front"] = new JsonArray([.. front.Select(ToJson)]);
        }

        if (problem.IsSchedule && Curve is not null)
        {
            findings["curve"] = new JsonArray([.. Curve.Select(budget => (Budget: budget, Choose(envelope, budget).Chosen)).Select(point => new JsonObject
            {
                ["budget"] = point.Budget,
                ["horizons"] = ToJson(point.Chosen),
                ["profit"] = point.Chosen.Plan.Profit,
                ["target_reached"] = point.Chosen.IsReached,
            })]);
        }

        return chosen.Plan.With(chosen.Plan.Totals with
        {
            IsPromise = true,
            Amounts = new() { ["base_profit"] = envelope.Base.Profit, ["target_profit"] = envelope.Target(Budget) },
            Diagnostics = findings,
            Warning = chosen.IsReached ? null : FormattableString.Invariant(
                $"no horizon up to 1 reaches the target profit of {envelope.Target(Budget):F2}; the plan is for the widest one, which reaches {chosen.Plan.Profit:F2}"),
        });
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
        new(Uncertain.Order().Select(parameter => KeyValuePair.Create(parameter.ToString().ToLowerInvariant(), (JsonNode?)point.Horizons[(int)parameter])));
}
