using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace MicrogridMarket.Networks;

/// <summary>
/// Solves eq. (N2) for any network, in polar form. Its Jacobian is dense, which limits the network's size.
/// </summary>
internal sealed class NewtonRaphson
{
    public const int MaxBuses = 1000;

    private const int MaxSteps = 30;

    // It ends when a step moves no angle, in radians, and no voltage, in per unit, by more than this.
    private const double Tolerance = 1e-9;

    // This marks an angle or a voltage that is given, and so has no place among the unknowns.
    private const int Given = -1;

    private readonly Network network;
    private readonly Complex[] injections;

    // A bus's angle shares its place with its balance of MW, and its voltage with its balance of Mvar.
    private readonly int[] anglePlaces;
    private readonly int[] voltagePlaces;
    private readonly int unknowns;

    public NewtonRaphson(Network network)
    {
        this.network = network;
        injections = network.Injections();
        var count = 0;
        anglePlaces = [.. network.Buses.Select((_, bus) => bus == network.Slack ? Given : count++)];
        voltagePlaces = [.. network.HeldVoltages().Select(held => held is null ? count++ : Given)];
        unknowns = count;
    }

    /// <summary>The voltages, or null if the steps do not settle.</summary>
    public Complex[]? Solve(Complex[] start)
    {
        var voltages = start;
        for (var attempt = 0; attempt < MaxSteps; attempt++)
        {
            var step = StepFrom(voltages);
            double Change(int place) => place == Given ? 0 : step[place];
            voltages =
            [
                .. voltages.Select(
                    (voltage, bus) =>
                        Complex.FromPolarCoordinates(
                            voltage.Magnitude * (1 + Change(voltagePlaces[bus])),
                            voltage.Phase + Change(anglePlaces[bus])
                        )
                ),
            ];
            var size = step.L1Norm();
            if (!double.IsFinite(size))
            {
                return null;
            }

            if (step.InfinityNorm() < Tolerance)
            {
                return voltages;
            }
        }

        return null;
    }

    /// <summary>
    /// Changes of the angles, and relative changes of the voltages, that balance every bus to first order.
    /// </summary>
    private MathNet.Numerics.LinearAlgebra.Vector<double> StepFrom(Complex[] voltages)
    {
        var jacobian = CreateMatrix.Dense<double>(unknowns, unknowns);
        var mismatch = injections.ToArray();

        // One term of eq. (N2) is S = V[i] × conj(Y × V[k]). It turns with angle i and against angle k.
        // It grows in proportion to either voltage.
        void AddTerm(int i, int k, Complex admittance)
        {
            var power = voltages[i] * Complex.Conjugate(admittance * voltages[k]);
            mismatch[i] -= power;
            AddSlope(i, anglePlaces[i], Complex.ImaginaryOne * power);
            AddSlope(i, anglePlaces[k], -Complex.ImaginaryOne * power);
            AddSlope(i, voltagePlaces[i], power);
            AddSlope(i, voltagePlaces[k], power);
        }

        void AddSlope(int bus, int column, Complex slope)
        {
            if (column != Given && anglePlaces[bus] != Given)
            {
                jacobian[anglePlaces[bus], column] += slope.Real;
            }

            if (column != Given && voltagePlaces[bus] != Given)
            {
                jacobian[voltagePlaces[bus], column] += slope.Imaginary;
            }
        }

        foreach (var (i, bus) in network.Buses.Index())
        {
            AddTerm(i, i, bus.Shunt);
        }

        foreach (var branch in network.Branches)
        {
            foreach (var i in (int[])[branch.From, branch.To])
            {
                var end = branch.SeenFrom(i);
                AddTerm(i, i, end.Own);
                AddTerm(i, end.OtherBus, end.Mutual);
            }
        }

        double[] balances =
        [
            .. mismatch.Where((_, bus) => anglePlaces[bus] != Given).Select(power => power.Real),
            .. mismatch.Where((_, bus) => voltagePlaces[bus] != Given).Select(power => power.Imaginary),
        ];
        return jacobian.LU().Solve(CreateVector.Dense(balances));
    }
}
