using System.Collections;
using System.Globalization;
using System.Text;
using System.Text.Json;
using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Strategies;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Files.Scenarios;

/// <summary>
/// Writes a scenario as JSON that reads back to exactly the same values, with every default spelled out.
/// </summary>
internal static class ScenarioWriter
{
    private const int FlushAfterBytes = 1 << 16;

    public static string ToJson(MarketSetup scenario, Catalog catalog)
    {
        using var stream = new MemoryStream();
        Write(stream, scenario, catalog, indented: false);
        return Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length);
    }

    public static void Write(Stream stream, MarketSetup scenario, Catalog catalog, bool indented)
    {
        using var json = new Utf8JsonWriter(stream, JsonOutput.WriterOptions with { Indented = indented });
        WriteValue(json, scenario, catalog);
    }

    private static void WriteValue(Utf8JsonWriter json, object? value, Catalog catalog)
    {
        switch (value)
        {
            case null:
                json.WriteNullValue();
                break;
            case UncertainSeries { Actual: null, Error: null } certain:
                WriteValue(json, certain.Forecast, catalog);
                break;
            case Series { Values: [var constant] }:
                WriteValue(json, constant, catalog);
                break;
            case Series series:
                // On one line, however long.
                json.WriteRawValue($"[{string.Join(',', series.Values.Select(ToJson))}]", skipInputValidation: true);
                break;
            case PastErrors past:
                WriteValue(json, past.Days.Select(Series.Of), catalog);
                break;
            case ScenarioPart part:
                WritePart(json, part, catalog);
                break;
            case IReadOnlyDictionary<string, double> numbers:
                json.WriteStartObject();
                foreach (var (name, each) in numbers)
                {
                    json.WritePropertyName(name);
                    WriteValue(json, each, catalog);
                }

                json.WriteEndObject();
                break;
            case double number when !double.IsFinite(number):
                json.WriteRawValue(ToJson(number));
                break;
            case double number:
                json.WriteNumberValue(number);
                break;
            case int or long:
                json.WriteNumberValue(value is int small ? small : (long)value);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case string or Enum or DateTimeOffset:
                json.WriteStringValue(
                    value is DateTimeOffset time ? time.Show() : value as string ?? KeyInfo.SnakeCase(value.ToString()!)
                );
                break;
            default:
                json.WriteStartArray();
                foreach (var item in (IEnumerable)value)
                {
                    WriteValue(json, item, catalog);
                }

                json.WriteEndArray();
                break;
        }
    }

    /// <summary>JSON has no infinite number. One from a program is written as text, which the reader refuses.</summary>
    private static string ToJson(double number) =>
        double.IsFinite(number) ? number.ToString("R", CultureInfo.InvariantCulture) : $"\"{number.Show()}\"";

    private static void WritePart(Utf8JsonWriter json, ScenarioPart part, Catalog catalog)
    {
        json.WriteStartObject();
        if (catalog.NameOf(part.GetType()) is { } kind)
        {
            json.WriteString(Catalog.KindKey(part.GetType()), kind);
        }
        else if (part is Asset or MarketDesign or Strategy or BiddingRule)
        {
            throw new InputException(
                $"{part.GetType().Name} is not in the catalog. Add it with one of Catalog's With methods."
            );
        }

        foreach (var key in KeyInfo.Of(part.GetType()))
        {
            if (key.Property.GetValue(part) is { } value)
            {
                json.WritePropertyName(key.Name);
                WriteValue(json, value, catalog);
            }
        }

        json.WriteEndObject();
        if (json.BytesPending > FlushAfterBytes)
        {
            json.Flush();
        }
    }
}
