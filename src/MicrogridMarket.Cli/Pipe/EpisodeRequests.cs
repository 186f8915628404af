using System.Text.Json;
using System.Text.Json.Nodes;
using MicrogridMarket.Agents;
using MicrogridMarket.Bidding;
using MicrogridMarket.Cluster;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Files;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies;

namespace MicrogridMarket.Cli.Pipe;

/// <summary>Checks the requests of a Gymnasium environment, and passes them to its <see cref="Episodes"/>.</summary>
internal sealed class EpisodeRequests(Episodes episodes, Scenario scenario, string[] agents, int runs)
{
    private const int MaxEnvironments = 100_000;
    private const int MaxPeriodsSeen = 1000;

    private static readonly JsonSerializerOptions SnakeCase = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    private int periodsLeft;

    /// <summary>The reply to <c>open</c>.</summary>
    public PipeMessage Description =>
        PipeMessage.Of(
            "reply",
            new()
            {
                ["seed"] = scenario.MonteCarlo.Seed,
                ["periods"] = scenario.Timeline.Count,
                ["microgrids"] = JsonSerializer.SerializeToNode(agents),
                ["layouts"] = JsonSerializer.SerializeToNode(episodes.Layouts, SnakeCase),
            }
        );

    /// <summary>Reads the scenario, and plans it with its own seed.</summary>
    public static async Task<EpisodeRequests> Open(
        JsonObject request,
        IStudyObserver observer,
        CancellationToken cancellation
    )
    {
        var silo = Task.Run(() => LocalSilo.Start(Catalog.Default, mayBeTraced: false), cancellation);
        var runs = (int)Number(request, "num_envs", 1, MaxEnvironments);
        var settings = new AgentSettings
        {
            ForecastPeriods = (int)Number(request, "forecast_periods", 0, MaxPeriodsSeen),
            PastPeriods = (int)Number(request, "past_periods", 0, MaxPeriodsSeen),
            MaxMarkup = Number(request, "max_markup", 0, MarkupBidding.MaxMarkup),
            MaxValueShift = request["max_value_shift"] is null
                ? null
                : Number(request, "max_value_shift", 0, KeyAttribute.MaxMagnitude),
        };
        var loaded = ScenarioReader.Load(
            request["scenario"]!.ToString(),
            request["set"]!.AsArray().GetValues<string>()
        );
        var agents = Choose(loaded.Scenario, request["microgrids"]?.AsArray().GetValues<string>().ToArray());
        var episodes = new Episodes(new GrainExecutor(await silo, Catalog.Default), loaded, agents, runs, settings);
        await episodes.UseSeed(loaded.Scenario.MonteCarlo.Seed, observer, cancellation);
        return new EpisodeRequests(episodes, loaded.Scenario, agents, runs);
    }

    public async Task<PipeMessage> Reset(JsonObject request, IStudyObserver observer, CancellationToken cancellation)
    {
        var firstRun = (int)Number(request, "first_run", 0, int.MaxValue - runs);
        if (!request["seed"]!.AsValue().TryGetValue<long>(out var seed))
        {
            throw new InputException(
                $"seed {request["seed"]}: must be a whole number of at most 64 bits, with its sign"
            );
        }

        periodsLeft = 0;
        await episodes.UseSeed(seed, observer, cancellation);
        var views = await episodes.Reset(firstRun);
        periodsLeft = scenario.Timeline.Count;
        return Reply(views);
    }

    /// <param name="values">Each agent's actions, one agent after another.</param>
    public async Task<PipeMessage> Step(double[] values)
    {
        if (periodsLeft == 0)
        {
            throw new InputException("No episode is under way; call reset first.");
        }

        var actions = new double[agents.Length][];
        var first = 0;
        foreach (var (agent, layout) in episodes.Layouts.Index())
        {
            actions[agent] = values[first..(first + (runs * layout.Actions.Length))];
            Clip(actions[agent], agents[agent], layout);
            first += actions[agent].Length;
        }

        // An episode that meets a fault cannot go on.
        var left = periodsLeft;
        periodsLeft = 0;
        var views = await episodes.Step(actions);
        periodsLeft = left - 1;
        return Reply(views);
    }

    /// <summary>A Gaussian policy often passes the ends of its range, so an action there counts as that end.</summary>
    private static void Clip(double[] actions, string microgrid, AgentLayout layout)
    {
        for (var k = 0; k < actions.Length; k++)
        {
            if (!double.IsFinite(actions[k]))
            {
                var (environment, action) = Math.DivRem(k, layout.Actions.Length);
                throw new InputException(
                    $"The action {layout.Actions[action]} of '{microgrid}' in environment {environment} is "
                        + $"{actions[k].Show()}, but must be a number from -1 to 1."
                );
            }

            actions[k] = Math.Clamp(actions[k], -1, 1);
        }
    }

    private static PipeMessage Reply(AgentView[] views) =>
        PipeMessage.Of("reply") with
        {
            Values = views.SelectMany(view => view.Profits).ToArray(),
            Observations = views.SelectMany(view => view.Observations).ToArray(),
        };

    /// <summary>With no names, every microgrid has an agent.</summary>
    private static string[] Choose(Scenario scenario, string[]? names)
    {
        string[] all = [.. scenario.Microgrids.Select(microgrid => microgrid.Name)];
        if (names?.Except(all).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"microgrid {UserText.Quoted(unknown)}: there is no such microgrid; {UserText.Suggest(unknown, all)}"
            );
        }

        return names is null ? all
            : names.Length > 0 && names.Distinct().Count() == names.Length ? names
            : throw new InputException("microgrids: name at least one, and none twice");
    }

    private static double Number(JsonObject request, string key, double min, double max) =>
        request[key] is JsonValue given && given.TryGetValue<double>(out var value) && value >= min && value <= max
            ? value
            : throw new InputException($"{key} {request[key]}: must be a number from {min.Show()} to {max.Show()}");
}
