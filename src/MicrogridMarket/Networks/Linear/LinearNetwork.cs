using System.Numerics;

namespace MicrogridMarket.Networks;

/// <summary>
/// A network as the rows of a linear programme in the MW of each place: eq. (N7) and (N8). The auction, pre-dispatch
/// and the optimum all use these rows. One thread at a time may use it.
/// </summary>
internal sealed class LinearNetwork
{
    // No injection can relieve a limit that moves by less than this for a MW anywhere.
    private const double NoEffect = 1e-12;

    private readonly Dictionary<int, LinearRow> limitRows = [];
    private readonly Complex[] change;

    /// <param name="connections">The places.</param>
    /// <param name="loadScale">On the network's own loads, in the flow that it is made around.</param>
    /// <param name="dispatch">By place, in that flow.</param>
    public LinearNetwork(Connections connections, double loadScale, double[] dispatch)
    {
        var injections = new Complex[connections.Equations.Loads.Length];
        connections.FindInjections(loadScale, dispatch, injections);
        change = new Complex[injections.Length];
        Connections = connections;
        Flow = Linearisation.Around(connections.Equations, injections);
        Balance = new LinearRow(connections, Flow.DeliveryFactors, Flow.ImportWithNoInjection);
    }

    public Connections Connections { get; }

    public Linearisation Flow { get; }

    /// <summary>With the import added to its left side, this row is an equation.</summary>
    public LinearRow Balance { get; }

    /// <summary>One of <see cref="Linearisation.Limits"/>, in MW of its most effective relief at any bus.</summary>
    public LinearRow RowOf(int limit)
    {
        if (!limitRows.TryGetValue(limit, out var row))
        {
            var slopes = Flow.SlopesOf(Flow.Limits[limit]);
            var steepest = slopes.Max(slope => Math.Abs(slope.Real));
            var perMegawatt = steepest > NoEffect ? 1 / steepest : 0;
            var room = Flow.Limits[limit].Room + slopes.Zip(Flow.Point.Injections, PlaneMap.Dot).Sum();
            row = new LinearRow(
                Connections,
                Array.ConvertAll(slopes, slope => -perMegawatt * slope),
                -perMegawatt * room
            )
            {
                MegawattsPerUnit = perMegawatt,
            };
            limitRows[limit] = row;
        }

        return row;
    }

    /// <summary>
    /// How far a dispatch moves the state from that of <see cref="Flow"/>, to first order. It is valid until the next
    /// call.
    /// </summary>
    public ReadOnlySpan<Complex> ChangeUnder(double loadScale, double[] dispatch)
    {
        Connections.FindInjections(loadScale, dispatch, change);
        Flow.FindChange(change, change);
        return change;
    }

    /// <summary>The most that a dispatch moves any bus's state.</summary>
    public double DistanceTo(double loadScale, double[] dispatch)
    {
        ChangeUnder(loadScale, dispatch);
        return change.Max(each => each.Magnitude);
    }

    /// <summary>The worst of the limits that a dispatch breaks: see <see cref="Linearisation.WorstLimits"/>.</summary>
    public int[] BrokenLimits(double loadScale, double[] dispatch, Predicate<int> isKnown) =>
        Flow.Limits.Length == 0 ? [] : Flow.WorstLimits(ChangeUnder(loadScale, dispatch), isKnown);

    /// <summary>The price of a MWh at a place, from that at the slack bus and those of the limits: eq. (N9).</summary>
    public double PriceAt(int place, double energyPrice, ReadOnlySpan<LimitPrice> limits)
    {
        var price = energyPrice * Balance.ByPlace[place];
        foreach (var limit in limits)
        {
            price += limit.Price * RowOf(limit.Limit).ByPlace[place];
        }

        return price;
    }
}

/// <summary>The shadow price of one of <see cref="Linearisation.Limits"/>.</summary>
/// <param name="Limit">Its index.</param>
/// <param name="Price">Per MWh of its most effective relief.</param>
/// <param name="Excess">The MW of such relief by which it gives way.</param>
internal readonly record struct LimitPrice(int Limit, double Price, double Excess = 0);

/// <summary>The constraint that Σ ByPlace × each place's MW is at least what is <see cref="Needed"/>.</summary>
internal sealed class LinearRow(Connections connections, Complex[] byBus, double neededWithNoLoad)
{
    private readonly double neededByLoads = byBus.Zip(connections.Equations.Loads, PlaneMap.Dot).Sum();

    /// <summary>The coefficient of a MW at each bus, + j that of a Mvar.</summary>
    public Complex[] ByBus => byBus;

    public double[] ByPlace { get; } =
        Array.ConvertAll(connections.Places, place => PlaneMap.Dot(byBus[place.Bus], place.OneMegawatt()));

    /// <summary>For a limit, the MW of its row that one per unit of voltage, or the whole rating, comes to.</summary>
    public double MegawattsPerUnit { get; init; }

    public double Needed(double loadScale) => neededWithNoLoad + (loadScale * neededByLoads);
}
