using System.Numerics;

namespace MicrogridMarket.Networks;

/// <summary>
/// The equations of a study's network, in which only the slack bus holds its voltage. They are F(state, injections) = 0
/// at every other bus. The state is a complex number for each bus, and an injection is MW + j Mvar.
/// </summary>
internal abstract class FlowEquations(Network network)
{
    public Network Network => network;

    /// <summary>The network's own loads, by bus.</summary>
    public Complex[] Loads { get; } = Array.ConvertAll(network.Buses, bus => bus.Load);

    /// <summary>Whether it has voltages, reactive power and losses.</summary>
    public abstract bool IsAc { get; }

    /// <summary>The lines' names. Of several between the same buses, the second is <c>4-5#2</c>.</summary>
    public string[] LineNames =>
        [
            .. network
                .Branches.GroupBy(network.NameOf)
                .SelectMany(twins =>
                    twins.Select((_, k) => k == 0 ? twins.Key : FormattableString.Invariant($"{twins.Key}#{k + 1}"))
                ),
        ];

    protected EliminationOrder Order { get; } = new(network);

    public abstract Complex[] FlatStart();

    /// <summary>Fills in −F.</summary>
    public abstract void Mismatch(
        ReadOnlySpan<Complex> state,
        ReadOnlySpan<Complex> injections,
        Span<Complex> mismatch
    );

    /// <summary>The factorised derivative of F by the state.</summary>
    public abstract BusMatrix Jacobian(Complex[] state, Complex[] injections);

    /// <summary>By bus, what the conjugate of a further injection is multiplied by in −F.</summary>
    public abstract Complex[] InjectionFactors(Complex[] state);

    /// <summary>Fills in a flow's line flows and losses from its state.</summary>
    public abstract void FindLineFlows(NetworkFlow flow);

    /// <summary>Every limit, linearised at a flow. They come in the same order at any flow.</summary>
    public abstract NetworkLimit[] Limits(NetworkFlow flow);

    /// <summary>
    /// By bus, the derivative of the MW that leave the slack bus by the state. It is null if nothing is lost.
    /// </summary>
    public abstract Complex[]? SlackSlopes(Complex[] state);
}

/// <summary>A power flow of a study's network. It is filled in anew for run after run.</summary>
internal sealed class NetworkFlow(Network network)
{
    /// <summary>By bus, in MW + j Mvar, without the grid's.</summary>
    public Complex[] Injections { get; } = new Complex[network.Buses.Length];

    /// <summary>By bus: its voltage in per unit, or in a DC flow its angle in radians.</summary>
    public Complex[] State { get; } = new Complex[network.Buses.Length];

    /// <summary>By line, the MW + j Mvar that enter at its first end.</summary>
    public Complex[] AtFrom { get; } = new Complex[network.Branches.Length];

    /// <summary>The same at its second end.</summary>
    public Complex[] AtTo { get; } = new Complex[network.Branches.Length];

    /// <summary>The MW that lines and shunts take.</summary>
    public double Losses { get; set; }

    /// <summary>The MW that the slack bus must be given.</summary>
    public double Import
    {
        get
        {
            var import = Losses;
            foreach (var injection in Injections)
            {
                import -= injection.Real;
            }

            return import;
        }
    }

    /// <summary>In per unit, for an AC flow.</summary>
    public double Voltage(int bus) => Math.Sqrt(PlaneMap.Dot(State[bus], State[bus]));

    /// <summary>The MVA at a line's busier end, as a share of its rating.</summary>
    public double? Loading(int line) =>
        network.Branches[line].Rating is { } rating
            ? Math.Sqrt(Math.Max(PlaneMap.Dot(AtFrom[line], AtFrom[line]), PlaneMap.Dot(AtTo[line], AtTo[line])))
                / rating
            : null;
}
