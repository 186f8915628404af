using System.Globalization;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Documents;

/// <summary>
/// Applies <c>--set path=value</c>, or <c>path*=factor</c>. The value is YAML, and list items go by name. Other uses of
/// an alias stay as they were.
/// </summary>
internal static class Overrides
{
    public static Node Apply(Node root, string assignment)
    {
        var origin = new Origin("--set", 0);
        if (assignment.Split('=', 2) is not [{ Length: > 0 } path, var text] || Read(text, origin) is not { } value)
        {
            throw new InputException(
                $"--set {UserText.Quoted(assignment)}: write it as key=value, such as market.price_cap=3000"
            );
        }

        InputException Refuse(string rule) => new($"--set {UserText.Quoted(assignment)}: {rule}");
        if (!path.EndsWith('*'))
        {
            return Set(root, path.Trim(), origin, _ => value, Refuse);
        }

        var factor = UserText.Number(text) ?? throw Refuse("the factor must be a number");
        return Set(
            root,
            path[..^1].Trim(),
            origin,
            old =>
                Scaled(old, factor) ?? throw Refuse("only a number or a series that the scenario gives can be scaled"),
            Refuse
        );
    }

    /// <summary>A whole number, as from <c>--runs</c>, does not need the time that the YAML parser takes to load.</summary>
    private static Node? Read(string text, Origin origin) =>
        text.Length > 0 && text.All(char.IsAsciiDigit)
            ? new Scalar(origin, text, isQuoted: false)
            : YamlReader.Read(text, _ => origin);

    /// <summary>
    /// A number or a series times a factor; null for anything else. An error's own keys stay as they are.
    /// </summary>
    private static Node? Scaled(Node? node, double factor)
    {
        Mapping? With(Mapping mapping, Func<Entry, bool> isScaled) =>
            mapping.Entries.Select(entry => isScaled(entry) ? Scaled(entry.Value, factor) : entry.Value).ToList()
                is var values
            && !values.Contains(null)
                ? new Mapping(
                    mapping.Origin,
                    [.. mapping.Entries.Zip(values, (entry, value) => entry with { Value = value! })]
                )
                : null;
        return node switch
        {
            Scalar scalar when UserText.Number(scalar.Text) is { } number => new Scalar(
                node.Origin,
                (factor * number).ToString("G15", CultureInfo.InvariantCulture),
                isQuoted: false
            ),
            Sequence list
                when list.Items.All(item => item is Scalar scalar && UserText.Number(scalar.Text) is not null) =>
                new Sequence(node.Origin, [.. list.Items.Select(item => Scaled(item, factor)!)]),
            Mapping file when file.Child("file") is not null => With(
                file.Child("scale") is null
                    ? new Mapping(
                        node.Origin,
                        [
                            .. file.Entries,
                            new Entry("scale", node.Origin, new Scalar(node.Origin, "1", isQuoted: false)),
                        ]
                    )
                    : file,
                entry => entry.Key == "scale"
            ),
            Mapping series when series.Child("forecast") is not null => With(series, entry =>
                entry.Key is "forecast" or "actual"
            ),
            _ => null,
        };
    }

    private static Node Set(
        Node? node,
        string path,
        Origin origin,
        Func<Node?, Node> change,
        Func<string, InputException> refuse
    )
    {
        if (node is Sequence list)
        {
            return SetItem(list, path, origin, change, refuse);
        }

        var (key, rest) = path.Split('.', 2) is [var head, var tail] ? (head, tail) : (path, null);
        if (node is Scalar { IsNull: false } plain)
        {
            throw refuse(
                $"{UserText.Quoted(key)} cannot be set inside the plain value "
                    + $"{UserText.Quoted(plain.Text)}; set the whole mapping instead, as key={{...}}"
            );
        }

        var child = rest is null ? change(node?.Child(key)) : Set(node?.Child(key), rest, origin, change, refuse);
        var entries = (node as Mapping)?.Entries ?? [];
        return new Mapping(
            node?.Origin ?? origin,
            node?.Child(key) is null
                ? [.. entries, new Entry(key, origin, child)]
                : [.. entries.Select(entry => entry.Key == key ? entry with { Value = child } : entry)]
        );
    }

    private static Sequence SetItem(
        Sequence list,
        string path,
        Origin origin,
        Func<Node?, Node> change,
        Func<string, InputException> refuse
    )
    {
        // A name may hold dots, so the longest one that fits wins.
        var names = list.Items.Select(item => (item as Mapping)?.Name).ToList();
        var name = names
            .OfType<string>()
            .Where(name => path == name || path.StartsWith(name + ".", StringComparison.Ordinal))
            .MaxBy(name => name.Length);
        var key = name ?? path.Split('.')[0];
        if ((name is null ? list.Child(key) : list.Items[names.IndexOf(name)]) is not { } item)
        {
            throw refuse(
                names.Exists(each => each is not null)
                    ? $"nothing in the list is named {UserText.Quoted(key)}; "
                        + $"{UserText.Suggest(key, names.OfType<string>())}"
                    : $"{UserText.Quoted(key)} is not an index of this list of {names.Count} values; "
                        + "set the whole value instead"
            );
        }

        var index = name is null ? int.Parse(key, CultureInfo.InvariantCulture) : names.IndexOf(name);
        var changed = key == path ? change(item) : Set(item, path[(key.Length + 1)..], origin, change, refuse);
        var items = list.Items.Select((each, k) => k == index ? changed : each);
        return new Sequence(
            list.Origin,
            [.. items.Where(each => each != changed || changed is not Scalar { IsNull: true })]
        );
    }
}
