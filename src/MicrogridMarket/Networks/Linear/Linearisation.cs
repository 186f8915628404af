using System.Numerics;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Networks;

/// <summary>
/// A network's equations to first order around one power flow: eq. (N4). One solve with the Jacobian gives the effect
/// of a dispatch on all limits, and one with its transpose gives the effect of all buses on one limit. So no table of
/// buses by limits is ever formed. One thread at a time may use it.
/// </summary>
internal sealed class Linearisation
{
    private const int MaxSteps = 25;

    // A flow is solved when a step moves the state by less than 1e-8, as the root of a sum of squares.
    private const double SquaredTolerance = 1e-16;

    // A dispatch with no power flow is halved at most this often.
    private const int MaxHalvings = 40;

    // A limit that is passed by no more than this, in per unit or as a share of the rating, is kept.
    private const double LimitTolerance = 1e-9;

    private readonly BusMatrix jacobian;
    private readonly Complex[] injectionFactors;
    private readonly Complex[] step;

    private Linearisation(FlowEquations equations, NetworkFlow point)
    {
        Equations = equations;
        Point = point;
        step = new Complex[point.State.Length];
        jacobian = equations.Jacobian(point.State, point.Injections);
        injectionFactors = equations.InjectionFactors(point.State);
        Limits = equations.Limits(point);

        // What leaves the slack bus falls by a bus's delivery factor for each MW that is injected there.
        var slopes = equations.SlackSlopes(point.State);
        DeliveryFactors = slopes is null
            ? Array.ConvertAll(step, _ => Complex.One)
            : Array.ConvertAll(SlopesByInjection(slopes), slope => -slope);
        DeliveryFactors[equations.Network.Slack] = 1;
        var delivered = DeliveryFactors.Zip(point.Injections, PlaneMap.Dot).Sum();
        ImportWithNoInjection = slopes is null ? 0 : point.Import + delivered;
    }

    public FlowEquations Equations { get; }

    /// <summary>The flow that it is made around.</summary>
    public NetworkFlow Point { get; }

    public NetworkLimit[] Limits { get; }

    /// <summary>By bus, the MW of import that one more MW saves, + j the same for one more Mvar.</summary>
    public Complex[] DeliveryFactors { get; }

    /// <summary>The constant in the linear model of the import, in MW.</summary>
    public double ImportWithNoInjection { get; }

    /// <summary>
    /// If the injections have no power flow, it is made around the largest half, quarter and so on that has.
    /// </summary>
    /// <exception cref="InputException">None has.</exception>
    public static Linearisation Around(FlowEquations equations, Complex[] injections)
    {
        var flow = new NetworkFlow(equations.Network);
        for (var halvings = 0; halvings < MaxHalvings; halvings++)
        {
            Array.ConvertAll(injections, injection => injection / (1L << halvings)).CopyTo(flow.Injections, 0);
            if (SolveByNewton(equations, flow))
            {
                return new Linearisation(equations, flow);
            }
        }

        throw new InputException(
            "network: it has no power flow even without any load; check its impedances and shunts"
        );
    }

    /// <summary>Fills in how far the state moves from the point's, to first order, under some injections.</summary>
    public void FindChange(ReadOnlySpan<Complex> injections, Span<Complex> change)
    {
        var atPoint = Point.Injections;
        for (var bus = 0; bus < change.Length; bus++)
        {
            change[bus] = Complex.Conjugate(injections[bus] - atPoint[bus]) * injectionFactors[bus];
        }

        jacobian.Solve(change);
    }

    /// <summary>By bus, how far a limit's function rises for one more MW, + j the same for one more Mvar.</summary>
    public Complex[] SlopesOf(in NetworkLimit limit)
    {
        var byState = new Complex[step.Length];
        byState[limit.Bus] += limit.Slope;
        byState[limit.OtherBus] += limit.OtherSlope;
        return SlopesByInjection(byState);
    }

