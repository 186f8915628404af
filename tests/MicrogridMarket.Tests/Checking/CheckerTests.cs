using MicrogridMarket.Assets;
using MicrogridMarket.Checking;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Simulation;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Tests.Checking;

/// <summary>Breaks each rule once, on purpose.</summary>
public class CheckerTests
{
    private const string Unit = "type: generator, min_power: 2, max_power: 6, max_reserve: 1";
    private const string Store =
        "type: battery, capacity: 4, min_energy: 1, initial_energy: "
        + "2, max_charge: 3, max_discharge: 2, max_reserve: 0.8";
    private const string Wind = "type: wind, capacity: 2, availability: 0.5";
    private const string Response =
        "type: demand_response, power: [4, 2, 4], cuts: [{quantity: 1, price: "
        + "0}], increases: [{quantity: 1, price: 5}], peak_threshold: 0.9, max_reserve: 0.5";
    private const string Shift = "type: shiftable_load, power: 1, max_down: 0.2, max_up: 0.3";
    private const string Hydro =
        "type: pumped_hydro, max_power: 3, min_power: 1, max_pump: 2, max_volume: "
        + "12, initial_volume: 8, flow: 2, pump_flow: 2, max_reserve: 2";
    private const string Chp = "type: chp, max_power: 2, electric_efficiency: 0.4, heat_efficiency: 0.5";
    private const string Boiler = "type: boiler, max_heat: 2, efficiency: 0.8";
    private const string Pump = "type: heat_pump, max_heat: 2, cop: 3";
    private const string Load = "type: load, power: 1";

