using MicrogridMarket.Checking;
using MicrogridMarket.Markets;
using MicrogridMarket.Networks;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Simulation;

/// <summary>What a network adds to one period's accounts. Money and energy are for the whole period.</summary>
/// <param name="Rent">Added to what the operator keeps.</param>
/// <param name="MissedLossCost">Paid at the slack bus for the losses that the linear model missed.</param>
/// <param name="Demand">The MW of the network's own loads that are served.</param>
/// <param name="Losses">In MW.</param>
/// <param name="Import">The MW that really enter at the slack bus.</param>
/// <param name="Unserved">The MWh of those loads that are shed.</param>
internal readonly record struct NetworkPeriod(
    double Rent,
    double MissedLossCost,
    double Demand,
    double Losses,
    double Import,
    double Unserved
);

/// <summary>Runs the power flow of each dispatch in a batch, and keeps the network's accounts and records.</summary>
internal sealed class NetworkLedger
{
    // A flow violates a limit if it passes it by this many per unit, or by this share of a rating.
    private const double VoltageTolerance = 1e-3;
    private const double LoadingTolerance = 1e-2;

    private readonly Batch batch;
    private readonly Connections connections;
    private readonly Network network;
    private readonly NetworkFlow flow;
    private readonly NetworkCheck check;
    private readonly NetworkProfile profile;
    private readonly BusPrices forwardPrices;
    private readonly BusPrices spotPrices;
    private readonly NetworkTotals[] totals;

    public NetworkLedger(MarketSetup setup, Connections connections, Batch batch)
    {
        this.batch = batch;
        this.connections = connections;
        network = connections.Equations.Network;
        flow = new NetworkFlow(network);
        check = new NetworkCheck(setup, connections);
        profile = new NetworkProfile(network, batch.Runs, setup.Timeline.Count);
        forwardPrices = new BusPrices(network.Buses.Length);
        spotPrices = new BusPrices(network.Buses.Length);
        totals = new NetworkTotals[batch.Runs];
        Records = [.. Enumerable.Range(0, batch.DetailedRuns).Select(_ => new NetworkRecord[2 * setup.Timeline.Count])];
    }

    /// <summary>For each detailed run, each period's day-ahead and then real-time auction.</summary>
    public NetworkRecord[][] Records { get; }

    public ExactMoments[] Sums => profile.Sums(batch.FirstCountedRun - batch.FirstRun);

    /// <param name="run">Within the batch.</param>
    /// <param name="period">Both auctions.</param>
    /// <param name="isDayAheadShared">
    /// Whether its day-ahead auction is that of an earlier run, and so has been checked.
    /// </param>
    public NetworkPeriod Enter(int run, in SettlementPeriod period, bool isDayAheadShared)
    {
        var forward = period.DayAhead.Network!;
        var spot = period.RealTime.Network!;
        var isDetailed = run < Records.Length;
        forwardPrices.Fill(period.DayAhead.Clearing.EnergyPrice, forward);
        spotPrices.Fill(period.RealTime.Clearing.EnergyPrice, spot);
        if (isDetailed)
        {
            Records[run][2 * period.Period] = RecordOf(
                forward,
                forwardPrices,
                Solve(run, period.Period, period.DayAhead)
            );
        }
        else if (!isDayAheadShared)
        {
            check.Auction(
                batch.FirstRun + run,
                period.Period,
                period.DayAhead,
                forward.Terms.Model.ChangeUnder(forward.Terms.LoadScale, forward.Dispatch)
            );
        }

        var isSolved = Solve(run, period.Period, period.RealTime);
        if (isDetailed)
        {
            Records[run][(2 * period.Period) + 1] = RecordOf(spot, spotPrices, isSolved);
        }

        ref var total = ref totals[run];
        var isViolated = !isSolved || EnterFlow(run) || Array.Exists(spot.Limits, limit => limit.Excess > 0);
        total.ViolationHours += isViolated ? period.Hours : 0;
        total.UnsolvedHours += isSolved ? 0 : period.Hours;
        profile.EnterPrices(run, spotPrices, spot);
        return Settle(ref total, period, isSolved);
    }

    public NetworkTotals TotalsOf(int run)
    {
        var rated = network.Branches.Zip(profile.Extremes(run, network.Branches.Length, ProfileMeasure.HighestLoading));
        return totals[run] with
        {
            MinVoltage = profile.Extremes(run, network.Buses.Length, ProfileMeasure.LowestVoltage).Min(),
            MaxVoltage = profile.Extremes(run, network.Buses.Length, ProfileMeasure.HighestVoltage).Max(),
            MaxLoading = rated.Where(line => line.First.Rating is not null).Max(line => (double?)(line.Second ?? 0)),
        };
    }