    /// <summary>
    /// The limits that a change breaks, but of each line only the worst, and of the voltages only those that are worse
    /// than their neighbours'. Keeping these mostly keeps the others too.
    /// </summary>
    /// <param name="change">From <see cref="FindChange"/>.</param>
    /// <param name="isKnown">Whether a limit is to be passed over.</param>
    public int[] WorstLimits(ReadOnlySpan<Complex> change, Predicate<int> isKnown)
    {
        Dictionary<(LimitKind Kind, int Element), (int Limit, double Excess)>? broken = null;
        for (var index = 0; index < Limits.Length; index++)
        {
            ref readonly var limit = ref Limits[index];
            var excess = limit.Rise(change) - limit.Room;
            if (excess > LimitTolerance && !isKnown(index))
            {
                broken ??= [];
                if (excess > broken.GetValueOrDefault((limit.Kind, limit.Element)).Excess)
                {
                    broken[(limit.Kind, limit.Element)] = (index, excess);
                }
            }
        }

        if (broken is null)
        {
            return [];
        }

        var worst = new SortedSet<int>(broken.Values.Select(each => each.Limit));
        foreach (var branch in Equations.Network.Branches)
        {
            foreach (var kind in (ReadOnlySpan<LimitKind>)[LimitKind.MinVoltage, LimitKind.MaxVoltage])
            {
                if (
                    broken.TryGetValue((kind, branch.From), out var one)
                    && broken.TryGetValue((kind, branch.To), out var other)
                )
                {
                    worst.Remove(
                        (one.Excess, one.Limit).CompareTo((other.Excess, other.Limit)) < 0 ? one.Limit : other.Limit
                    );
                }
            }
        }

        return [.. worst];
    }

    /// <summary>
    /// Solves the full power flow of a flow's injections, and says whether it converged. Near the point, steps with the
    /// point's own Jacobian are enough, and cost far less than Newton's.
    /// </summary>
    /// <param name="flow">Takes the solution.</param>
    /// <param name="change">From <see cref="FindChange"/>, which gives the first guess.</param>
    public bool Solve(NetworkFlow flow, ReadOnlySpan<Complex> change)
    {
        for (var bus = 0; bus < change.Length; bus++)
        {
            flow.State[bus] = Point.State[bus] + change[bus];
        }

        for (var steps = 0; steps < MaxSteps; steps++)
        {
            if (TakeStep(Equations, jacobian, flow, step))
            {
                return true;
            }
        }

        return SolveByNewton(Equations, flow);
    }

    private static bool SolveByNewton(FlowEquations equations, NetworkFlow flow)
    {
        equations.FlatStart().CopyTo(flow.State, 0);
        var step = new Complex[flow.State.Length];
        for (var steps = 0; steps < MaxSteps; steps++)
        {
            if (TakeStep(equations, equations.Jacobian(flow.State, flow.Injections), flow, step))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Says whether the flow is solved, and then completes it.</summary>
    private static bool TakeStep(FlowEquations equations, BusMatrix jacobian, NetworkFlow flow, Complex[] step)
    {
        var state = flow.State;
        equations.Mismatch(state, flow.Injections, step);
        jacobian.Solve(step);
        var size = 0.0;
        for (var bus = 0; bus < step.Length; bus++)
        {
            state[bus] += step[bus];
            size += PlaneMap.Dot(step[bus], step[bus]);
        }

        var isSolved = size < SquaredTolerance;
        if (isSolved)
        {
            equations.FindLineFlows(flow);
        }

        return isSolved;
    }

    /// <summary>Turns a function's derivatives by the state into those by each bus's MW and Mvar, in place.</summary>
    private Complex[] SlopesByInjection(Complex[] slopes)
    {
        jacobian.SolveTransposed(slopes);
        for (var bus = 0; bus < slopes.Length; bus++)
        {
            slopes[bus] = Complex.Conjugate(slopes[bus]) * injectionFactors[bus];
        }

        return slopes;
    }
}