    private static readonly Dictionary<string, (string Keys, double Input, AssetOutput[] Periods)> AssetFaults = new()
    {
        ["off though it must run"] = (Unit + ", must_run: true", 0, [Off()]),
        ["gives power or reserve while off"] = (Unit, 0, [Off() with { Power = 1 }]),
        ["below min_power"] = (Unit, 0, [On(1.9)]),
        ["exceed max_power"] = (Unit, 0, [On(5.5) with { Reserve = 0.6 }]),
        ["between 0 and max_reserve (power 3"] = (Unit, 0, [On(3) with { Reserve = 1.1 }]),
        ["faster than ramp_up"] = (Unit + ", ramp_up: 1", 0, [On(4), On(5.1)]),
        ["faster than ramp_down"] = (Unit + ", ramp_down: 1, initial_power: 6", 0, [On(4.9)]),
        ["before min_down_hours"] = (Unit + ", min_down_hours: 1.5", 0, [On(2), Off(), On(2)]),
        ["before min_up_hours"] = (Unit + ", min_up_hours: 3, initial_hours: 1", 0, [On(2), Off()]),
        ["above start_up_ramp"] = (Unit + ", start_up_ramp: 3", 0, [On(3.1)]),
        ["above shut_down_ramp"] = (Unit + ", shut_down_ramp: 3", 0, [On(3.1), Off()]),
        ["cost is wrong (power 2"] = (Unit + ", start_up_cost: 5", 0, [On(2)]),
        ["emission is wrong"] = (Unit + ", emission: 500", 0, [On(2)]),
        ["above max_charge"] = (Store, 0, [new() { Power = -3.1, StateOfCharge = 5.1 }]),
        ["exceed max_discharge"] = (
            Store,
            0,
            [
                new() { Power = -2, StateOfCharge = 4 },
                new()
                {
                    Power = 1.5,
                    Reserve = 0.6,
                    StateOfCharge = 2.5,
                },
            ]
        ),
        ["does not follow its power"] = (
            Store + ", charge_efficiency: 0.9",
            0,
            [new() { Power = -1, StateOfCharge = 3 }]
        ),
        ["exceeds capacity"] = (Store, 0, [new() { Power = -2.1, StateOfCharge = 4.1 }]),
        ["below min_energy"] = (Store, 0, [new() { Power = 1.1, StateOfCharge = 0.9 }]),
        ["between 0 and max_reserve (power 0"] = (Store, 0, [new() { Reserve = 0.9, StateOfCharge = 2 }]),
        ["lacks the energy for its reserve"] = (
            Store,
            0,
            [
                new()
                {
                    Power = 0.5,
                    Reserve = 0.6,
                    StateOfCharge = 1.5,
                },
            ]
        ),
        ["cost is wrong (power -1"] = (Store + ", cost: 3", 0, [new() { Power = -1, StateOfCharge = 3 }]),
        ["available power is not"] = (Wind, 2.1, [new() { Available = 2.1 }]),
        ["between 0 and what is available"] = (Wind, 1, [new() { Power = 1.1, Available = 1 }]),
        ["cannot hold reserve (power 0"] = (Wind, 1, [new() { Reserve = 0.1, Available = 1 }]),
        ["cost is wrong (power 0"] = (Wind + ", curtailment_cost: 9", 1, [new() { Available = 1 }]),
        ["power is not its demand"] = (Load, 1, [new() { Power = -0.9, Demand = 0.9 }]),
        ["cannot hold reserve (power -1"] = (
            Load,
            1,
            [
                new()
                {
                    Power = -1,
                    Demand = 1,
                    Reserve = 0.1,
                },
            ]
        ),
        ["does not follow its power (power 0 MW"] = (Store + ", self_discharge: 0.1", 0, [new() { StateOfCharge = 2 }]),
        ["has no outage rate"] = (Unit, 0, [Off() with { IsOut = true }]),
        ["runs during an outage"] = (Unit + ", outage: 0.1", 0, [On(2) with { IsOut = true }]),
        ["starts above start_up_ramp (power 6"] = (
            Unit + ", outage: 0.1, initial_power: 6, min_down_hours: 5, start_up_ramp: 3",
            0,
            [Off() with { IsOut = true }, On(6)]
        ),
        ["the cuts that are open (power -1.5"] = (Response, 2, [Using(2), Using(1.5)]),
        ["the cuts that are open (power -3.2"] = (Response, 4, [Using(3.2) with { Reserve = 0.3 }]),
        ["the increases that are open"] = (Response, 4, [Using(5.1)]),
        ["between 0 and max_reserve (power -4"] = (Response, 4, [Using(4) with { Reserve = 0.6 }]),
        ["power is not its demand (power -3.5"] = (Response, 4, [Using(3.5) with { Demand = 4 }]),
        ["cost is wrong (power -4.5"] = (Response, 4, [Using(4.5)]),
        ["more than max_down"] = (Shift, 1, [Shifted(-0.25, -0.25)]),
        ["more than max_up"] = (Shift, 1, [Shifted(0.35, 0.35)]),
        ["that it has moved"] = (Shift, 1, [Shifted(0.1, 0.1), Shifted(0.1, 0.1)]),
        ["not counted as lost"] = (Shift, 1, [Shifted(-0.1, -0.1), Shifted(0, -0.1), Shifted(0, -0.1)]),
        ["ends the day ahead"] = (Shift, 1, [Shifted(0.1, 0.1), Shifted(0, 0.1), Shifted(0, 0.1)]),
        ["its demand is wrong"] = (Shift, 1, [Shifted(0, 0) with { Demand = 2 }]),
        ["cost is wrong (power -0.9"] = (Shift + ", cost: 3", 1, [Shifted(-0.1, -0.1)]),
        ["while idle"] = (Hydro, 0, [Off() with { Power = 1, StateOfCharge = 3 }]),
        ["against its mode"] = (Hydro + ", mode: -1", 0, [On(1) with { StateOfCharge = 3 }]),
        ["between min_power and max_power"] = (Hydro, 0, [On(0.5) with { StateOfCharge = 3.5 }]),
        ["between min_pump and max_pump"] = (Hydro, 0, [On(-1) with { StateOfCharge = 5 }]),
        ["or it is not generating"] = (Hydro, 0, [Off() with { Reserve = 1, StateOfCharge = 4 }]),
        ["water does not follow"] = (Hydro + ", no_load_flow: 1", 0, [On(1) with { StateOfCharge = 3 }]),
        ["exceeds max_volume"] = (Hydro, 0, [On(-2) with { StateOfCharge = 6 }, On(-2) with { StateOfCharge = 8 }]),
        ["below min_volume"] = (Hydro + ", min_volume: 5", 0, [On(1) with { Reserve = 1, StateOfCharge = 3 }]),
        ["a stopped pump leaves over"] = (Hydro, 0, [Off() with { Spilled = 2.1, StateOfCharge = 4 }]),
        ["cost is wrong (power -2"] = (Hydro + ", cost: 3", 0, [On(-2) with { StateOfCharge = 6 }]),
        ["gas does not follow its power"] = (Chp, 0, [On(1) with { Gas = 2, Heat = 1 }]),
        ["heat does not follow its gas"] = (Chp, 0, [On(1) with { Gas = 2.5, Heat = 1 }]),
        ["between 0 and max_heat"] = (Boiler, 0, [new() { Heat = 2.4, Gas = 3 }]),
        ["gas does not follow its heat"] = (Boiler, 0, [new() { Heat = 1, Gas = 1 }]),
        ["cannot give power or reserve"] = (Boiler, 0, [new() { Power = 1 }]),
        ["cost is wrong (power 0 MW, reserve 0"] = (Boiler + ", cost: 3", 0, [new() { Heat = 0.8, Gas = 1 }]),
        ["cannot use electricity or gas"] = (
            "type: heat_load, power: 1",
            1,
            [
                new()
                {
                    Heat = -1,
                    Demand = 1,
                    Power = -1,
                },
            ]
        ),
        ["state of charge exceeds capacity (power 0"] = (
            "type: heat_storage, capacity: 2, max_charge: 2, max_discharge: 2",
            0,
            [new() { Heat = -1.5, StateOfCharge = 2.5 }]
        ),
        ["between 0 and max_heat (power -1"] = (Pump, 0, [new() { Heat = 3, Power = -1 }]),
        ["power does not follow its heat"] = (Pump, 0, [new() { Heat = 1, Power = -1 }]),
        ["cannot burn gas"] = (Pump, 0, [new() { Gas = 1 }]),
        ["cost is wrong (power -0.5"] = (Pump + ", cost: 3", 0, [new() { Heat = 1.5, Power = -0.5 }]),
        ["(power NaN"] = (Unit, 0, [On(double.NaN)]),
    };

