using System.Text.Json.Nodes;
using static MicrogridMarket.Cli.Terminal.TextTable;

namespace MicrogridMarket.Cli.Terminal;

/// <summary>A schedule that was given or searched for: its totals, and the limits that it breaks.</summary>
internal static class EvaluationView
{
    public static void Print(Streams streams, JsonObject json, bool asJson) =>
        streams.Show(asJson, () => json, () => PrintText(streams, json));

    private static void PrintText(Streams streams, JsonObject json)
    {
        string Figure(string key) => Number((double?)json[key]);

        var estimation =
            (double)json["estimation_cost"]! > 0 ? $", and {Figure("estimation_cost")} of estimation costs" : "";
        streams.Say($"Profit    {Figure("profit")}");
        streams.Say($"Cost      {Figure("cost")}{estimation}");
        streams.Say($"Emission  {Figure("emission")} kg");
        if (json["gap"] is { } gap)
        {
            streams.Say($"Gap       {Number(100 * (double)gap, 3)} % above the exact cost of {Figure("exact_cost")}");
        }

        var broken = json["broken_limits"]!.AsArray();
        var count = broken.Count == 0 ? "no limit" : Count(broken.Count, "limit");
        streams.Say($"It breaks {count} by more than {(double)json["tolerance"]!:0.#########} MW or MWh.");
        if (broken.Count == 0)
        {
            return;
        }

        var table = new TextTable(3, "Time", "Asset", "Limit", "By");
        foreach (var limit in broken)
        {
            var asset = (string?)limit!["asset"] ?? "-";
            table.Add((string)limit["time"]!, asset, (string)limit["rule"]!, Number((double?)limit["by"], 4));
        }

        streams.Out.WriteLine();
        table.Print(streams);
    }
}
