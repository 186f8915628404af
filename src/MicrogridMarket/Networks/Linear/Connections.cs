using System.Numerics;

namespace MicrogridMarket.Networks;

/// <summary>Where and how power enters a network.</summary>
/// <param name="Bus">Its index.</param>
/// <param name="ReactiveRatio">The Mvar that come with each MW.</param>
internal readonly record struct Connection(int Bus, double ReactiveRatio)
{
    /// <summary>The MW + j Mvar of one MW.</summary>
    public Complex OneMegawatt() => new(1, ReactiveRatio);
}

/// <summary>
/// The places at which a market can change a network's injections. First come the microgrids' distinct connections, and
/// then the network's own loads, which can be curtailed.
/// </summary>
internal sealed class Connections
{
    public Connections(FlowEquations equations, IReadOnlyList<Connection> microgrids)
    {
        Equations = equations;
        var distinct = microgrids.Distinct().OrderBy(each => (each.Bus, each.ReactiveRatio)).ToList();
        var places = distinct.Index().ToDictionary(each => each.Item, each => each.Index);
        var loads = equations.Loads.Index().Where(each => each.Item.Real != 0);
        PlaceOf = [.. microgrids.Select(connection => places[connection])];
        FirstLoad = distinct.Count;
        Places =
        [
            .. distinct,
            .. loads.Select(load => new Connection(load.Index, load.Item.Imaginary / load.Item.Real)),
        ];
    }

    public FlowEquations Equations { get; }

    public Connection[] Places { get; }

    /// <summary>By microgrid.</summary>
    public int[] PlaceOf { get; }

    /// <summary>The first place that is a load of the network's.</summary>
    public int FirstLoad { get; }

    /// <summary>The MW of such a load at a scale of 1. It is negative for one that gives power.</summary>
    public double LoadAt(int place) => Equations.Loads[Places[place].Bus].Real;

    /// <summary>Fills in each bus's MW + j Mvar.</summary>
    /// <param name="loadScale">On the network's own loads.</param>
    /// <param name="dispatch">By place, the MW that are sold there, or by which its load is curtailed.</param>
    /// <param name="injections">By bus.</param>
    public void FindInjections(double loadScale, ReadOnlySpan<double> dispatch, Span<Complex> injections)
    {
        var loads = Equations.Loads;
        for (var bus = 0; bus < loads.Length; bus++)
        {
            injections[bus] = -loadScale * loads[bus];
        }

        for (var place = 0; place < dispatch.Length; place++)
        {
            injections[Places[place].Bus] += dispatch[place] * Places[place].OneMegawatt();
        }
    }

    /// <summary>The dispatch in which each microgrid sells some MW, and nothing is curtailed.</summary>
    public double[] DispatchOf(IEnumerable<double> sales)
    {
        var dispatch = new double[Places.Length];
        foreach (var (place, sale) in PlaceOf.Zip(sales))
        {
            dispatch[place] += sale;
        }

        return dispatch;
    }
}