    private static readonly Dictionary<string, PositionRecord> MicrogridFaults = new()
    {
        ["unserved load is not between"] = new(default, new Award(3.1, 0.5), 1.1, 0),
        ["spill is not between"] = new(default, new Award(-1.1, 0.5), 0, 3.1),
        ["does not balance its award"] = new(default, new Award(1.9, 0.5), 0, 0),
        ["unserved heat is not between"] = new(default, new Award(2, 0.5), 0, 0, 1, 1),
        ["heat does not balance"] = new(default, new Award(2, 0.5), 0, 0, 0, 1),
        ["does not hold the reserve"] = new(default, new Award(2, 0.6), 0, 0),
        ["real-time award exceeds connection_limit"] = new(default, new Award(2.5, 0.5), 0.5, 0),
        ["day-ahead award exceeds connection_limit"] = new(new Award(-2.8, 0), new Award(2, 0.5), 0, 0),
    };

    private static readonly Dictionary<string, (Award Award, Clearing Clearing)> MarketFaults = new()
    {
        ["the awards and the import do not balance"] = (new(-1, 1), new(0, 0, 0.9, 0, 0)),
        ["exceeds import_limit"] = (new(-2.1, 1), new(0, 0, 2.1, 0, 0)),
        ["exceed export_limit"] = (new(2.5, 1.6), new(0, 0, -2.5, 0.6, 0)),
        ["does not buy this reserve"] = (new(0, 1.5), new(0, 0, 0, 0.5, 0)),
        ["shortfall is not between"] = (new(0, -0.5), new(0, 0, 0, 0, 1.5)),
        ["the reserve does not balance"] = (new(0, 0.9), new(0, 0, 0, 0, 0)),
    };

    public static TheoryData<string> AssetRules => [.. AssetFaults.Keys];

    public static TheoryData<string> MicrogridRules => [.. MicrogridFaults.Keys];

    public static TheoryData<string> MarketRules => [.. MarketFaults.Keys];