    /// <summary>Eq. (N10).</summary>
    private NetworkPeriod Settle(ref NetworkTotals total, in SettlementPeriod period, bool isSolved)
    {
        var forward = period.DayAhead.Network!;
        var spot = period.RealTime.Network!;
        var payment = 0.0;
        var served = 0.0;
        var shed = 0.0;
        for (var place = connections.FirstLoad; place < connections.Places.Length; place++)
        {
            var bus = connections.Places[place].Bus;
            var load = connections.LoadAt(place);
            var bought = (forward.Terms.LoadScale * load) - forward.Dispatch[place];
            var taken = (spot.Terms.LoadScale * load) - spot.Dispatch[place];
            payment += TwoSettlement.Amount(bought, forwardPrices.Whole(bus), taken, spotPrices.Whole(bus));
            served += taken;
            shed += double.MaxNative(0, spot.Dispatch[place]);
        }

        // The plain settlement has the operator sell all the import to the microgrids, but this part went elsewhere.
        var demand = spot.Demand;
        var unsold = TwoSettlement.Amount(forward.Demand, forwardPrices.Energy, demand, spotPrices.Energy);
        var awarded = period.RealTime.Clearing.GridImport;
        var import = isSolved && Math.Abs(flow.Import - awarded) > Block.Tolerance ? flow.Import : awarded;
        var missed = period.RealTime.Grid.CostOfChange(awarded, import, spotPrices.Energy);
        var losses = isSolved ? flow.Losses : demand - served;
        var hours = period.Hours;
        total.Losses += hours * losses;
        total.Load += hours * served;
        total.LoadPayment += hours * payment;
        total.UnservedEnergy += hours * shed;
        return new NetworkPeriod(
            hours * (payment - unsold - missed),
            hours * missed,
            served,
            losses,
            import,
            hours * shed
        );
    }

    /// <summary>Leaves the checked power flow of an auction's awards in <see cref="flow"/>, if it has one.</summary>
    private bool Solve(int run, int period, in ClearedAuction auction)
    {
        var (model, loadScale, _) = auction.Network!.Terms;
        var change = model.ChangeUnder(loadScale, auction.Network.Dispatch);
        check.Auction(batch.FirstRun + run, period, auction, change);
        connections.FindInjections(loadScale, auction.Network.Dispatch, flow.Injections);
        var isSolved = model.Flow.Solve(flow, change);
        if (isSolved)
        {
            check.Flow(batch.FirstRun + run, period, flow);
        }

        return isSolved;
    }

    /// <summary>Says whether the flow violates a limit.</summary>
    private bool EnterFlow(int run)
    {
        var isViolated = false;
        for (var bus = 0; bus < network.Buses.Length && connections.Equations.IsAc; bus++)
        {
            var voltage = flow.Voltage(bus);
            var limits = network.Buses[bus];
            profile.EnterVoltage(run, bus, voltage);
            isViolated |=
                bus != network.Slack
                && (voltage < limits.MinVoltage - VoltageTolerance || voltage > limits.MaxVoltage + VoltageTolerance);
        }

        for (var line = 0; line < network.Branches.Length; line++)
        {
            if (flow.Loading(line) is { } loading)
            {
                profile.EnterLoading(run, line, loading);
                isViolated |= loading > 1 + LoadingTolerance;
            }
        }

        return isViolated;
    }

    private NetworkRecord RecordOf(NetworkClearing cleared, BusPrices prices, bool isSolved)
    {
        var model = cleared.Terms.Model;
        var shadowPrices = new double[network.Branches.Length];
        foreach (var (index, price, _) in cleared.Limits)
        {
            if (model.Flow.Limits[index] is { Kind: LimitKind.Rating, Element: var line })
            {
                shadowPrices[line] +=
                    price * model.RowOf(index).MegawattsPerUnit / network.Branches[line].Rating!.Value;
            }
        }

        var isAc = connections.Equations.IsAc;
        double IfSolved(double? value) => isSolved ? value ?? double.NaN : double.NaN;
        BusRecord OfBus(int bus) =>
            new(
                prices.Whole(bus),
                prices.Loss[bus],
                prices.Congestion[bus],
                prices.Voltage[bus],
                prices.Reactive[bus],
                IfSolved(isAc ? flow.Voltage(bus) : null)
            );
        LineRecord OfLine(int line) =>
            new(
                IfSolved(flow.AtFrom[line].Real),
                IfSolved(isAc ? flow.AtFrom[line].Imaginary : null),
                IfSolved(flow.Loading(line)),
                IfSolved((flow.AtFrom[line] + flow.AtTo[line]).Real),
                shadowPrices[line]
            );
        return new NetworkRecord(
            [.. network.Buses.Select((_, bus) => OfBus(bus))],
            [.. network.Branches.Select((_, line) => OfLine(line))]
        );
    }
}
