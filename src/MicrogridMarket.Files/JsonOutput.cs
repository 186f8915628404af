using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace MicrogridMarket.Files;

/// <summary>The form of every JSON document that the tool writes.</summary>
internal static class JsonOutput
{
    public static JsonWriterOptions WriterOptions { get; } =
        new()
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };

    /// <summary>Drops the noise beyond 12 decimals, and the sign of a zero.</summary>
    public static double Tidy(double value) => (Math.Abs(value) < 1000 ? Math.Round(value, 12) : value) + 0.0;

    public static JsonNode? Number(double? value) => value is { } number ? Tidy(number) : null;

    public static JsonArray Numbers(IEnumerable<double> values) => [.. values.Select(value => Number(value))];

    public static JsonArray List(IEnumerable<JsonNode?> items) => [.. items];

    public static void Write(Stream stream, JsonNode document)
    {
        using (var json = new Utf8JsonWriter(stream, WriterOptions))
        {
            document.WriteTo(json);
        }

        stream.WriteByte((byte)'\n');
    }
}