    [Theory]
    [MemberData(nameof(AssetRules))]
    public void An_assets_fault_is_caught_and_named_by_run_period_and_asset(string rule)
    {
        var (keys, input, periods) = AssetFaults[rule];
        var scenario = Given.Lone("0, 0, 0", $"{{name: x, {keys}}}", "gas.price=30");
        var check = new MicrogridCheck(scenario.Timeline, scenario.Microgrids[0], firstRun: 42, runs: 1);
        void Enter(int t) =>
            check.Period(
                t,
                new PositionRecord(default, new Award(periods[t].Power, periods[t].Reserve), 0, 0),
                [input],
                [periods[t]]
            );
        for (var t = 0; t < periods.Length - 1; t++)
        {
            Enter(t);
        }

        var message = Assert.Throws<ViolationException>(() => Enter(periods.Length - 1)).Message;
        Assert.All(
            [
                "run 42",
                $"period {periods.Length - 1} (2025-07-01T0{periods.Length - 1}:00",
                "microgrid 'm', asset 'x'",
                rule,
            ],
            part => Assert.Contains(part, message)
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(9)]
    [InlineData(10)]
    public void A_fault_in_one_run_of_a_batch_is_caught_in_whichever_lane_that_lies(int faulty)
    {
        const int Runs = 11;
        var scenario = Given.Lone("0", $"{{name: d, {Load}}}");
        var check = new MicrogridCheck(scenario.Timeline, scenario.Microgrids[0], firstRun: 40, Runs);
        var position = new PositionPack(new PositionRecord(default, new Award(-1, 0), 0, 0));
        void Enter(int index)
        {
            // The spare lanes of the last pack are wrong too, and must not count.
            var pack = new RunPack(period: 0, index, new Islanding[Runs]);
            var output = default(OutputPack);
            for (var lane = 0; lane < pack.Count; lane++)
            {
                output.Set(lane, new AssetOutput { Power = -1, Demand = pack.First + lane == faulty ? 2 : 1 });
            }

            check.Period(pack, position, [new ConditionsPack { Input = 1 }], [output]);
        }

        var errors = Enumerable.Range(0, Pack.CountFor(Runs)).Select(index => Record.Exception(() => Enter(index)));
        Assert.Contains($"run {40 + faulty}", Assert.Single(errors, error => error is not null).Message);
    }

    [Theory]
    [MemberData(nameof(MicrogridRules))]
    public void A_microgrids_fault_is_caught(string rule)
    {
        var scenario = Given.Lone(
            "0",
            $"{{name: d, {Load}}}, {{name: g, {Unit}}}",
            "microgrids.m.connection_limit=2.7"
        );
        void Enter(PositionRecord position) =>
            new MicrogridCheck(scenario.Timeline, scenario.Microgrids[0], 0, 1).Period(
                0,
                position,
                [1, 0],
                [new AssetOutput { Power = -1, Demand = 1 }, On(3) with { Reserve = 0.5 }]
            );
        Enter(new PositionRecord(default, new Award(2, 0.5), 0, 0));
        Assert.Contains(rule, Assert.Throws<ViolationException>(() => Enter(MicrogridFaults[rule])).Message);
    }

    [Theory]
    [MemberData(nameof(MarketRules))]
    public void An_auctions_fault_is_caught(string rule)
    {
        var scenario = Given.Lone(
            "0",
            $"{{name: d, {Load}}}",
            "grid.import_limit=2",
            "grid.export_limit=3",
            "market.reserve_requirement=1"
        );
        var (award, clearing) = MarketFaults[rule];

        Assert.Contains(
            rule,
            Assert
                .Throws<ViolationException>(() =>
                    MarketCheck.Auction(scenario, 0, 0, "real-time", clearing, [new AuctionResult { Award = award }])
                )
                .Message
        );
    }

    [Fact]
    public void Accounts_that_do_not_sum_to_zero_are_caught()
    {
        Account[] accounts = [new() { DayAheadRevenue = -100, DeviationPenalty = 5 }];

        MarketCheck.Accounts(7, operatorSurplus: 5, gridRevenue: 100, accounts);
        var error = Assert.Throws<ViolationException>(() =>
            MarketCheck.Accounts(7, operatorSurplus: 5.01, gridRevenue: 100, accounts)
        );
        Assert.Contains("run 7: the accounts", error.Message);
    }

    [Fact]
    public async Task A_faulty_plan_stops_a_study()
    {
        var scenario = Given.Lone("90, 90, 90", "{type: generator, name: g, max_power: 1, cost: 50, min_up_hours: 3}");
        var plans = await scenario.Planned();
        plans.Plans[0].Assets[0].On[1] = false;
        var error = await Assert.ThrowsAsync<ViolationException>(() => scenario.Run(plans, new Batch(5, 2, 0)));
        Assert.Contains(
            "run 5, period 1 (2025-07-01T01:00:00+00:00), at microgrid 'm', asset 'g': it stops before min_up_hours",
            error.Message
        );
    }

    private static AssetOutput On(double power) => new() { On = true, Power = power };

    private static AssetOutput Using(double demand) => new() { Power = -demand, Demand = demand };

    private static AssetOutput Shifted(double raised, double ahead) =>
        new()
        {
            Power = -1 - raised,
            Demand = 1,
            StateOfCharge = ahead,
        };

    private static AssetOutput Off() => new() { On = false };
}
