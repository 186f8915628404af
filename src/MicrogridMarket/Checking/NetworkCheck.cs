using System.Numerics;
using MicrogridMarket.Markets;
using MicrogridMarket.Networks;
using static MicrogridMarket.Assets.Rounding;

namespace MicrogridMarket.Checking;

/// <summary>
/// Checks awards and power flows against a network's own data, by <see cref="KirchhoffLaws"/>. A line's power is
/// quadratic in the voltages, so a central difference gives its linear model exactly.
/// </summary>
internal sealed class NetworkCheck
{
    // A limit may be passed by this much in the linear model, in per unit or as a share of the rating.
    private const double LimitTolerance = 1e-5;

    private readonly MarketSetup setup;
    private readonly Connections connections;
    private readonly Network network;
    private readonly KirchhoffLaws laws;

    // By bus, the MW + j Mvar that the awards and the loads come to.
    private readonly Complex[] injections;
    private readonly Complex[] moved;

    // The powers at the point of the linearisation, and on either side of it.
    private readonly Complex[] atPoint;
    private readonly Complex[] above;
    private readonly Complex[] below;
    private NetworkFlow? point;

    public NetworkCheck(MarketSetup setup, Connections connections)
    {
        this.setup = setup;
        this.connections = connections;
        network = connections.Equations.Network;
        laws = new KirchhoffLaws(network, connections.Equations.IsAc);
        injections = new Complex[network.Buses.Length];
        moved = new Complex[injections.Length];
        atPoint = new Complex[laws.Count];
        above = new Complex[laws.Count];
        below = new Complex[laws.Count];
    }

    /// <summary>
    /// The awards must balance at every bus in the linear model, and keep each limit that does not give way.
    /// </summary>
    /// <param name="run">The study's.</param>
    /// <param name="period">The study's.</param>
    /// <param name="auction">It has cleared.</param>
    /// <param name="change">How far its linear model moves each bus's state.</param>
    /// <exception cref="ViolationException">A rule is broken.</exception>
    public void Auction(int run, int period, in ClearedAuction auction, ReadOnlySpan<Complex> change)
    {
        var cleared = auction.Network!;
        FindLinearPowers(cleared.Terms.Model.Flow.Point, change);
        var rule = FindInjections(auction)
            ?? CheckBalances(above, auction.Clearing.GridImport + cleared.Imbalance)
            ?? CheckVoltages(cleared, change)
            ?? CheckRatings(cleared);
        Require(rule, run, period, "the auction's model of the network");
    }

    /// <summary>The full power flow must be that of the awards that were checked last.</summary>
    /// <exception cref="ViolationException">It is not.</exception>
    public void Flow(int run, int period, NetworkFlow flow)
    {
        laws.FindPowers(flow.State, above);
        var rule = CheckBalances(above, flow.Import);
        for (var line = 0; line < network.Branches.Length && rule is null; line++)
        {
            var isRight =
                IsNear(above[laws.AtFrom(line)], flow.AtFrom[line])
                && IsNear(above[laws.AtFrom(line) + 1], flow.AtTo[line]);
            rule = isRight
                ? null
                : $"the flow on line {network.NameOf(network.Branches[line])} does not follow from its voltages";
        }

        Require(rule, run, period, "the power flow");
    }

    private static bool GivesWay(NetworkClearing cleared, LimitKind kind, int element) =>
        Array.Exists(cleared.Limits, each =>
            cleared.Terms.Model.Flow.Limits[each.Limit] is var limit
            && (limit.Kind, limit.Element) == (kind, element)
            && !Exceeds(cleared.Terms.ViolationPrice, each.Price, LimitTolerance * (1 + each.Price))
        );

    private void Require(string? brokenRule, int run, int period, string subject)
    {
        if (brokenRule is not null)
        {
            throw ViolationException.At(run, setup.Timeline, period, subject, brokenRule);
        }
    }

    private bool IsNear(Complex a, Complex b) =>
        Math.Abs(a.Real - b.Real) + Math.Abs(a.Imaginary - b.Imaginary) <= laws.Tolerance;

    /// <summary>Leaves the linear model's powers in <see cref="above"/>.</summary>
    private void FindLinearPowers(NetworkFlow around, ReadOnlySpan<Complex> change)
    {
        if (point != around)
        {
            point = around;
            laws.FindPowers(around.State, atPoint);
        }

        for (var sign = -1; sign <= 1; sign += 2)
        {
            for (var bus = 0; bus < moved.Length; bus++)
            {
                moved[bus] = around.State[bus] + (sign * change[bus]);
            }

            laws.FindPowers(moved, sign > 0 ? above : below);
        }

        for (var k = 0; k < above.Length; k++)
        {
            above[k] = atPoint[k] + (0.5 * (above[k] - below[k]));
        }
    }

