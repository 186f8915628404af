using MicrogridMarket.Checking;
using MicrogridMarket.Markets;
using MicrogridMarket.Networks;

namespace MicrogridMarket.Tests.Checking;

/// <summary>The checker is given awards and flows that are wrong in one way each.</summary>
public class NetworkCheckTests
{
    [Theory]
    [InlineData("ac", "network.limits={17-18: 0.5}", 0, 0, "line 17-18 passes its rating")]
    [InlineData("dc", "network.limits={17-18: 0.5}", 0, 0, "line 17-18 passes its rating")]
    [InlineData("ac", "network.max_voltage=1.01", 0, 0, "the voltage at bus 1")]
    [InlineData("ac", "network.max_voltage=1.1", 0.01, 0, "power does not balance at bus 18")]
    [InlineData("ac", "network.max_voltage=1.1", 0, 0.01, "power does not balance at bus 1.")]
    public void An_auction_that_breaks_the_linear_model_is_stopped(
        string flowModel,
        string key,
        double moreAward,
        double moreImport,
        string rule
    )
    {
        var error = Assert.Throws<ViolationException>(() => Check(flowModel, key, moreAward, moreImport));
        Assert.Contains(rule, error.Message);
    }

    [Fact]
    public void A_flow_must_follow_from_the_awards()
    {
        var (check, flow) = Check("ac", "network.max_voltage=1.1", moreAward: 0, moreImport: 0);
        check.Flow(0, 0, flow);
        flow.AtTo[0] += 0.001;
        Assert.Contains("line 1-2", Assert.Throws<ViolationException>(() => check.Flow(0, 0, flow)).Message);
        flow.Losses += 0.001;
        Assert.Contains("at bus 1.", Assert.Throws<ViolationException>(() => check.Flow(0, 0, flow)).Message);
    }

    /// <summary>A microgrid at bus 18 sells 0.8 MW, in a model that is made around 0.5 MW.</summary>
    private static (NetworkCheck Check, NetworkFlow Flow) Check(
        string flowModel,
        string key,
        double moreAward,
        double moreImport
    )
    {
        var scenario = Given.Lone(
            "50",
            "{type: load, name: d, power: 0}",
            $"network={{preset: ieee33, model: {flowModel}}}",
            "microgrids.m.bus=18",
            key
        );
        var connections = new Connections(
            scenario.Network.Equations,
            [scenario.Microgrids[0].ConnectionIn(scenario).Value]
        );
        var model = new LinearNetwork(connections, loadScale: 0.3, connections.DispatchOf([0.5]));
        var cleared = new NetworkClearing(
            new NetworkTerms(model, LoadScale: 0.3, ViolationPrice: 1000),
            connections.DispatchOf([0.8]),
            [],
            0,
            0
        );
        var clearing = new Clearing(50, 0, cleared.Demand - 0.8 + moreImport, 0, 0);
        var auction = new ClearedAuction(
            clearing,
            default,
            [new AuctionResult { Award = new Award(0.8 + moreAward, 0) }]
        )
        {
            Network = cleared,
        };
        var check = new NetworkCheck(scenario, connections);
        var change = model.ChangeUnder(0.3, cleared.Dispatch);
        check.Auction(0, 0, auction, change);
        var flow = new NetworkFlow(connections.Equations.Network);
        connections.FindInjections(0.3, cleared.Dispatch, flow.Injections);
        Assert.True(model.Flow.Solve(flow, change));
        return (check, flow);
    }
}
