using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MicrogridMarket.Networks;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Tests.Networks;

/// <summary>
/// A network's linear model by other means than the market's: differences of full power flows under AC, and the inverse
/// of the dense susceptance matrix under DC.
/// </summary>
internal sealed class NetworkOracle
{
    private const double Step = 1e-3;

    private readonly Network network;
    private readonly Complex[] point;

    public NetworkOracle(Network network, bool isAc, Complex[] point)
    {
        this.network = network;
        this.point = point;
        var around = isAc ? FlowAt(point) : null;
        double[] Values(Complex[] injections) => isAc ? AcValues(FlowAt(injections), around) : DcValues(injections);
        double[] Slopes(int bus, Complex direction)
        {
            double[] At(double step) =>
                Values([.. point.Select((power, k) => k == bus ? power + (step * direction) : power)]);
            return [.. At(Step).Zip(At(-Step), (above, below) => (above - below) / (2 * Step))];
        }

        var byBus = point
            .Select((_, bus) => (Active: Slopes(bus, 1), Reactive: Slopes(bus, Complex.ImaginaryOne)))
            .ToList();
        Functions =
        [
            .. Values(point)
                .Select(
                    (value, k) => (value, byBus.Select(bus => new Complex(bus.Active[k], bus.Reactive[k])).ToArray())
                ),
        ];
    }

    /// <summary>
    /// The import, and then each limit as a function that must be 0 or less, with their slopes by bus.
    /// </summary>
    public List<(double Value, Complex[] Slopes)> Functions { get; }

    public Expression Linear(int function, Expression[] active, Expression[] reactive) =>
        Functions[function].Value
        + Expression.Sum(
            Functions[function]
                .Slopes.Select(
                    (slope, bus) =>
                        (slope.Real * (active[bus] - point[bus].Real))
                        + (slope.Imaginary * (reactive[bus] - point[bus].Imaginary))
                )
        );

    private PowerFlow FlowAt(Complex[] injections) =>
        PowerFlow.Of(
            network with
            {
                Buses = [.. network.Buses.Zip(injections, (bus, power) => bus with { Load = -power })],
            }
        );

    private double[] AcValues(PowerFlow flow, PowerFlow around)
    {
        var values = new List<double> { flow.GridImport };
        foreach (var (k, bus) in network.Buses.Index().Where(each => each.Index != network.Slack))
        {
            var voltage = flow.Voltages[k].Magnitude;
            values.AddRange(new[] { bus.MinVoltage - voltage, voltage - bus.MaxVoltage }.OfType<double>());
        }

        foreach (var (now, before) in flow.Flows.Zip(around.Flows).Where(pair => pair.First.Branch.Rating is not null))
        {
            var rating = now.Branch.Rating.Value;
            foreach (var (power, atPoint) in new[] { (now.AtFrom, before.AtFrom), (now.AtTo, before.AtTo) })
            {
                var angle = Math.Asin(atPoint.Imaginary / Math.Max(rating, atPoint.Magnitude));
                values.AddRange([
                    .. new[] { 1, -1 }.Select(sign =>
                        (sign * Math.Cos(angle) * power.Real) + (Math.Sin(angle) * power.Imaginary) - rating
                    ),
                ]);
            }
        }

        return [.. values];
    }

    private double[] DcValues(Complex[] injections)
    {
        double Susceptance(Branch line) =>
            line.OpenAt is null ? network.BaseMva / line.Impedance.Imaginary / line.Ratio.Magnitude : 0;
        var matrix = Matrix<double>.Build.Dense(injections.Length, injections.Length);
        var powers = CreateVector.Dense([.. injections.Select(power => power.Real)]);
        foreach (var line in network.Branches)
        {
            foreach (var (bus, sign) in new[] { (line.From, 1), (line.To, -1) })
            {
                matrix[bus, line.From] += sign * Susceptance(line);
                matrix[bus, line.To] -= sign * Susceptance(line);
                powers[bus] += sign * Susceptance(line) * line.Ratio.Phase;
            }
        }

        matrix.ClearRow(network.Slack);
        matrix[network.Slack, network.Slack] = 1;
        var angles = matrix.Solve(powers);
        var limits = network
            .Branches.Where(line => line.Rating is not null)
            .SelectMany(
                _ => new[] { 1, -1 },
                (line, sign) =>
                    (sign * Susceptance(line) * (angles[line.From] - angles[line.To] - line.Ratio.Phase))
                    - line.Rating.Value
            );
        return [-injections.Sum(power => power.Real), .. limits];
    }
}
