using System.Text.Json.Nodes;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Files.TimeSeries;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Tests.Docs;

/// <summary>Writes the JSON Schema for editors from the one declaration of each key.</summary>
internal sealed class ScenarioSchema
{
    private readonly JsonObject definitions = [];

    public JsonObject Write()
    {
        var root = Mapping(typeof(Scenario));
        root.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        root.Insert(1, "title", "A MicrogridMarket scenario");
        root["definitions"] = definitions;
        return root;
    }

    private static JsonObject AnyOf(params IEnumerable<JsonNode> choices) =>
        new() { ["anyOf"] = new JsonArray([.. choices]) };

    private static JsonObject ListOf(JsonNode item) => new() { ["type"] = "array", ["items"] = item };

    private static JsonObject OneOf(IEnumerable<string> words) =>
        new() { ["enum"] = new JsonArray([.. words.Select(word => (JsonNode)word)]) };

    private static JsonObject Number(string type, KeyAttribute range)
    {
        var number = new JsonObject { ["type"] = type };
        if (range.Min > -KeyAttribute.MaxMagnitude)
        {
            number[range.AboveMin ? "exclusiveMinimum" : "minimum"] = range.Min;
        }

        if (range.Max < KeyAttribute.MaxMagnitude)
        {
            number["maximum"] = range.Max;
        }

        return number;
    }

    private JsonObject Mapping(Type type)
    {
        var keys = KeyInfo.Of(type);
        var properties = new JsonObject();
        var required = new JsonArray();
        if (Catalog.Default.NameOf(type) is { } kind)
        {
            properties[Catalog.KindKey(type)] = new JsonObject { ["const"] = kind };
            required.Add(Catalog.KindKey(type));
        }

        foreach (var key in keys)
        {
            properties[key.Name] = Value(key.Type, key.Declaration);
            properties[key.Name]["description"] =
                key.Declaration.Meaning + (key.Declaration.Unit.Length > 0 ? $" ({key.Declaration.Unit})" : "");
            if (key.IsRequired)
            {
                required.Add(key.Name);
            }
        }

        return new JsonObject
        {
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["required"] = required,
            ["properties"] = properties,
        };
    }

    private JsonObject Reference(Type type)
    {
        if (definitions.TryAdd(type.Name, null))
        {
            definitions[type.Name] = Mapping(type);
        }

        return new JsonObject { ["$ref"] = $"#/definitions/{type.Name}" };
    }

    private JsonObject Value(Type type, KeyAttribute key)
    {
        if (type.IsAssignableTo(typeof(ScenarioPart)))
        {
            var kinds = Catalog.Default.KindsOf(type).ToList();
            var bare = kinds
                .Where(kind => !KeyInfo.Of(kind.Type).Any(each => each.IsRequired))
                .Select(kind => kind.Name)
                .ToList();
            return type.IsAbstract
                ? AnyOf([.. kinds.Select(kind => Reference(kind.Type)), .. bare.Count > 0 ? new[] { OneOf(bare) } : []])
                : AnyOf([
                    Reference(type),
                    .. KeyInfo.Of(type).Where(each => each.Declaration.Shorthand).Select(each => Value(each.Type, key)),
                ]);
        }

        return KeyInfo.ItemType(type) is { } item
                ? (
                    item.IsEnum || item == typeof(string) ? AnyOf(Value(item, key), ListOf(Value(item, key)))
                    : key.MayBeTable
                        ? AnyOf(
                            ListOf(Value(item, key)),
                            new JsonObject { ["type"] = new JsonArray("object", "string") }
                        )
                    : ListOf(Value(item, key))
                )
            : type == typeof(Series)
                ? AnyOf(Number("number", key), ListOf(Number("number", key)), Reference(typeof(FileSeries)))
            : type == typeof(PastErrors) ? AnyOf(Reference(typeof(FileHistory)), ListOf(ListOf(Number("number", key))))
            : type.IsEnum ? OneOf(Enum.GetNames(type).Select(KeyInfo.SnakeCase))
            : type == typeof(double) ? Number("number", key)
            : type == typeof(int) || type == typeof(long) ? Number("integer", key)
            : type == typeof(string) ? new JsonObject { ["type"] = new JsonArray("string", "number") }
            : new JsonObject
            {
                ["type"] =
                    type == typeof(bool) ? "boolean"
                    : type == typeof(DateTimeOffset) ? "string"
                    : "object",
            };
    }
}
