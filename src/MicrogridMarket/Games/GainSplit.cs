using MicrogridMarket.Statistics;

namespace MicrogridMarket.Games;

/// <summary>One player's part of the grand coalition's value, by each rule.</summary>
/// <param name="Alone">Its own coalition's value.</param>
/// <param name="Market">Its profit among all, plus an equal share of the rest of their value.</param>
/// <param name="Shapley">If it is sampled, its interval also allows for the sampling of orders.</param>
/// <param name="Nucleolus">It is null unless every coalition was valued.</param>
/// <param name="Nash">What it has alone, plus an equal share of the gain.</param>
internal sealed record PlayerShares(
    Estimate Alone,
    Estimate Market,
    Estimate Shapley,
    double? Nucleolus,
    Estimate Nash
);

/// <summary>Splits the gain of a cooperative game whose values, eq. (X9), are known run by run.</summary>
internal sealed class GainSplit
{
    /// <summary>Up to this many players, every coalition is valued.</summary>
    public const int MaxExactPlayers = 10;

    private readonly int players;
    private readonly int runs;
    private readonly IReadOnlyDictionary<Coalition, double[]> values;
    private readonly RunDesign design;

    /// <param name="profits">In the grand coalition, by player and then by run.</param>
    /// <param name="values">By run, for each of <see cref="Needed"/>.</param>
    /// <param name="orders">The sampled orders, or null for the exact Shapley value.</param>
    /// <param name="design">How the runs depend on one another.</param>
    public GainSplit(
        double[][] profits,
        IReadOnlyDictionary<Coalition, double[]> values,
        int[][]? orders,
        RunDesign design
    )
    {
        players = profits.Length;
        runs = profits[0].Length;
        this.values = values;
        this.design = design;

        var grand = values[Coalition.OfAll(players)];
        var alone = ByPlayer(player => values[Coalition.Empty.With(player)]);
        var gain = ByRun(run => grand[run] - alone.Sum(own => own[run]));
        var rest = ByRun(run => grand[run] - profits.Sum(own => own[run]));
        var market = ByPlayer(player => ByRun(run => profits[player][run] + (rest[run] / players)));
        var shapley = orders is null ? ExactShapley() : SampledShapley(orders);
        var nucleolus = orders is null ? Nucleolus.Of(players, Table(byRun => byRun.Average())) : null;

        Gain = Of(gain);
        Shares = ByPlayer(player => new PlayerShares(
            Of(alone[player]),
            Of(market[player]),
            shapley[player],
            nucleolus?[player],
            Of(ByRun(run => alone[player][run] + (gain[run] / players)))
        ));

        double[] ExcessOf(Coalition coalition)
        {
            var members = coalition.Members.ToList();
            return ByRun(run => values[coalition][run] - members.Sum(player => market[player][run]));
        }

        Coalitions =
        [
            .. values
                .Keys.OrderBy(each => each.Members.Count())
                .ThenBy(each => each.Bits)
                .Select(each => (each, Of(values[each]), Of(ExcessOf(each)))),
        ];
        var stake = alone.Sum(own => Math.Abs(own.Average()));
        var isBlocked = Coalitions.Exists(each => Gains.Counts(each.Excess.Mean, stake));
        IsInCore =
            isBlocked ? false
            : orders is null ? true
            : null;
    }

    /// <summary>The grand coalition's value, less the sum of what each has alone.</summary>
    public Estimate Gain { get; }

    /// <summary>By player.</summary>
    public PlayerShares[] Shares { get; }

    /// <summary>
    /// Smallest first. A coalition's excess is its value less what the market's split gives its members.
    /// </summary>
    public List<(Coalition Coalition, Estimate Value, Estimate Excess)> Coalitions { get; }

    /// <summary>Whether no coalition has an excess. It is null if none of a mere sample has one.</summary>
    public bool? IsInCore { get; }

    /// <summary>The coalitions to value, with the grand coalition first.</summary>
    public static List<Coalition> Needed(int players, int[][]? orders)
    {
        var singles = Enumerable.Range(0, players).Select(Coalition.Empty.With);
        var others = orders?.SelectMany(Shapley.Arrivals).Select(each => each.Before.With(each.Player));
        return [.. singles.Concat(others ?? Coalition.Every(players)).Prepend(Coalition.OfAll(players)).Distinct()];
    }

    /// <summary>The value is linear, so each run has its own, and those give the interval.</summary>
    private Estimate[] ExactShapley()
    {
        var byRun = Enumerable.Range(0, runs).Select(run => Shapley.Exact(players, Table(own => own[run]))).ToList();
        return ByPlayer(player => Of(byRun.Select(shares => shares[player])));
    }

    /// <summary>An order with its reverse is one sample. The errors from orders and from runs add as squares.</summary>
    private Estimate[] SampledShapley(int[][] orders)
    {
        var byRun = ByPlayer(_ => new double[runs]);
        var byOrder = ByPlayer(_ => new double[orders.Length]);
        foreach (var (sample, order) in orders.Index())
        {
            foreach (var (player, before) in Shapley.Arrivals(order))
            {
                var with = values[before.With(player)];
                var without = values.GetValueOrDefault(before);
                for (var run = 0; run < runs; run++)
                {
                    var half = (with[run] - (without?[run] ?? 0)) / 2;
                    byRun[player][run] += half / orders.Length;
                    byOrder[player][sample] += half / runs;
                }
            }
        }

        return ByPlayer(player =>
        {
            var ofRuns = Of(byRun[player]);
            var ofOrders = Estimate.Of(byOrder[player]);
            var mean = ofRuns.Mean;
            var margin = double.Hypot(ofRuns.Ci95?[1] - mean ?? 0, ofOrders.Ci95![1] - ofOrders.Mean);
            return ofRuns with { Ci95 = ofRuns.Ci95 is null ? null : [mean - margin, mean + margin] };
        });
    }

    /// <summary>A figure of every coalition, by its bits.</summary>
    private double[] Table(Func<double[], double> figure) =>
        [0, .. Coalition.Every(players).Select(coalition => figure(values[coalition]))];

    private Estimate Of(IEnumerable<double> byRun) => Estimate.Of(byRun, design);

    private double[] ByRun(Func<int, double> value) => [.. Enumerable.Range(0, runs).Select(value)];

    private T[] ByPlayer<T>(Func<int, T> value) => [.. Enumerable.Range(0, players).Select(value)];
}
