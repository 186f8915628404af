using System.Text.Json.Nodes;

namespace MicrogridMarket.Files.Reports;

/// <summary>
/// The network as a tree from its slack bus, with its buses coloured by price and its lines by loading.
/// </summary>
internal sealed class FeederDrawing
{
    // In a larger network, only the slack bus and the microgrids' buses are named.
    private const int MaxNamedBuses = 70;

    // Prices that lie closer than this are drawn alike.
    private const double SamePrice = 0.01;

    // These steps of the viridis scale run from the cheapest to the dearest, and stay apart in grey too.
    private static readonly uint[] PriceColours = [0x440154, 0x31688E, 0x35B779, 0xE3CB00];

    // Each class of line holds the loadings from its share of the rating up.
    private static readonly (double Least, string Name, uint Colour)[] LoadingClasses =
    [
        (0.95, "line 95 % or more", 0xD55E00),
        (0.7, "line 70 to 95 %", 0xE69F00),
        (0, "line below 70 %", 0x56B4E9),
        (double.NegativeInfinity, "line with no rating", 0xAAAAAA),
    ];

    private readonly List<JsonNode> buses;
    private readonly List<JsonNode> lines;
    private readonly string slack;
    private readonly Dictionary<string, (double X, double Y)> places = [];

    public FeederDrawing(JsonNode network)
    {
        buses = network["buses"].Items();
        lines = network["lines"].Items();
        slack = network.Text("slack");
        LayOut();
    }

    public Chart Draw()
    {
        var named = buses.FindAll(bus =>
            buses.Count <= MaxNamedBuses || bus.Text("name") == slack || HasMicrogrid(bus)
        );
        var names = Trace.Of(name: null, Mark.Text, named.Select(PlaceOf)) with
        {
            Texts = [.. named.Select(bus => bus.Text("name") + (HasMicrogrid(bus) ? "*" : ""))],
        };
        return new Chart(
            "feeder",
            "The network, with its prices and loading",
            "",
            "",
            [.. LineTraces(), .. BusTraces(), names]
        )
        {
            IsDrawing = true,
            Caption =
                "Each bus's mean real-time price, and the mean over the runs of each line's highest loading. "
                + "The slack bus is at the left, and * marks a bus with a microgrid.",
        };
    }

    private static bool HasMicrogrid(JsonNode bus) => bus["microgrids"].Items().Count > 0;

    private (double X, double Y) PlaceOf(JsonNode bus) => places[bus.Text("name")];

    /// <summary>
    /// X counts the lines from the slack bus. A bus's longest branch keeps its row, and each other gets a new one.
    /// </summary>
    private void LayOut()
    {
        var neighbours = lines
            .SelectMany(line =>
                new[]
                {
                    (Bus: line.Text("from"), Other: line.Text("to")),
                    (Bus: line.Text("to"), Other: line.Text("from")),
                }
            )
            .ToLookup(each => each.Bus, each => each.Other);
        var children = new Dictionary<string, List<string>> { [slack] = [] };
        List<string> outward = [slack];
        for (var k = 0; k < outward.Count; k++)
        {
            children[outward[k]].AddRange(neighbours[outward[k]].Where(other => children.TryAdd(other, [])));
            outward.AddRange(children[outward[k]]);
        }

        var lengths = new Dictionary<string, int>();
        foreach (var bus in Enumerable.Reverse(outward))
        {
            lengths[bus] = 1 + children[bus].Select(child => lengths[child]).DefaultIfEmpty().Max();
        }

        var row = 0;
        var waiting = new Stack<(string Bus, int Depth)>([(slack, 0)]);
        while (waiting.TryPop(out var next))
        {
            places[next.Bus] = (next.Depth, -row);
            row += children[next.Bus].Count == 0 ? 1 : 0;
            foreach (var child in children[next.Bus].OrderBy(child => lengths[child]))
            {
                waiting.Push((child, next.Depth + 1));
            }
        }
    }

    private IEnumerable<Trace> LineTraces()
    {
        // A point that is not a number lifts the pen. A branch drops straight down before it turns right.
        (double X, double Y)[] PathOf(JsonNode line)
        {
            var ends = new[] { places[line.Text("from")], places[line.Text("to")] }.Order().ToList();
            var corner = ends[1].X == ends[0].X + 1 ? (ends[0].X, ends[1].Y) : ends[0];
            return [ends[0], corner, ends[1], (double.NaN, double.NaN)];
        }

        return lines
            .GroupBy(line =>
                Array.FindIndex(LoadingClasses, each => ((double?)line["highest_loading"]?["mean"] ?? -1) >= each.Least)
            )
            .OrderByDescending(group => group.Key)
            .Select(group =>
                Trace.Of(LoadingClasses[group.Key].Name, Mark.Line, group.SelectMany(PathOf)) with
                {
                    Colour = LoadingClasses[group.Key].Colour,
                }
            );
    }

    private IEnumerable<Trace> BusTraces()
    {
        static double PriceOf(JsonNode bus) => bus.Number("energy_price");
        var lowest = buses.Min(PriceOf);
        var step = Math.Max(SamePrice, (buses.Max(PriceOf) - lowest) / PriceColours.Length);
        foreach (
            var group in buses
                .GroupBy(bus => Math.Min(PriceColours.Length - 1, (int)((PriceOf(bus) - lowest) / step)))
                .OrderBy(group => group.Key)
        )
        {
            var range = new[] { group.Min(PriceOf), group.Max(PriceOf) }.Select(price => Page.Number(price)).Distinct();
            yield return Trace.Of(string.Join(" to ", range), Mark.Dots, group.Select(PlaceOf)) with
            {
                Colour = PriceColours[group.Key],
            };
        }
    }
}
