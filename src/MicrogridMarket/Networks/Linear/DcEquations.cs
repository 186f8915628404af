using System.Numerics;

namespace MicrogridMarket.Networks;

/// <summary>
/// Eq. (N3): each line carries its susceptance times the angle across it. Only real parts have a meaning.
/// </summary>
internal sealed class DcEquations(Network network) : FlowEquations(network)
{
    // By line, in MW per radian and in radians.
    private readonly (double Susceptance, double Shift)[] lines = Array.ConvertAll(network.Branches, line =>
        (
            line.OpenAt is null ? network.BaseMva / (line.Impedance.Imaginary * line.Ratio.Magnitude) : 0,
            line.Ratio.Phase
        )
    );

    public override bool IsAc => false;

    public override Complex[] FlatStart() => new Complex[Loads.Length];

    public override void Mismatch(ReadOnlySpan<Complex> state, ReadOnlySpan<Complex> injections, Span<Complex> mismatch)
    {
        for (var bus = 0; bus < state.Length; bus++)
        {
            mismatch[bus] = injections[bus].Real;
        }

        for (var line = 0; line < lines.Length; line++)
        {
            var power = FlowIn(line, state);
            mismatch[Network.Branches[line].From] -= power;
            mismatch[Network.Branches[line].To] += power;
        }
    }

    public override BusMatrix Jacobian(Complex[] state, Complex[] injections)
    {
        var jacobian = new BusMatrix(Order);
        foreach (var (branch, (susceptance, _)) in Network.Branches.Zip(lines))
        {
            jacobian.Add(branch.From, branch.From, PlaneMap.Of(susceptance));
            jacobian.Add(branch.To, branch.To, PlaneMap.Of(susceptance));
            jacobian.Add(branch.From, branch.To, PlaneMap.Of(-susceptance));
            jacobian.Add(branch.To, branch.From, PlaneMap.Of(-susceptance));
        }

        return jacobian.Factorised();
    }

    public override Complex[] InjectionFactors(Complex[] state) => Array.ConvertAll(state, _ => Complex.One);

    public override void FindLineFlows(NetworkFlow flow)
    {
        for (var line = 0; line < lines.Length; line++)
        {
            flow.AtFrom[line] = FlowIn(line, flow.State);
            flow.AtTo[line] = -flow.AtFrom[line];
        }
    }

    public override NetworkLimit[] Limits(NetworkFlow flow)
    {
        NetworkLimit LimitOf(int line, int direction)
        {
            var branch = Network.Branches[line];
            var scale = direction / branch.Rating!.Value;
            var slope = scale * lines[line].Susceptance;
            return new(
                LimitKind.Rating,
                line,
                1 - (scale * flow.AtFrom[line].Real),
                branch.From,
                slope,
                branch.To,
                -slope
            );
        }

        var rated = Enumerable.Range(0, lines.Length).Where(line => Network.Branches[line].Rating is not null);
        return [.. rated.SelectMany(_ => (int[])[1, -1], LimitOf)];
    }

    public override Complex[]? SlackSlopes(Complex[] state) => null;

    private double FlowIn(int line, ReadOnlySpan<Complex> angles)
    {
        var branch = Network.Branches[line];
        return lines[line].Susceptance * (angles[branch.From].Real - angles[branch.To].Real - lines[line].Shift);
    }
}
