using System.Text.RegularExpressions;
using MicrogridMarket.Bidding;
using MicrogridMarket.Files;
using MicrogridMarket.Files.Documents;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Strategies;

namespace MicrogridMarket.Cli.Commands;

/// <summary>Reads the labelled strategies, bidding rules and designs that a command sets side by side.</summary>
internal static partial class Alternatives
{
    /// <summary>One strategy of each kind. The label of one stands for all of it.</summary>
    public static string[] FourStrategies { get; } =
    [
        "deterministic",
        "robust={type: igdt, attitude: robust, budget: 0.1}",
        "opportunistic={type: igdt, attitude: opportunistic, budget: 0.1}",
        "stochastic",
    ];

    public static List<(string Label, Strategy Value)> Strategies(string[] texts)
    {
        var written = texts.Select(text =>
            Array.Find(FourStrategies, kind => kind.StartsWith($"{text}=", StringComparison.Ordinal)) ?? text
        );
        return Labelled(written, "--strategy", body =>
        {
            var strategy = ScenarioReader.ParseOption<Strategy>(body, "--strategy", Catalog.Default);
            return (strategy.Variant ?? Catalog.Default.NameOf(strategy.GetType())!, strategy);
        });
    }

    public static List<(string Label, BiddingRule Value)> BiddingRules(string[] texts) =>
        Labelled(texts, "--bidding", body =>
        {
            var rule = ScenarioReader.ParseOption<BiddingRule>(body, "--bidding", Catalog.Default);
            return (Catalog.Default.NameOf(rule.GetType())!, rule);
        });

    /// <summary>Each design comes as the overrides that put it into a scenario.</summary>
    public static List<(string Label, string[] Value)> Designs(string[] texts) => Labelled(texts, "--design", Design);

    /// <summary>
    /// The places of the microgrids that <c>--microgrid</c> names. A name with a count stands for all its copies.
    /// </summary>
    public static int[] Choose(Scenario scenario, string[] names)
    {
        var all = scenario.Microgrids.Select(microgrid => microgrid.Name).ToList();
        IEnumerable<int> Named(string name) =>
            all.Contains(name) ? [all.IndexOf(name)]
            : all.Contains($"{name}-1")
                ? Enumerable
                    .Range(1, all.Count)
                    .Select(k => all.IndexOf(FormattableString.Invariant($"{name}-{k}")))
                    .TakeWhile(index => index >= 0)
            : throw new InputException(
                $"--microgrid {UserText.Quoted(name)}: there is no such microgrid; {UserText.Suggest(name, all)}"
            );
        return names.Length == 0
            ? [.. Enumerable.Range(0, all.Count)]
            : [.. names.SelectMany(Named).Distinct().Order()];
    }

    /// <summary>A design's name, a community's pricing rule, or a mapping of keys of the market.</summary>
    private static (string Label, string[] Overrides) Design(string body)
    {
        var designs = Catalog.Default.KindsOf(typeof(MarketDesign)).Select(kind => kind.Name).ToList();
        var pricings = Enum.GetNames<CommunityPricing>().Select(KeyInfo.SnakeCase).ToList();
        List<(string Key, Node Value)> keys = ScenarioReader.OptionNode(body, "--design") switch
        {
            Scalar name when designs.Contains(name.Text) => [("design", name)],
            Scalar name when pricings.Contains(name.Text) => [("community_pricing", name)],
            Mapping mapping =>
            [
                .. mapping.Entries.Select(each => (each.Key == "type" ? "design" : each.Key, each.Value)),
            ],
            _ => throw new InputException(
                $"--design {UserText.Quoted(body)}: unknown design; {UserText.Suggest(body, [.. designs, .. pricings])}"
            ),
        };
        if (keys.Count == 0 || keys.Exists(each => each.Value is not Scalar))
        {
            throw new InputException(
                $"--design {UserText.Quoted(body)}: give keys of market with one value each, "
                    + "as in whole={design: auction, make_whole: true}"
            );
        }

        string? ValueOf(string key) => (keys.Find(each => each.Key == key).Value as Scalar)?.Text;
        var pricing = ValueOf("community_pricing");
        var design = ValueOf("design") ?? (pricing is null ? null : "community");

        // The scenario's own pricing rule means nothing to another design.
        string[] implied = design switch
        {
            null => [],
            "community" => ["market.design=community"],
            _ => ["market.community_pricing=null"],
        };
        return (
            pricing ?? design ?? "",
            [.. implied, .. keys.Select(each => $"market.{each.Key}={((Scalar)each.Value).Text}")]
        );
    }

    /// <param name="texts">Each is <c>LABEL=BODY</c>, or a body alone.</param>
    /// <param name="option">Names them in errors.</param>
    /// <param name="read">Gives a body's value, with the label that it has by default.</param>
    private static List<(string Label, T Value)> Labelled<T>(
        IEnumerable<string> texts,
        string option,
        Func<string, (string Label, T Value)> read
    )
    {
        var all = new List<(string Label, T Value)>();
        foreach (var text in texts)
        {
            var (given, body) =
                text.Split('=', 2) is [var head, var tail] && !head.Contains('{', StringComparison.Ordinal)
                    ? (head, tail)
                    : (null, text);
            var (usual, value) = read(body);
            var label = given ?? usual;
            if (
                !Label().IsMatch(label)
                || all.Exists(other => other.Label.Equals(label, StringComparison.OrdinalIgnoreCase))
            )
            {
                throw new InputException(
                    $"{option} {UserText.Quoted(text)}: "
                        + "give it a label of its own, of letters, digits, - and _, as in careful={...}"
                );
            }

            all.Add((label, value));
        }

        return all;
    }

    [GeneratedRegex(@"\A[\p{L}\p{Nd}][\p{L}\p{Nd}_-]{0,59}\z")]
    private static partial Regex Label();
}
