using System.Text.Json;
using System.Text.RegularExpressions;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Networks;

/// <summary>
/// The tables of a network as pandapower's <c>to_json</c> writes it. Each is a JSON text within the JSON.
/// </summary>
internal sealed partial class PandapowerTables
{
    /// <summary>The column under which a row has its own number.</summary>
    public const string Index = "index";

    private readonly Dictionary<string, List<NetworkRow>> tables = [];

    public PandapowerTables(string text, string source)
    {
        try
        {
            // Python writes NaN and Infinity, which JSON does not have.
            var json = TextOrNonNumber().Replace(text, match => match.Value[0] == '"' ? match.Value : "null");
            using var document = JsonDocument.Parse(json);
            var fields = document.RootElement.GetProperty("_object").EnumerateObject().ToList();
            Settings = new NetworkRow(
                source,
                fields
                    .Where(field => field.Value.ValueKind == JsonValueKind.Number)
                    .ToDictionary(field => field.Name, field => CellOf(field.Value))
            );
            foreach (
                var field in fields.Where(field =>
                    IsTable(field.Value) && !field.Name.StartsWith("res_", StringComparison.Ordinal)
                )
            )
            {
                tables[field.Name] = RowsOf(
                    field.Value.GetProperty("_object").GetString()!,
                    $"{source}: {UserText.Plain(field.Name)}"
                );
            }
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or ArgumentException
                        or FormatException
            )
        {
            throw new InputException(
                $"{source}: this is not a whole network as to_json writes it, in pandapower 2 or 3"
            );
        }
    }

    /// <summary>Its numbers that are in no table.</summary>
    public NetworkRow Settings { get; }

    public IEnumerable<string> Names => tables.Keys;

    public static bool IsInService(NetworkRow row) => row.Flag("in_service", otherwise: true);

    public List<NetworkRow> All(string table) => tables.GetValueOrDefault(table) ?? [];

    public List<NetworkRow> InService(string table) => All(table).FindAll(IsInService);

    [GeneratedRegex(
        """
            "(?>[^"\\]+|\\.)*"|NaN|-?Infinity
            """
    )]
    private static partial Regex TextOrNonNumber();

    private static bool IsTable(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object
        && value.TryGetProperty("_class", out var kind)
        && kind.GetString() is "DataFrame" or "GeoDataFrame";

    private static List<NetworkRow> RowsOf(string json, string place)
    {
        using var table = JsonDocument.Parse(json);
        JsonElement.ArrayEnumerator Part(string name) => table.RootElement.GetProperty(name).EnumerateArray();

        // A table of map shapes has another form, and no part in a power flow.
        if (table.RootElement.TryGetProperty("features", out _))
        {
            return [];
        }

        var columns = Part("columns").Select(column => column.ToString()).ToList();
        NetworkRow RowOf(JsonElement index, JsonElement data)
        {
            var cells = columns
                .Zip(data.EnumerateArray())
                .ToDictionary(cell => cell.First, cell => CellOf(cell.Second));
            cells[Index] = CellOf(index);
            return new NetworkRow($"{place} {UserText.Plain(index.ToString())}", cells);
        }

        return Part(Index).Count() == Part("data").Count()
            ? [.. Part(Index).Zip(Part("data"), RowOf)]
            : throw new JsonException();
    }

    private static object? CellOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Null => null,
            JsonValueKind.Number => value.GetDouble(),
            JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
            _ => value.ToString(),
        };
}
