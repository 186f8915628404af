using MicrogridMarket.Assets;
using MicrogridMarket.Evaluation;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Tests.Assets;

public class EvFleetTests
{
    private const string Vans =
        "{type: ev_fleet, name: vans, vehicles: 10, capacity: 0.06, max_charge: 0.01, arrival: '1:00', "
        + "departure: '5:00', arrival_energy: 0.02, departure_energy: 0.04}";

    public static TheoryData<int> Seeds => Given.Seeds(25);

    [Theory]
    [InlineData("smart=true", -2 - 3, 0)]
    [InlineData("smart=false", -9 - 2, 0)]
    // They also sell 0.1 MWh at 90, and charge in all three hours after that.
    [InlineData("max_discharge=0.01", 9 - 2 - 8 - 3, 0)]
    [InlineData("max_charge=0.004", (-0.04 * 220) - (0.04 * 5000), 0.04)]
    public async Task Vehicles_charge_only_while_they_are_plugged_in(string key, double profit, double unserved)
    {
        var account = (
            await Given
                .Lone("1, 90, 20, 80, 30, 1", Vans, $"microgrids.m.assets.vans.{key}", "microgrids.m.retail_price=100")
                .Run()
        )
            .Microgrids[0]
            .Accounts[0];
        Near.Equal([profit, unserved], [account.Profit, account.UnservedEnergy]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Each_day_of_a_study_takes_one_nights_energy(bool smart)
    {
        var overnight = Vans.Replace("'1:00'", "'23:00'");
        var scenario = Given.Lone(
            "0",
            overnight,
            "time.periods=48",
            "grid.day_ahead_price=50",
            $"microgrids.m.assets.vans.smart={smart}"
        );
        Assert.Equal(2 * 0.2 * 50, (await scenario.Run()).System[0].Cost, 6);
    }

    [Fact]
    public async Task A_fleet_that_cannot_charge_in_time_is_named()
    {
        var scenario = Given.Lone("1, 1, 1, 1, 1, 1", Vans, "microgrids.m.assets.vans.max_charge=0.004");
        Assert.Contains("'vans' goes without 0.04 MWh", Assert.Single((await scenario.Planned()).Warnings(scenario)));
    }

    [Fact]
    public void A_plan_for_unlike_vehicles_is_priced_with_its_own_split()
    {
        string[] keys =
        [
            "max_discharge=0.01",
            "cost=4",
            "arrival={time: '1:00', sd_hours: 1}",
            "arrival_energy={mean: 0.02, sd: 0.02}",
        ];
        var scenario = Given.Lone(
            "300, 90, 20, 180, 30, 1",
            Vans,
            [.. keys.Select(key => $"microgrids.m.assets.vans.{key}")]
        );
        var plan = scenario.Scheduled();
        var priced = new ScheduleEvaluator(scenario, scenario.Microgrids[0], 1e-6).Evaluate(DaySchedule.Of(plan));
        Assert.Empty(priced.BrokenLimits);
        Assert.Equal(plan.Profit(), priced.Account.Profit, 1e-6);
    }

    [Fact]
    public async Task Sessions_come_from_a_table()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "stays.csv",
            "arrival;departure;energy\n2025-07-01 00:10;2025-07-01 "
                + "01:55;0,01\n2025-07-01T03:00+02:00;2025-07-01T05:00+02:00;0,015\n"
        );
        var path = scratch.Write(
            "s.yaml",
            Given.LoneText(
                "10, 20, 40",
                "{type: ev_fleet, name: f, capacity: 0.06, max_charge: 0.01, sessions: {file: stays.csv}}"
            )
        );
        Assert.Equal((0.01 * 10) + (0.01 * 20) + (0.005 * 40), (await Given.File(path).Run()).System[0].Cost, 6);
        Assert.Contains(
            "no session within the study",
            Assert.Throws<InputException>(() => Given.File(path, "time.start=2026-01-01T00:00:00Z")).Message
        );

        scratch.Write("stays.csv", "station,arrival,departure,energy\nA7,2025-07-01 00:10,2025-07-01 01:55,0.01\n");
        Assert.Contains(ScenarioReader.Load(path).Warnings, warning => warning.Contains("not read: 'station'"));

        scratch.Write("stays.csv", "arrival,departure,energy\n2025-07-01 00:10,2025-07-01 01:55,12\n");
        Assert.Matches("stays.csv:2.*kWh", Assert.Throws<InputException>(() => Given.File(path)).Message);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Any_dispatch_can_be_split_among_the_single_vehicles(int seed)
    {
        var scenario = new RandomScenario(seed, severalDays: true) { HasErrors = true }.Uncoupled(1, "ev_fleet");
        var fleet = (EvFleet)scenario.Microgrids[0].Assets[0];
        scenario = scenario with { Microgrids = [scenario.Microgrids[0] with { Assets = [fleet], Headroom = null }] };
        var hours = scenario.Timeline.Hours;
        const int run = 1;
        var dispatch = (await scenario.Run(runs: 2, detailed: 2)).Microgrids[0].Details[run].Dispatch;
        var timetable = new Timetable(fleet, scenario.Timeline);
        var depot = AssetDraws.OwnNumbers(scenario, scenario.Microgrids[0], asset: 0, run) is { } draws
            ? timetable.OfRun(draws(0))
            : timetable.Expected;

        var model = new LinearModel();
        var power = new Expression[dispatch.Length];
        var stored = new Expression[dispatch.Length];
        var missing = new Expression[dispatch.Length];
        foreach (var stay in depot.Stays.SelectMany(stay => Enumerable.Repeat(stay, stay.Vehicles)))
        {
            Expression energy = stay.ArrivalEnergy;
            for (var t = stay.Arrival; t < stay.Departure; t++)
            {
                var charge = model.Variable(0, fleet.MaxCharge);
                var discharge = model.Variable(0, fleet.Smart ? fleet.MaxDischarge : 0);
                var after = model.Variable(Math.Min(stay.ArrivalEnergy, fleet.MinEnergy), fleet.Capacity);
                model.Equal(
                    after,
                    energy + (hours * fleet.ChargeEfficiency * charge) - (hours / fleet.DischargeEfficiency * discharge)
                );
                energy = after;
                power[t] += discharge - charge;
                stored[t] += t + 1 < stay.Departure ? energy : 0;
            }

            var lack = model.Variable();
            model.AtLeast(energy + lack, stay.DepartureEnergy);
            missing[stay.Departure - 1] += lack;
        }

        var misfit = Expression.Sum(
            dispatch
                .SelectMany(
                    (output, t) =>
                        new[]
                        {
                            power[t] - output.Power,
                            stored[t] - output.StateOfCharge.Value,
                            missing[t] - (hours * output.LostLoad),
                        }
                )
                .Select(model.AbsoluteValueOf)
        );
        using var optimiser = new Optimiser(model);
        Assert.Equal(0, optimiser.Relax(misfit).Objective, 1e-5);
    }

    [Theory]
    [InlineData(-0.2, 0.4, 0, "charges more")]
    [InlineData(-0.05, 0.3, 0, "never had")]
    [InlineData(-0.1, 0.2, 0, "does not follow")]
    [InlineData(-0.1, 0.3, 0.1, "lost load")]
    [InlineData(-0.1, 0.3, 0, "nothing")]
    public void The_checker_finds_a_fleet_that_breaks_its_limits(double power, double stored, double lost, string rule)
    {
        var scenario = Given.Lone("1, 1, 1, 1, 1, 1", Vans);
        var check = scenario.Microgrids[0].Assets[0].CreateRule(new CheckContext(scenario.Timeline)).StartRuns(1);
        var found = check.Check(
            period: 1,
            0,
            new AssetOutput
            {
                Power = power,
                StateOfCharge = stored,
                LostLoad = lost,
            }
        );
        Assert.Contains(rule, found ?? "nothing");
    }
}
