using System.CommandLine;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Pareto;
using MicrogridMarket.Tradeoffs;
using static MicrogridMarket.Cli.Commands.ScenarioOptions;
using static MicrogridMarket.Cli.Terminal.TextTable;

namespace MicrogridMarket.Cli.Commands;

internal static class ParetoCommand
{
    private const int DefaultPoints = 11;

    public static Command Create(Streams streams)
    {
        var name = MicrogridOption();
        var method = Choice<ParetoMethod>(
            "--method",
            "The first three are exact; the others are searches, to compare with them. The default is epsilon."
        );
        var points = Whole("--points", "The most points, counting both ends. The default is 11.", 2, 1000);
        var weights = Choice<EmissionWeights>(
            "--weights",
            "For the weighted method, what emission is multiplied by at the middle point. The default is range."
        );
        var rule = Choice<CompromiseRule>(
            "--compromise",
            "The point with the greatest least membership (the default), or the greatest sum."
        );
        var population = Whole("--population", "For a search. The default is 100.", 4, 5000);
        var generations = Whole("--generations", "For a search. The default is 600.", 1, 1_000_000);
        var seed = Whole("--seed", "For a search, in place of the scenario's.", long.MinValue, long.MaxValue);
        var command = new Command("pareto", "Finds one microgrid's front of cost against emission.")
        {
            name,
            method,
            points,
            weights,
            rule,
            population,
            generations,
            seed,
        };
        var output = new OutputOptions(command, "A folder for the front and each point's schedule.");
        var input = new ScenarioOptions(command);
        command.SetAction(parsed =>
        {
            var options = new ParetoOptions(
                parsed.GetValue(method) ?? ParetoMethod.Epsilon,
                (int)(parsed.GetValue(points) ?? DefaultPoints)
            );
            options = options with
            {
                Weights = parsed.GetValue(weights) ?? default,
                Rule = parsed.GetValue(rule) ?? default,
                Population = (int)(parsed.GetValue(population) ?? options.Population),
                Generations = (int)(parsed.GetValue(generations) ?? options.Generations),
            };
            RefuseUnless(parsed, options.Method == ParetoMethod.Weighted, "--method weighted", weights);
            RefuseUnless(parsed, options.IsSearch, "--method nsga2 or spea2", population, generations);
            var loaded = input.LoadAndWarn(parsed, streams, Override("monte_carlo.seed", parsed.GetValue(seed)));
            var scenario = loaded.Scenario;
            var microgrid = loaded.Choose(parsed.GetValue(name));
            streams.Warn(loaded.NetworkIsIgnored);
            using var folder = output.Open(parsed, ResultKind.Pareto, loaded.InputPaths);
            var study = ParetoStudy.Run(scenario, microgrid, options);
            streams.Warn(scenario.Solver.WarningFor("A point", study.Exact.Max(point => point.Gap ?? 0)));
            streams.Warn(
                study.Exact.Count == 1 ? "The cheapest plan is also the cleanest, so the front is one point." : null
            );
            if (folder is not null)
            {
                FrontFiles.Write(folder, scenario, microgrid, study);
                folder.Finish();
            }

            streams.Show(
                input.WantsJson(parsed),
                () => FrontFiles.ToJson(microgrid, study, scenario.Currency),
                () => Print(streams, study),
                scenario.Currency
            );
        });
        return command;
    }

    private static void Print(Streams streams, ParetoStudy study)
    {
        var table = new TextTable(0, "Point", "Cost", "Emission (kg)", "Cost membership", "Emission membership", "");
        foreach (var (k, (point, memberships)) in study.Points.Zip(study.Memberships).Index())
        {
            table.Add(
                Number(k, 0),
                Number(point.Cost),
                Number(point.Emission),
                Number(memberships[0], 3),
                Number(memberships[1], 3),
                k == study.Compromise ? "compromise" : ""
            );
        }

        table.Print(streams);
        streams.Out.WriteLine();
        var hypervolume = Number(study.Hypervolume(study.Points), 4);
        if (!study.Options.IsSearch)
        {
            streams.Say($"Hypervolume  {hypervolume}");
            return;
        }

        var exactHypervolume = Number(study.Hypervolume(study.Exact), 4);
        var costGap = Number(study.Points[0].Cost - study.Exact[0].Cost);
        var emissionGap = Number(study.Points[^1].Emission - study.Exact[^1].Emission);
        streams.Say($"Hypervolume  {hypervolume}, against {exactHypervolume} for the exact front");
        streams.Say($"Gap          {costGap} above the least cost, and {emissionGap} kg above the least emission");
    }
}
