using System.Numerics;

namespace MicrogridMarket.Networks;

/// <summary>
/// Eq. (N2) as a balance of currents: F[i] = Σ Y[i, k] V[k] − conj(S[i] ÷ V[i]). Admittances are in MVA.
/// </summary>
internal sealed class AcEquations : FlowEquations
{
    private readonly (BranchEnd First, BranchEnd Second)[] ends;

    // Each bus's admittance to earth, and that plus the own admittances of its branches.
    private readonly Complex[] shunts;
    private readonly Complex[] selfAdmittances;
    private readonly Complex[] flatStart;

    public AcEquations(Network network)
        : base(network)
    {
        BranchEnd InMva(BranchEnd end) => new(end.OtherBus, network.BaseMva * end.Own, network.BaseMva * end.Mutual);
        ends = Array.ConvertAll(network.Branches, line =>
            (InMva(line.SeenFrom(line.From)), InMva(line.SeenFrom(line.To)))
        );
        shunts = Array.ConvertAll(network.Buses, bus => network.BaseMva * bus.Shunt);
        selfAdmittances = [.. shunts];
        foreach (var (first, second) in ends)
        {
            selfAdmittances[second.OtherBus] += first.Own;
            selfAdmittances[first.OtherBus] += second.Own;
        }

        flatStart = new SpanningTree(network).FlatStart();
    }

    public override bool IsAc => true;

    public override Complex[] FlatStart() => [.. flatStart];

    public override void Mismatch(ReadOnlySpan<Complex> state, ReadOnlySpan<Complex> injections, Span<Complex> mismatch)
    {
        for (var bus = 0; bus < state.Length; bus++)
        {
            mismatch[bus] =
                (Complex.Conjugate(injections[bus]) * OverConjugate(state[bus])) - (selfAdmittances[bus] * state[bus]);
        }

        foreach (ref readonly var line in ends.AsSpan())
        {
            mismatch[line.Second.OtherBus] -= line.First.Mutual * state[line.First.OtherBus];
            mismatch[line.First.OtherBus] -= line.Second.Mutual * state[line.Second.OtherBus];
        }
    }

    public override BusMatrix Jacobian(Complex[] state, Complex[] injections)
    {
        var jacobian = new BusMatrix(Order);
        foreach (var (bus, factor) in InjectionFactors(state).Index())
        {
            jacobian.Add(
                bus,
                bus,
                PlaneMap.Of(selfAdmittances[bus], Complex.Conjugate(injections[bus]) * factor * factor)
            );
        }

        foreach (var (first, second) in ends)
        {
            jacobian.Add(second.OtherBus, first.OtherBus, PlaneMap.Of(first.Mutual));
            jacobian.Add(first.OtherBus, second.OtherBus, PlaneMap.Of(second.Mutual));
        }

        return jacobian.Factorised();
    }

    public override Complex[] InjectionFactors(Complex[] state) => Array.ConvertAll(state, OverConjugate);

    public override void FindLineFlows(NetworkFlow flow)
    {
        var voltages = flow.State;
        var losses = 0.0;
        for (var line = 0; line < ends.Length; line++)
        {
            ref readonly var end = ref ends[line];
            var from = voltages[end.Second.OtherBus];
            var to = voltages[end.First.OtherBus];
            flow.AtFrom[line] = from * Complex.Conjugate(end.First.Current(from, to));
            flow.AtTo[line] = to * Complex.Conjugate(end.Second.Current(to, from));
            losses += flow.AtFrom[line].Real + flow.AtTo[line].Real;
        }

        for (var bus = 0; bus < voltages.Length; bus++)
        {
            losses += shunts[bus].Real * PlaneMap.Dot(voltages[bus], voltages[bus]);
        }

        flow.Losses = losses;
    }

    public override NetworkLimit[] Limits(NetworkFlow flow)
    {
        var limits = new List<NetworkLimit>();
        foreach (var (index, bus) in Network.Buses.Index().Where(each => each.Index != Network.Slack))
        {
            // Eq. (N5).
            var size = flow.Voltage(index);
            var outward = flow.State[index] / size;
            if (bus.MinVoltage is { } lowest)
            {
                limits.Add(new(LimitKind.MinVoltage, index, size - lowest, index, -outward));
            }

            if (bus.MaxVoltage is { } highest)
            {
                limits.Add(new(LimitKind.MaxVoltage, index, highest - size, index, outward));
            }
        }

        foreach (var (line, branch) in Network.Branches.Index().Where(each => each.Item.Rating is not null))
        {
            limits.AddRange(RatingLimits(line, branch.From, ends[line].First, flow.State));
            limits.AddRange(RatingLimits(line, branch.To, ends[line].Second, flow.State));
        }

        return [.. limits];
    }

    public override Complex[] SlackSlopes(Complex[] state)
    {
        var slopes = new Complex[state.Length];
        foreach (var (first, second) in ends)
        {
            slopes[first.OtherBus] +=
                second.OtherBus == Network.Slack ? state[Network.Slack] * Complex.Conjugate(first.Mutual) : 0;
            slopes[second.OtherBus] +=
                first.OtherBus == Network.Slack ? state[Network.Slack] * Complex.Conjugate(second.Mutual) : 0;
        }

        return slopes;
    }

    private static Complex OverConjugate(Complex voltage) => voltage * (1 / PlaneMap.Dot(voltage, voltage));

    /// <summary>
    /// Eq. (N6): for either direction of its MW, the tangent to the rating's circle where that has the present Mvar. If
    /// the line is overloaded, it is the tangent that faces the present flow.
    /// </summary>
    private IEnumerable<NetworkLimit> RatingLimits(int line, int bus, BranchEnd end, Complex[] voltages)
    {
        var rating = Network.Branches[line].Rating!.Value;
        var current = end.Current(voltages[bus], voltages[end.OtherBus]);
        var power = voltages[bus] * Complex.Conjugate(current);
        var sine = power.Imaginary / Math.Max(rating, power.Magnitude);
        foreach (var direction in (int[])[1, -1])
        {
            var normal = new Complex(direction * Math.Sqrt(Math.Max(0, 1 - (sine * sine))), sine) / rating;
            var turned = Complex.Conjugate(normal) * voltages[bus];
            yield return new NetworkLimit(
                LimitKind.Rating,
                line,
                Room: 1 - PlaneMap.Dot(normal, power),
                bus,
                (normal * current) + (turned * Complex.Conjugate(end.Own)),
                end.OtherBus,
                turned * Complex.Conjugate(end.Mutual)
            );
        }
    }
}
