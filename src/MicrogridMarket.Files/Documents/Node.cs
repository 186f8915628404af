namespace MicrogridMarket.Files.Documents;

/// <summary>Where a value was written: a file and a line from 1, or an option and 0.</summary>
internal readonly record struct Origin(string Source, int Line)
{
    public override string ToString() => Line > 0 ? FormattableString.Invariant($"{Source}:{Line}") : Source;
}

/// <summary>A value of a YAML or JSON document. Nodes are immutable, since YAML aliases share them.</summary>
internal abstract class Node(Origin origin)
{
    public Origin Origin => origin;

    /// <summary>The child at a key or an index, or null.</summary>
    public virtual Node? Child(string key) => null;
}

internal sealed class Scalar(Origin origin, string text, bool isQuoted) : Node(origin)
{
    public string Text => text;

    public bool IsQuoted => isQuoted;

    public bool IsNull => !isQuoted && text is "null" or "Null" or "NULL" or "~";
}

internal sealed class Sequence(Origin origin, IReadOnlyList<Node> items) : Node(origin)
{
    public IReadOnlyList<Node> Items => items;

    public override Node? Child(string key) =>
        int.TryParse(key, out var index) && index >= 0 && index < items.Count ? items[index] : null;
}

internal sealed class Mapping(Origin origin, IReadOnlyList<Entry> entries) : Node(origin)
{
    /// <summary>In the order written. A key may repeat here; the reader of the scenario refuses that.</summary>
    public IReadOnlyList<Entry> Entries => entries;

    public string? Name => (Child("name") as Scalar)?.Text;

    public override Node? Child(string key) => entries.FirstOrDefault(entry => entry.Key == key)?.Value;
}

internal sealed record Entry(string Key, Origin Origin, Node Value);
