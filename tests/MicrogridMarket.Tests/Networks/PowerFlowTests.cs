using System.Numerics;
using MicrogridMarket.Networks;

namespace MicrogridMarket.Tests.Networks;

public class PowerFlowTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 20)];

    [Fact]
    public void The_33_bus_feeder_has_the_losses_and_the_lowest_voltage_that_are_published()
    {
        var flow = PowerFlow.Of(NetworkPresets.Find("ieee33"));

        Assert.Equal(0.20268, flow.Losses, 1e-5);
        Assert.Equal(3.715 + 0.20268, flow.GridImport, 1e-5);
        Assert.Equal(0.9131, flow.Voltages[17].Magnitude, 5e-5);
    }

    [Theory]
    [InlineData(1.6, 0.8)]
    [InlineData(2.4999, 0.503162)]
    [InlineData(2.6, null)]
    public void A_resistive_line_carries_what_the_quadratic_allows(double load, double? voltage)
    {
        // With r = 0.1, the load is V × (1 − V) / 0.1, which is at most 2.5.
        var network = new Network(1, [new Bus("a", 0), new Bus("b", 0) { Load = load }], [new Branch(0, 1, 0.1)], 0, 1);

        var found = PowerFlow.Of(network)?.Voltages[1].Magnitude;

        Assert.Equal(voltage, found is null ? null : Math.Round(found.Value, 6));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Sweeps_and_Newtons_method_agree_on_a_radial_network(int seed)
    {
        var network = RandomNetwork(new Random(seed), loops: 0);
        var tree = new SpanningTree(network);

        var swept = RadialSweep.Solve(network, tree);
        var stepped = new NewtonRaphson(network).Solve(tree.FlatStart());

        Assert.All(swept.Zip(stepped), each => Assert.Equal(0, (each.First - each.Second).Magnitude, 1e-9));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Power_balances_at_every_bus_of_a_meshed_network_whatever_the_order_of_its_branches(int seed)
    {
        var network = RandomNetwork(new Random(seed), loops: 3) with
        {
            Generators = [new(Bus: 2, Power: 0.3, Voltage: 1.01)],
        };

        var flow = PowerFlow.Of(network);
        var reversed = PowerFlow.Of(network with { Branches = [.. Enumerable.Reverse(network.Branches)] });

        var taken = network
            .Buses.Zip(flow.Voltages, (bus, voltage) =>
                bus.Load + (network.BaseMva * Complex.Conjugate(bus.Shunt) * Math.Pow(voltage.Magnitude, 2))
            )
            .ToArray();
        foreach (var line in flow.Flows)
        {
            taken[line.Branch.From] += line.AtFrom;
            taken[line.Branch.To] += line.AtTo;
        }

        Assert.Equal(flow.GridImport, taken[0].Real, 1e-8);
        Assert.Equal(0.3, taken[2].Real, 1e-8);
        Assert.Equal(1.01, flow.Voltages[2].Magnitude, 1e-12);
        Assert.All(taken.Where((_, bus) => bus is not (0 or 2)), power => Assert.Equal(0, power.Magnitude, 1e-8));
        Assert.Equal(flow.Losses, reversed.Losses, 1e-9);
    }

    /// <summary>
    /// It has taps, phase shifts, shunts, branches that point either way, and one that is open at an end.
    /// </summary>
    private static Network RandomNetwork(Random random, int loops)
    {
        double Within(double low, double high) => low + ((high - low) * random.NextDouble());
        var count = random.Next(4, 30);
        Bus NewBus(int k) =>
            new($"{k}", 11)
            {
                Load = new(Within(-0.1, 0.3), Within(-0.1, 0.1)),
                Shunt = new(Within(0, 0.002), Within(-0.01, 0.01)),
            };
        Branch Join(int bus)
        {
            var other = random.Next(bus);
            var (from, to) = random.Next(2) == 0 ? (bus, other) : (other, bus);
            return new Branch(from, to, new(Within(0.001, 0.03), Within(0.001, 0.05)))
            {
                Shunt = new(Within(0, 0.001), Within(0, 0.01)),
                Ratio = random.Next(4) == 0 ? Complex.FromPolarCoordinates(Within(0.97, 1.03), Within(-0.02, 0.02)) : 1,
            };
        }

        var joined = Enumerable
            .Range(1, count - 1)
            .Concat(Enumerable.Range(0, loops).Select(_ => random.Next(1, count)));
        return new Network(
            10,
            [.. Enumerable.Range(0, count).Select(NewBus)],
            [.. joined.Select(Join), Join(count - 1) with { OpenAt = count - 1 }],
            Slack: 0,
            SlackVoltage: 1.02
        );
    }
}
