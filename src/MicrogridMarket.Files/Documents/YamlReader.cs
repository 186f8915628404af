using MicrogridMarket.Scenarios;
using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace MicrogridMarket.Files.Documents;

/// <summary>Builds nodes from YamlDotNet's events, with anchors and merge keys.</summary>
internal sealed class YamlReader
{
    private readonly Parser parser;
    private readonly Func<int, Origin> originAt;
    private readonly Dictionary<AnchorName, (Node Node, long Size)> anchors = [];
    private long size;

    private YamlReader(string text, Func<int, Origin> originAt)
    {
        parser = new Parser(new StringReader(text));
        this.originAt = originAt;
    }

    /// <summary>Returns null for an empty document.</summary>
    public static Node? Read(string text, Func<int, Origin> originAt)
    {
        var reader = new YamlReader(text, originAt);
        try
        {
            return reader.ReadDocument();
        }
        catch (YamlException error)
        {
            var since = error.Start.Line < error.End.Line ? $" (in what begins on line {error.Start.Line})" : "";
            throw new InputException(
                $"{originAt((int)error.End.Line)}: this is not valid YAML{since}: {error.Message}"
            );
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            // The scanner reports some unclosed brackets this way, with no position of its own.
            throw new InputException(
                $"{reader.Here}: this is not valid YAML, from here on: check the brackets, quotes and indentation"
            );
        }
    }

    private Origin Here => originAt((int)(parser.Current?.Start.Line ?? 1));

    private Node? ReadDocument()
    {
        parser.Consume<Events.StreamStart>();
        if (!parser.TryConsume<Events.DocumentStart>(out _))
        {
            return null;
        }

        var root = ReadNode(0);
        parser.Consume<Events.DocumentEnd>();
        return parser.Accept<Events.StreamEnd>(out _)
            ? root
            : throw new InputException($"{Here}: a second YAML document starts here; a file holds one");
    }

    private Node ReadNode(int depth)
    {
        parser.Accept<Events.ParsingEvent>(out _);
        var origin = Here;
        var sizeBefore = size++;
        if (depth > Limits.Depth || size > Limits.ExpandedValues)
        {
            throw new InputException(
                $"{origin}: the document is nested more than {Limits.Depth} deep, "
                    + $"or its aliases expand to over {Limits.ExpandedValues / 1_000_000} million values"
            );
        }

        if (parser.TryConsume<Events.AnchorAlias>(out var alias))
        {
            size += anchors.TryGetValue(alias.Value, out var anchored)
                ? anchored.Size
                : throw new InputException(
                    $"{origin}: the alias *{alias.Value} has no anchor &{alias.Value} before it"
                );
            return anchored.Node;
        }

        var start = parser.Consume<Events.NodeEvent>();
        Node node = start switch
        {
            Events.Scalar scalar => new Scalar(origin, scalar.Value, scalar.Style != ScalarStyle.Plain),
            Events.SequenceStart => new Sequence(origin, ReadItems(depth + 1)),
            _ => new Mapping(origin, ReadEntries(depth + 1)),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = (node, size - sizeBefore);
        }

        return node;
    }

    private List<Node> ReadItems(int depth)
    {
        var items = new List<Node>();
        while (!parser.TryConsume<Events.SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth));
        }

        return items;
    }

    private List<Entry> ReadEntries(int depth)
    {
        var entries = new List<Entry>();
        var merged = new List<Entry>();
        while (!parser.TryConsume<Events.MappingEnd>(out _))
        {
            var origin = Here;
            var key =
                ReadNode(depth) as Scalar
                ?? throw new InputException($"{origin}: a key must be a word, not a list or a mapping");
            var value = ReadNode(depth);
            if (key is not { Text: "<<", IsQuoted: false })
            {
                entries.Add(new Entry(key.Text, origin, value));
                continue;
            }

            foreach (var source in (value as Sequence)?.Items ?? [value])
            {
                merged.AddRange(
                    (source as Mapping)?.Entries
                        ?? throw new InputException($"{origin}: << must merge a mapping, or a list of them")
                );
            }
        }

        var own = entries.Select(entry => entry.Key).ToHashSet();
        return [.. entries, .. merged.Where(entry => own.Add(entry.Key))];
    }
}