    private string? FindInjections(in ClearedAuction auction)
    {
        var cleared = auction.Network!;
        for (var bus = 0; bus < injections.Length; bus++)
        {
            injections[bus] = -cleared.Terms.LoadScale * network.Buses[bus].Load;
        }

        for (var place = connections.FirstLoad; place < cleared.Dispatch.Length; place++)
        {
            var bus = connections.Places[place].Bus;
            var curtailed = cleared.Dispatch[place];
            if (curtailed != 0)
            {
                var share = curtailed / -injections[bus].Real;
                injections[bus] *= 1 - share;
                if (share < 0 || Exceeds(share, 1))
                {
                    return $"what is curtailed at bus {network.Buses[bus].Name} is not between 0 and its load";
                }
            }
        }

        for (var i = 0; i < auction.Results.Length; i++)
        {
            var (bus, reactiveRatio) = connections.Places[connections.PlaceOf[i]];
            injections[bus] += auction.Results[i].Award.Energy * new Complex(1, reactiveRatio);
        }

        return null;
    }

    /// <summary>The slack bus gives whatever Mvar are needed, and a DC flow has none.</summary>
    private string? CheckBalances(Complex[] powers, double import)
    {
        for (var bus = 0; bus < injections.Length; bus++)
        {
            var isSlack = bus == network.Slack;
            var given = new Complex(
                injections[bus].Real + (isSlack ? import : 0),
                isSlack || !laws.IsAc ? powers[bus].Imaginary : injections[bus].Imaginary
            );
            if (!IsNear(powers[bus], given))
            {
                return $"power does not balance at bus {network.Buses[bus].Name}";
            }
        }

        return null;
    }

    private string? CheckVoltages(NetworkClearing cleared, ReadOnlySpan<Complex> change)
    {
        for (var bus = 0; bus < change.Length && laws.IsAc; bus++)
        {
            var before = point!.State[bus];
            var after = before + change[bus];
            var size = Math.Sqrt((before.Real * before.Real) + (before.Imaginary * before.Imaginary));
            var voltage = ((after.Real * before.Real) + (after.Imaginary * before.Imaginary)) / size;
            var limits = network.Buses[bus];
            var isBroken =
                (voltage < limits.MinVoltage - LimitTolerance && !GivesWay(cleared, LimitKind.MinVoltage, bus))
                || (voltage > limits.MaxVoltage + LimitTolerance && !GivesWay(cleared, LimitKind.MaxVoltage, bus));
            if (isBroken && bus != network.Slack && !IsBeyondHelp(cleared, bus, isLine: false))
            {
                return $"the voltage at bus {limits.Name} passes its limit below violation_price";
            }
        }

        return null;
    }

    private string? CheckRatings(NetworkClearing cleared)
    {
        for (var line = 0; line < network.Branches.Length; line++)
        {
            for (
                var end = laws.AtFrom(line);
                end <= laws.AtFrom(line) + 1 && network.Branches[line].Rating is { } rating;
                end++
            )
            {
                var sine =
                    atPoint[end].Imaginary / Math.Max(rating, Math.Sqrt(PlaneMap.Dot(atPoint[end], atPoint[end])));
                var carried =
                    (Math.Sqrt(Math.Max(0, 1 - (sine * sine))) * Math.Abs(above[end].Real))
                    + (sine * above[end].Imaginary);
                var isBroken =
                    carried > rating * (1 + LimitTolerance) + laws.Tolerance
                    && !GivesWay(cleared, LimitKind.Rating, line);
                if (isBroken && !IsBeyondHelp(cleared, line, isLine: true))
                {
                    return $"line {network.NameOf(network.Branches[line])} passes its rating below violation_price";
                }
            }
        }

        return null;
    }

    /// <summary>Whether no injection anywhere has any effect on one of a bus's or a line's limits.</summary>
    private static bool IsBeyondHelp(NetworkClearing cleared, int element, bool isLine) =>
        cleared
            .Terms.Model.Flow.Limits.Index()
            .Any(each =>
                each.Item.Element == element
                && (each.Item.Kind == LimitKind.Rating) == isLine
                && cleared.Terms.Model.RowOf(each.Index).MegawattsPerUnit == 0
            );
}
