using MicrogridMarket.Networks;
using MicrogridMarket.Participants;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Tests.Support;

/// <summary>
/// Small networks at 11 kV whose limits often bind: radial or meshed, with taps, shunts and loads of either sign.
/// </summary>
internal static class RandomNetwork
{
    public static NetworkSettings Make(Random random, double megawatts = 1)
    {
        double Between(double low, double high) => Math.Round(low + ((high - low) * random.NextDouble()), 2);
        bool Chance(double share) => random.NextDouble() < share;
        static string Name(int bus) => FormattableString.Invariant($"{bus + 1}");

        BusSettings BusOf(int bus) =>
            new()
            {
                Name = Name(bus),
                Load = Chance(0.5) ? 0 : megawatts * Between(-0.1, 0.5),
                ReactiveLoad = Chance(0.5) ? 0 : megawatts * Between(0, 0.2),
                Capacitor = Chance(0.1) ? megawatts * 0.1 : 0,
                ShuntLoad = Chance(0.1) ? megawatts * 0.01 : 0,
            };

        LineSettings LineOf(int one, int other)
        {
            var isForward = Chance(0.7);
            return new()
            {
                From = Name(isForward ? one : other),
                To = Name(isForward ? other : one),
                Resistance = Between(0.1, 1.5) / megawatts,
                Reactance = (Chance(0.3) ? 1 : Between(0.2, 1.5)) / megawatts,
                Susceptance = Chance(0.2) ? 1e-4 * megawatts : 0,
                Rating = Chance(0.4) ? megawatts * random.Next(1, 5) / 2.0 : null,
                Ratio = Chance(0.1) ? 0.99 : 1,
                Shift = Chance(0.05) ? 0.2 : 0,
            };
        }

        var count = random.Next(2, 11);
        var lines = Enumerable
            .Range(1, count - 1)
            .Select(bus => LineOf(random.Next(Math.Max(0, bus - 3), bus), bus))
            .ToList();
        for (var loops = Chance(0.5) ? random.Next(1, 4) : 0; loops > 0; loops--)
        {
            var bus = random.Next(1, count);
            var line = LineOf(random.Next(bus), bus);
            lines.Add(Chance(0.2) ? line with { OpenAt = line.To } : line);
        }

        return new NetworkSettings
        {
            Model = Chance(0.35) ? FlowModel.Dc : FlowModel.Ac,
            Kilovolts = 11,
            Slack = Name(Chance(0.7) ? 0 : random.Next(count)),
            MinVoltage = Chance(0.7) ? 0.97 : null,
            MaxVoltage = Chance(0.7) ? 1.02 : null,
            Buses = [.. Enumerable.Range(0, count).Select(BusOf)],
            Lines = lines,
        };
    }

    /// <summary>The same scenario with its microgrids scattered over a random network.</summary>
    public static Scenario OnRandomNetwork(this Scenario scenario, int seed)
    {
        var random = new Random(seed);
        var network = Make(random, megawatts: 2);
        Participant Placed(Participant microgrid) =>
            microgrid with
            {
                Bus = network.Buses[random.Next(network.Buses.Count)].Name,
                PowerFactor = random.Next(4) == 0 ? 0.9 : null,
            };
        var error = scenario.IsRandom ? new NormalError { RelativeSd = 0.2 } : null;
        return scenario with
        {
            Network = network with
            {
                LoadScale = new UncertainSeries { Forecast = 0.5, Error = error },
            },
            Microgrids = [.. scenario.Microgrids.Select(Placed)],
        };
    }
}
