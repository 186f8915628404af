using System.Reflection;
using System.Text.Json.Nodes;
using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;
using MicrogridMarket.Statistics;
using static MicrogridMarket.Files.JsonOutput;

namespace MicrogridMarket.Files.Results;

/// <summary>A finished study, and its <c>summary.json</c>.</summary>
/// <param name="Scenario">What was run.</param>
/// <param name="Catalog">The names of its strategies and bidding rules.</param>
/// <param name="Plans">What was planned.</param>
/// <param name="Sample">The runs.</param>
/// <param name="Optima">The yardsticks of each detailed run, if it was asked for.</param>
/// <param name="Warnings">All that the user was warned of.</param>
internal sealed record Summary(
    Scenario Scenario,
    Catalog Catalog,
    StudyPlans Plans,
    StudySample Sample,
    IReadOnlyList<Yardsticks> Optima,
    IReadOnlyList<string> Warnings
)
{
    public const int FormatVersion = 1;

    /// <summary>A mean reserve shortfall of this many MWh shows at three decimals, and is pointed out.</summary>
    public const double NotableShortfall = 5e-4;

    // A run may miss its promise by this share, for rounding.
    private const double PromiseTolerance = 1e-7;

    public int DetailedRuns { get; init; }

    public Keep Keep { get; init; }

    /// <summary>See <see cref="Checkpoint.Fingerprint"/>.</summary>
    public string? Fingerprint { get; init; }

    public static string ProductVersion { get; } =
        typeof(Scenario).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static JsonObject ToJson(Estimate estimate) =>
        new()
        {
            ["mean"] = Number(estimate.Mean),
            ["sd"] = Number(estimate.Sd),
            ["ci95"] = estimate.Ci95 is null ? null : Numbers(estimate.Ci95),
            ["p05"] = Number(estimate.P05),
            ["cvar05"] = Number(estimate.Cvar05),
        };

    /// <summary>Reads what <see cref="ToJson(Estimate)"/> wrote, times a sign.</summary>
    public static Estimate EstimateIn(JsonNode json, int sign = 1) =>
        new(
            sign * (double)json["mean"]!,
            (double?)json["sd"],
            json["ci95"]?.AsArray().Select(end => sign * (double)end!).Order().ToArray(),
            P05: double.NaN,
            Cvar05: double.NaN
        );

    /// <summary>Null without a network.</summary>
    public NetworkSummary? Network => Scenario.Network is null ? null : new NetworkSummary(Scenario, Sample);

    /// <summary>Null unless something in the study can fail.</summary>
    public ReliabilitySummary? Reliability =>
        ReliabilityLayout.Of(Scenario) is { } layout ? new(Scenario, layout, Sample.Sums.Reliability) : null;

    /// <summary>Null unless it was asked for.</summary>
    public Efficiency? Efficiency => Optima.Count == 0 ? null : new Efficiency(Sample, Optima, Scenario.Design);

    /// <summary>
    /// The share of runs in which a microgrid earned what its plans promised; null if they promise nothing.
    /// </summary>
    public double? PromiseMet(int microgrid)
    {
        var promise = Plans.Plans[microgrid].Profit();
        return Plans.Plans[microgrid].Days[0].IsPromise
            ? Sample
                .Profits(microgrid)
                .Average(profit => profit >= promise - (PromiseTolerance * (1 + Math.Abs(promise))) ? 1 : 0)
            : null;
    }

    /// <summary>Its strategy's name, with its variant.</summary>
    public string StrategyOf(Participant microgrid) =>
        $"{Catalog.NameOf(microgrid.Strategy.GetType())} {microgrid.Strategy.Variant}".TrimEnd();

    public JsonObject ToJson()
    {
        var json = WithoutNetwork();
        if (Network is { } network)
        {
            json.Insert(json.IndexOf("market") + 1, "network", network.ToJson());
        }

        if (Reliability is { } reliability)
        {
            json.Insert(json.IndexOf("market") + 1, "reliability", reliability.ToJson());
        }

        return json;
    }

    private JsonObject WithoutNetwork() =>
        ResultKind.Run.Head(
            new()
            {
                ["name"] = Scenario.Name,
                ["scenario_hash"] = Fingerprint,
                ["seed"] = Scenario.MonteCarlo.Seed,
                ["runs"] = Sample.Runs,
                ["sampling"] = Scenario.MonteCarlo.IsAntithetic ? "antithetic" : "independent",
                ["detail"] = DetailedRuns,
                ["keep"] = Checkpoint.NameOf(Keep),
                ["first_run_in_statistics"] = Sample.FirstRun,
                ["periods"] = Scenario.Timeline.Count,
                ["has_periods_table"] = true,
                ["microgrids"] = List(Scenario.Microgrids.Select(MicrogridJson)),
                ["system"] = new JsonObject
                {
                    ["cost"] = ToJson(Sample.Of(run => run.Cost)),
                    ["operator_surplus"] = ToJson(Sample.Of(run => run.OperatorSurplus)),
                    ["emission"] = ToJson(Sample.Of(run => run.Emission)),
                },
                ["market"] = MarketJson(),
                ["predispatch"] =
                    Plans.Predispatch.Length == 0
                        ? null
                        : new JsonObject
                        {
                            ["rounds"] = Plans.Predispatch.Max(day => day.Rounds),
                            ["gap"] = Number(Plans.Predispatch.Max(day => day.Gap)),
                            ["converged"] = Plans.Predispatch.All(day => day.HasConverged),
                        },
                ["replay"] = !Scenario.HasReplayRun
                    ? null
                    : new JsonObject
                    {
                        ["cost"] = Number(Sample.SystemInRunZero.Cost),
                        ["unserved_energy"] = Number(Sample.SystemInRunZero.UnservedEnergy),
                        ["microgrids"] = List(
                            Scenario.Microgrids.Select(
                                (microgrid, i) =>
                                    new JsonObject
                                    {
                                        ["name"] = microgrid.Name,
                                        ["profit"] = Number(Sample.ProfitInRunZero(i)),
                                    }
                            )
                        ),
                    },
                ["efficiency"] = Efficiency?.ByRun(),
                ["efficiency_means"] = Efficiency?.Means(),
                ["warnings"] = List(Warnings.Select(warning => (JsonNode)warning)),
            },
            Scenario.Currency
        );

    private JsonObject MicrogridJson(Participant microgrid, int i) =>
        new()
        {
            ["name"] = microgrid.Name,
            ["strategy"] = Catalog.NameOf(microgrid.Strategy.GetType()),
            ["variant"] = microgrid.Strategy.Variant,
            ["bidding"] = Catalog.NameOf(microgrid.Bidding.GetType()),
            ["profit"] = ToJson(Sample.Profit(i)),
            ["planned_profit"] = Number(Plans.Plans[i].Profit()),
            ["promise_met"] = Number(PromiseMet(i)),
            ["plan_gap"] = Number(Plans.Plans[i].Days.Max(day => day.Gap)),
            ["mean_emission"] = Number(Sample.Mean(i, "emission")),
            ["mean_unserved_energy"] = Number(Sample.Mean(i, "unserved_energy")),
            ["mean_account"] = new JsonObject(
                StudySums.Columns.Select(column =>
                    KeyValuePair.Create(column.Name, Number(Sample.Mean(i, column.Name)))
                )
            ),
            ["days"] =
                Plans.Plans[i].Days[0] is var first && first.Amounts.Count + first.EstimationCosts.Count > 0
                    ? PlanJson.Days(Plans.Plans[i])
                    : null,
        };

    private JsonObject MarketJson() =>
        new()
        {
            ["day_ahead_price"] = Number(Sample.MeanOf(run => run.DayAheadPrice)),
            ["real_time_price"] = Number(Sample.MeanOf(run => run.RealTimePrice)),
            ["day_ahead_reserve_price"] = Number(Sample.MeanOf(run => run.DayAheadReservePrice)),
            ["real_time_reserve_price"] = Number(Sample.MeanOf(run => run.RealTimeReservePrice)),
            ["congested_hours"] = Number(Sample.MeanOf(run => run.CongestedHours)),
            ["congestion_rent"] = Number(Sample.MeanOf(run => run.CongestionRent)),
            ["hhi"] = Number(Sample.MeanOf(run => run.Hhi)),
            ["loss_of_load_probability"] = Number(
                Sample.MeanOf(run => run.LossOfLoadHours) / (Scenario.Timeline.Count * Scenario.Timeline.Hours)
            ),
            ["expected_unserved_energy"] = Number(Sample.MeanOf(run => run.UnservedEnergy)),
            ["reserve_shortfall"] = Number(Sample.MeanOf(run => run.ReserveShortfall)),
            ["local_share"] = Number(Sample.MeanOf(run => run.LocalShare)),
        };
}
