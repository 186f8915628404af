using System.Text.Json.Nodes;
using MicrogridMarket.Assets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Cli.Terminal;

/// <summary>A plan as a table, with its totals.</summary>
internal static class PlanView
{
    public static void Print(Streams streams, Scenario scenario, Microgrid microgrid, Plan plan)
    {
        streams.Say($"The plan of {microgrid.Name}, in MW into the microgrid");
        streams.Out.WriteLine();
        var columns = microgrid
            .Assets.Zip(plan.Assets)
            .SelectMany(each =>
                new (string Name, double Share, AssetPlan Plan)[]
                {
                    (each.First.Name, each.First.Conversion.Power, each.Second),
                    ($"{each.First.Name} (heat)", each.First.Conversion.Heat, each.Second),
                }
            )
            .Where(column => column.Share != 0)
            .ToList();
        var table = new TextTable(
            1,
            ["Time", .. columns.Select(column => column.Name), "Unserved", "Sold", "Day-ahead", "Reserve"]
        );
        for (var t = 0; t < plan.Energy.Length; t++)
        {
            double[] values =
            [
                .. columns.Select(column => column.Share * column.Plan.Power[t]),
                plan.Unserved[t],
                plan.Energy[t],
                plan.DayAheadEnergyIn(t),
                plan.Reserve[t],
            ];
            table.Add([
                FormattableString.Invariant($"{scenario.Timeline.Starts[t]:yyyy-MM-dd HH:mm}"),
                .. values.Select(value => TextTable.Number(value, 3)),
            ]);
        }

        table.Print(streams);
        streams.Out.WriteLine();
        streams.Say($"Profit    {TextTable.Number(plan.Profit())}");
        streams.Say($"Cost      {TextTable.Number(plan.Days.Sum(day => day.RetailRevenue - day.Profit))}");
        streams.Say($"Emission  {TextTable.Number(plan.Days.Sum(day => day.Emission))} kg");
        streams.Say($"Gap       {plan.Days.Max(day => day.Gap):0.#e+0;;0}");
        foreach (
            var (index, day) in plan
                .Days.Index()
                .Where(day => day.Item.Amounts.Count + day.Item.EstimationCosts.Count > 0)
        )
        {
            streams.Out.WriteLine();
            streams.Say($"What the strategy found for day {index}");
            foreach (var (name, amount) in day.Amounts.Concat(day.EstimationCosts))
            {
                streams.Say($"  {name}: {TextTable.Number(amount)}");
            }

            foreach (var (name, value) in day.Diagnostics)
            {
                streams.Say($"  {name}: {(value is JsonArray ? "" : Show(value))}");
                (value as JsonArray)?.ToList().ForEach(item => streams.Say($"    {Show(item)}"));
            }
        }
    }

    private static string Show(JsonNode? node) =>
        node switch
        {
            JsonObject fields => string.Join(", ", fields.Select(field => $"{field.Key} {Show(field.Value)}")),
            JsonValue value when value.TryGetValue(out double number) => TextTable.Number(number, 4),
            _ => node?.ToJsonString() ?? "-",
        };
}
