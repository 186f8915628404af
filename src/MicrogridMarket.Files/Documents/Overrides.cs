using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Documents;

/// <summary>Applies <c>--set path=value</c>. The value is YAML, and list items go by name. Other uses of an alias stay as they were.</summary>
internal static class Overrides
{
    public static Node Apply(Node root, string assignment)
    {
        var origin = new Origin("--set", 0);
        if (assignment.Split('=', 2) is not [{ Length: > 0 } path, var text] || YamlReader.Read(text, _ => origin) is not { } value)
        {
            throw new InputException($"--set {UserText.Quoted(assignment)}: write it as key=value, such as market.price_cap=3000");
        }

        return Set(root, path.Trim(), value, rule => new InputException($"--set {UserText.Quoted(assignment)}: {rule}"));
    }

    private static Node Set(Node? node, string path, Node value, Func<string, InputException> refuse)
    {
        if (node is Sequence list)
        {
            return SetItem(list, path, value, refuse);
        }

        var (key, rest) = path.Split('.', 2) is [var head, var tail] ? (head, tail) : (path, null);
        if (node is Scalar { IsNull: false } plain)
        {
            throw refuse($"{UserText.Quoted(key)} cannot be set inside the plain value {UserText.Quoted(plain.Text)}; set the whole mapping instead, as key={{...}}");
        }

        var child = rest is null ? value : Set(node?.Child(key), rest, value, refuse);
        var entries = (node as Mapping)?.Entries ?? [];
        return new Mapping(
            node?.Origin ?? value.Origin,
            node?.Child(key) is null
                ? [.. entries, new Entry(key, value.Origin, child)]
                : [.. entries.Select(entry => entry.Key == key ? entry with { Value = child } : entry)]);
    }

    private static Sequence SetItem(Sequence list, string path, Node value, Func<string, InputException> refuse)
    {
        // A name may hold dots, so the longest one that fits wins.
        var names = list.Items.Select(item => (item as Mapping)?.Name).ToList();
        var name = names.OfType<string>().Where(name => path == name || path.StartsWith(name + ".", StringComparison.Ordinal)).MaxBy(name => name.Length);
        var key = name ?? path.Split('.')[0];
        if ((name is null ? list.Child(key) : list.Items[names.IndexOf(name)]) is not { } item)
        {
            throw refuse(names.Exists(each => each is not null)
                ? $"nothing in the list is named {UserText.Quoted(key)}; {UserText.Suggest(key, names.OfType<string>())}"
                : $"{UserText.Quoted(key)} is not an index of this list of {names.Count} values; set the whole value instead");
        }

        var index = name is null ? int.Parse(key, System.Globalization.CultureInfo.InvariantCulture) : names.IndexOf(name);
        var changed = key == path ? value : Set(item, path[(key.Length + 1)..], value, refuse);
        var items = list.Items.Select((each, k) => k == index ? changed : each);
        return new Sequence(list.Origin, [.. items.Where(each => each != changed || changed is not Scalar { IsNull: true })]);
    }
}
