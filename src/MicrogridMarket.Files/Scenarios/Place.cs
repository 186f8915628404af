using MicrogridMarket.Files.Documents;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Scenarios;

/// <summary>A node with its path in the scenario, as <c>--set</c> would write it.</summary>
internal readonly record struct Place(Node Node, string Path, Problems Problems)
{
    // A longer name is replaced by its index in a path, and a longer number is quoted and cut like any text.
    private const int MaxNameLength = 60;
    private const int MaxNumberLength = 30;

    public Place Inside(string key, Node child) => this with { Node = child, Path = PathTo(key) };

    public Place Item(int index, Node item) =>
        Inside(
            (item as Mapping)?.Name is { Length: > 0 and < MaxNameLength } name
                ? name
                : FormattableString.Invariant($"{index}"),
            item
        );

    /// <summary>Reports an error here, and returns null for the value that could not be read.</summary>
    public object? Refuse(string rule)
    {
        Problems.Error(Node.Origin.Line, Describe(rule));
        return null;
    }

    public void Warn(string note) => Problems.Warn(Describe(note));

    /// <summary>Reports a part's own problem at its key, or at the nearest place that was written.</summary>
    public void Report(KeyProblem problem)
    {
        var place = this;
        foreach (var key in problem.Key.Split('.', StringSplitOptions.RemoveEmptyEntries))
        {
            place = place.Node.Child(key) switch
            {
                null => place.Inside(key, new Mapping(place.Node.Origin, [])),
                var child when place.Node is Sequence => place.Item(
                    int.Parse(key, System.Globalization.CultureInfo.InvariantCulture),
                    child
                ),
                var child => place.Inside(key, child),
            };
        }

        if (problem.IsWarning)
        {
            place.Warn(problem.Rule);
        }
        else
        {
            place.Refuse(problem.Rule);
        }
    }

    private string PathTo(string key) => Path.Length == 0 ? key : $"{Path}.{key}";

    private string Describe(string rule)
    {
        var value = Node switch
        {
            Scalar { IsQuoted: false, Text.Length: < MaxNumberLength } plain
                when UserText.Number(plain.Text) is not null => $" = {plain.Text}",
            Scalar scalar => $" = {UserText.Quoted(scalar.Text)}",
            _ => "",
        };
        return Path.Length == 0 ? $"{Node.Origin}: {rule}" : $"{Node.Origin}: {Path}{value}: {rule}";
    }
}
