using System.Text;
using System.Text.Json;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Documents;

/// <summary>
/// Builds nodes from System.Text.Json's tokens, which is many times faster than reading JSON as YAML.
/// </summary>
internal sealed class JsonReader(byte[] bytes, Func<int, Origin> originAt)
{
    private int line = 1;
    private int counted;

    public static Node Read(string text, string source) => Read(text, line => new Origin(source, line));

    public static Node Read(string text, Func<int, Origin> originAt) =>
        new JsonReader(Encoding.UTF8.GetBytes(text), originAt).ReadDocument();

    private Node ReadDocument()
    {
        var options = new JsonReaderOptions
        {
            MaxDepth = Limits.Depth,
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
        };
        var reader = new Utf8JsonReader(bytes, options);
        try
        {
            reader.Read();
            var root = ReadNode(ref reader);
            reader.Read();
            return root;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            var at = (int?)(error as JsonException)?.LineNumber + 1 ?? line;
            throw new InputException(
                $"{originAt(at)}: this is not valid JSON: {error.Message.Split(" LineNumber:")[0]}"
            );
        }
    }

    private Node ReadNode(ref Utf8JsonReader reader)
    {
        var origin = OriginOf(ref reader);
        switch (reader.TokenType)
        {
            case JsonTokenType.StartArray:
                var items = new List<Node>();
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    items.Add(ReadNode(ref reader));
                }

                return new Sequence(origin, items);
            case JsonTokenType.StartObject:
                var entries = new List<Entry>();
                while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
                {
                    var key = reader.GetString()!;
                    var at = OriginOf(ref reader);
                    reader.Read();
                    entries.Add(new Entry(key, at, ReadNode(ref reader)));
                }

                return new Mapping(origin, entries);
            case JsonTokenType.String:
                return new Scalar(origin, reader.GetString()!, isQuoted: true);
            default:
                return new Scalar(origin, Encoding.UTF8.GetString(reader.ValueSpan), isQuoted: false);
        }
    }

    private Origin OriginOf(ref Utf8JsonReader reader)
    {
        var at = (int)reader.TokenStartIndex;
        line += bytes.AsSpan(counted..at).Count((byte)'\n');
        counted = at;
        return originAt(line);
    }
}
