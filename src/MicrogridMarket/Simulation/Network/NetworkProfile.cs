using MicrogridMarket.Markets;
using MicrogridMarket.Networks;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Simulation;

/// <summary>What is kept of each bus and each line, for each run.</summary>
internal enum ProfileMeasure
{
    LowestVoltage,
    HighestVoltage,
    Price,
    LossPrice,
    CongestionPrice,
    VoltagePrice,
    HighestLoading,
    BindingShare,
}

/// <summary>
/// Each bus's extremes and mean prices in each run of a batch, and each line's, in real time. A line is kept at the
/// place of its index, like a bus.
/// </summary>
internal sealed class NetworkProfile(Network network, int runs, int periods)
{
    private static readonly int Measures = Enum.GetValues<ProfileMeasure>().Length;

    private readonly int size = SizeFor(network.Buses.Length, network.Branches.Length);

    // By run, then by bus or line, and then by measure. An extreme is 0 until there is one.
    private readonly double[] values = new double[runs * SizeFor(network.Buses.Length, network.Branches.Length)];

    /// <summary>The length of <see cref="Sums"/>.</summary>
    public static int SizeFor(int buses, int lines) => Measures * Math.Max(buses, lines);

    public static int IndexOf(int element, ProfileMeasure measure) => (element * Measures) + (int)measure;

    public void EnterPrices(int run, BusPrices prices, NetworkClearing cleared)
    {
        var own = values.AsSpan(run * size, size);
        var share = 1.0 / periods;
        for (var bus = 0; bus < network.Buses.Length; bus++)
        {
            var ofBus = own.Slice(IndexOf(bus, 0), Measures);
            ofBus[(int)ProfileMeasure.Price] += share * prices.Whole(bus);
            ofBus[(int)ProfileMeasure.LossPrice] += share * prices.Loss[bus];
            ofBus[(int)ProfileMeasure.CongestionPrice] += share * prices.Congestion[bus];
            ofBus[(int)ProfileMeasure.VoltagePrice] += share * prices.Voltage[bus];
        }

        if (cleared.Limits.Length > 0)
        {
            var limits = cleared.Limits.Select(each => cleared.Terms.Model.Flow.Limits[each.Limit]);
            foreach (
                var line in limits
                    .Where(limit => limit.Kind == LimitKind.Rating)
                    .Select(limit => limit.Element)
                    .Distinct()
            )
            {
                own[IndexOf(line, ProfileMeasure.BindingShare)] += share;
            }
        }
    }

    public void EnterVoltage(int run, int bus, double voltage)
    {
        ref var lowest = ref At(run, bus, ProfileMeasure.LowestVoltage);
        ref var highest = ref At(run, bus, ProfileMeasure.HighestVoltage);
        lowest = lowest == 0 ? voltage : double.MinNative(lowest, voltage);
        highest = double.MaxNative(highest, voltage);
    }

    public void EnterLoading(int run, int line, double loading)
    {
        ref var highest = ref At(run, line, ProfileMeasure.HighestLoading);
        highest = double.MaxNative(highest, loading);
    }

    /// <summary>A measure at each of some buses or lines in one run, leaving out those that have none.</summary>
    public IEnumerable<double?> Extremes(int run, int count, ProfileMeasure measure) =>
        Enumerable
            .Range(0, count)
            .Select(element => At(run, element, measure) is > 0 and var value ? value : (double?)null);

    /// <summary>By <see cref="IndexOf"/>, over the runs from one on.</summary>
    public ExactMoments[] Sums(int firstRun)
    {
        var sums = new ExactMoments[size];
        for (var run = Math.Max(0, firstRun); run < runs; run++)
        {
            for (var k = 0; k < size; k++)
            {
                var value = values[(run * size) + k];
                var isNoVoltage = value == 0 && k % Measures <= (int)ProfileMeasure.HighestVoltage;
                sums[k].Add(isNoVoltage ? null : value);
            }
        }

        return sums;
    }

    private ref double At(int run, int element, ProfileMeasure measure) =>
        ref values[(run * size) + IndexOf(element, measure)];
}
