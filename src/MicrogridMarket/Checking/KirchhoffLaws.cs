using System.Numerics;
using MicrogridMarket.Networks;

namespace MicrogridMarket.Checking;

/// <summary>
/// The checker's own model of a network. It follows the current through each branch's transformer and π section, and
/// uses none of the admittances that the power flow does.
/// </summary>
internal sealed class KirchhoffLaws
{
    // Powers are exact to this many MW, plus this share of the largest that a voltage of 1 per unit drives through a
    // branch.
    private const double AbsoluteTolerance = 1e-5;
    private const double RelativeTolerance = 1e-11;

    private readonly Network network;
    private readonly (Complex Series, Complex OverRatio)[] branches;

    public KirchhoffLaws(Network network, bool isAc)
    {
        this.network = network;
        IsAc = isAc;
        branches = Array.ConvertAll(network.Branches, branch => (1 / branch.Impedance, 1 / branch.Ratio));
        var stiffest = network.BaseMva * branches.Select(branch => branch.Series.Magnitude).DefaultIfEmpty().Max();
        Tolerance = AbsoluteTolerance + (RelativeTolerance * stiffest);
    }

    public bool IsAc { get; }

    /// <summary>In MW.</summary>
    public double Tolerance { get; }

    /// <summary>The number of powers: one for each bus, and then two for each line.</summary>
    public int Count => AtFrom(branches.Length);

    /// <summary>
    /// The place of the power that enters a line at its first end. That at its second end comes next.
    /// </summary>
    public int AtFrom(int line) => network.Buses.Length + (2 * line);

    /// <summary>Fills in the MW + j Mvar that leave each bus, and that enter each line, in a state.</summary>
    public void FindPowers(Complex[] state, Complex[] powers)
    {
        var baseMva = network.BaseMva;
        for (var bus = 0; bus < state.Length; bus++)
        {
            var squared = (state[bus].Real * state[bus].Real) + (state[bus].Imaginary * state[bus].Imaginary);
            powers[bus] = IsAc ? baseMva * squared * Complex.Conjugate(network.Buses[bus].Shunt) : 0;
        }

        for (var line = 0; line < branches.Length; line++)
        {
            var branch = network.Branches[line];
            var (atFrom, atTo) = IsAc ? AcPowers(branch, line, state) : DcPowers(branch, state);
            powers[branch.From] += powers[AtFrom(line)] = baseMva * atFrom;
            powers[branch.To] += powers[AtFrom(line) + 1] = baseMva * atTo;
        }
    }

    private static (Complex AtFrom, Complex AtTo) DcPowers(Branch branch, Complex[] angles)
    {
        var across = angles[branch.From].Real - angles[branch.To].Real - branch.Ratio.Phase;
        var power = branch.OpenAt is null ? across / branch.Impedance.Imaginary / branch.Ratio.Magnitude : 0;
        return (power, -power);
    }

    private (Complex AtFrom, Complex AtTo) AcPowers(Branch branch, int line, Complex[] voltages)
    {
        var (series, overRatio) = branches[line];
        var toEarth = 0.5 * branch.Shunt;
        var first = voltages[branch.From] * overRatio;
        var second = voltages[branch.To];
        if (branch.OpenAt is { } open)
        {
            // An open end takes the voltage that the series and the shunt divide between them.
            var divider = series / (series + toEarth);
            (first, second) = open == branch.From ? (divider * second, second) : (first, divider * first);
        }

        var current = series * (first - second);
        return (
            first * Complex.Conjugate(current + (toEarth * first)),
            second * Complex.Conjugate((toEarth * second) - current)
        );
    }
}
