using System.CommandLine;
using System.Text.Json.Nodes;
using MicrogridMarket.Assets;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Cli.Commands;

internal static class ScheduleCommand
{
    public static Command Create(Streams streams)
    {
        var name = new Option<string>("--microgrid") { Description = "Which microgrid, if there are several.", HelpName = "NAME" };
        var objective = new Option<string>("--objective") { Description = "What to minimise. The default is cost." }.AcceptOnlyFromAmong("cost", "emission");
        var allDays = new Option<bool>("--all-days") { Description = "Plans every day, not only the first." };
        var command = new Command("schedule", "Plans one microgrid alone, at wholesale prices and fees.") { name, objective, allDays };
        var input = new ScenarioOptions(command);
        command.SetAction(parsed =>
        {
            var scenario = input.LoadAndWarn(parsed, streams).Scenario;
            var microgrid = Choose(scenario, parsed.GetValue(name));
            var plan = Schedule.Make(
                scenario,
                microgrid,
                parsed.GetValue(allDays) ? scenario.Timeline.Days.Count : 1,
                parsed.GetValue(objective) == "emission" ? problem => problem.SolveForEmission() : microgrid.Strategy.Plan);
            plan.Warnings(microgrid.Name, scenario.Solver).ToList().ForEach(streams.Warn);
            if (input.WantsJson(parsed))
            {
                streams.Print(PlanJson.Of(scenario.Timeline, microgrid, plan));
            }
            else
            {
                Print(streams, scenario, microgrid, plan);
            }
        });
        return command;
    }

    private static Microgrid Choose(Scenario scenario, string? name)
    {
        var names = scenario.Microgrids.Select(microgrid => microgrid.Name);
        return name is null
            ? scenario.Microgrids is [var only] ? only : throw new InputException(
                $"The scenario has {scenario.Microgrids.Count} microgrids, so choose one with --microgrid: {string.Join(", ", names.Take(8))}{(scenario.Microgrids.Count > 8 ? ", ..." : "")}")
            : scenario.Microgrids.FirstOrDefault(microgrid => microgrid.Name == name)
                ?? throw new InputException($"--microgrid {UserText.Quoted(name)}: there is no such microgrid; {UserText.Suggest(name, names)}");
    }

    private static void Print(Streams streams, Scenario scenario, Microgrid microgrid, Plan plan)
    {
        streams.Say($"The plan of {microgrid.Name}, in MW into the microgrid");
        streams.Out.WriteLine();
        var columns = microgrid.Assets.Zip(plan.Assets)
            .SelectMany(each => new (string Name, double Share, AssetPlan Plan)[] { (each.First.Name, each.First.Flows.Power, each.Second), ($"{each.First.Name} (heat)", each.First.Flows.Heat, each.Second) })
            .Where(column => column.Share != 0).ToList();
        var table = new TextTable(1, ["Time", .. columns.Select(column => column.Name), "Unserved", "Sold", "Day-ahead", "Reserve"]);
        for (var t = 0; t < plan.Energy.Length; t++)
        {
            double[] values = [.. columns.Select(column => column.Share * column.Plan.Power[t]), plan.Unserved[t], plan.Energy[t], plan.DayAheadEnergyIn(t), plan.Reserve[t]];
            table.Add([FormattableString.Invariant($"{scenario.Timeline.Starts[t]:yyyy-MM-dd HH:mm}"), .. values.Select(value => TextTable.Number(value, 3))]);
        }

        table.Print(streams);
        streams.Out.WriteLine();
        streams.Say($"Profit    {TextTable.Number(plan.Days.Sum(day => day.Profit))}");
        streams.Say($"Cost      {TextTable.Number(plan.Days.Sum(day => day.RetailRevenue - day.Profit))}");
        streams.Say($"Emission  {TextTable.Number(plan.Days.Sum(day => day.Emission))} kg");
        streams.Say($"Gap       {plan.Days.Max(day => day.Gap):0.#e+0}");
        foreach (var (index, day) in plan.Days.Index().Where(day => day.Item.Amounts.Count + day.Item.Guidance.Count > 0))
        {
            streams.Out.WriteLine();
            streams.Say($"What the strategy found for day {index}");
            foreach (var (name, amount) in day.Amounts.Concat(day.Guidance))
            {
                streams.Say($"  {name}: {TextTable.Number(amount)}");
            }

            foreach (var (name, value) in day.Findings)
            {
                streams.Say($"  {name}: {(value is JsonArray ? "" : Show(value))}");
                (value as JsonArray)?.ToList().ForEach(item => streams.Say($"    {Show(item)}"));
            }
        }
    }

    private static string Show(JsonNode? node) => node switch
    {
        JsonObject fields => string.Join(", ", fields.Select(field => $"{field.Key} {Show(field.Value)}")),
        JsonValue value when value.TryGetValue(out double number) => TextTable.Number(number, 4),
        _ => node?.ToJsonString() ?? "-",
    };
}
