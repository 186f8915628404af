using System.Text.Json.Nodes;

namespace MicrogridMarket.Cli.Terminal;

/// <summary>A schedule that was given or searched for: its totals, and the limits that it breaks.</summary>
internal static class EvaluationView
{
    public static void Print(Streams streams, JsonObject json, bool asJson) =>
        streams.Show(
            asJson,
            () => json,
            () =>
            {
                string Figure(string key) => TextTable.Number((double?)json[key]);
                streams.Say($"Profit    {Figure("profit")}");
                streams.Say(
                    $"Cost      {Figure("cost")}{((double)json["estimation_cost"]! > 0 ? $", and {Figure("estimation_cost")} of estimation costs" : "")}"
                );
                streams.Say($"Emission  {Figure("emission")} kg");
                if (json["gap"] is { } gap)
                {
                    streams.Say(
                        $"Gap       {TextTable.Number(100 * (double)gap, 3)} % above the exact cost of {Figure("exact_cost")}"
                    );
                }

                var faults = json["broken_limits"]!.AsArray();
                streams.Say(
                    $"It breaks {(faults.Count == 0 ? "no limit" : SummaryView.Count(faults.Count, "limit"))} by more than {(double)json["tolerance"]!:0.#########} MW or MWh."
                );
                if (faults.Count > 0)
                {
                    var table = new TextTable(3, "Time", "Asset", "Limit", "By");
                    faults
                        .ToList()
                        .ForEach(fault =>
                            table.Add(
                                (string)fault!["time"]!,
                                (string?)fault["asset"] ?? "-",
                                (string)fault["rule"]!,
                                TextTable.Number((double?)fault["by"], 4)
                            )
                        );
                    streams.Out.WriteLine();
                    table.Print(streams);
                }
            }
        );
}
