using MicrogridMarket.Assets;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Tests.Files;

public class ScenarioReaderTests
{
    [Fact]
    public void Words_may_be_in_any_case_and_numbers_in_quotes()
    {
        static string Json(string text) => ScenarioWriter.ToJson(Given.Yaml(text), Catalog.Default);
        static string Text(string kind, string words, string numbers) =>
            $$"""
                time: { {{Given.Start}}, periods: {{numbers}}2{{numbers}} }
                microgrids:
                  - name: m
                    markets: {{words}}
                    assets: [{type: {{kind}}, name: d, power: [{{numbers}}0.5{{numbers}}, 1]}]
                """;

        Assert.Equal(Json(Text("load", "day_ahead", "")), Json(Text("LOAD", "Day_Ahead", "'")));
    }

    private const string Text = """
        time: {start: 2025-07-01T00:00:00-05:00}
        grid: {day_ahead_price: 40}
        microgrids:
          - name: st. anne
            assets:
              - &store {type: battery, name: a, capacity: 2, max_charge: 1, max_discharge: 1}
              - {<<: *store, name: b, max_charge: 0.5}
              - {type: generator, name: g, max_power: 1}
          - {name: twin, count: 2, assets: [*store]}
        """;

    [Theory]
    [InlineData("market.price_cpa=1", "market.price_cpa: unknown key; the nearest is 'price_cap'")]
    [InlineData("market.price_cap=lots", "market.price_cap = 'lots': must be a finite number (per MWh)")]
    [InlineData("market.price_cap=.nan", "must be a finite number")]
    [InlineData("market.price_floor=6000", "must be below price_cap (5000)")]
    [InlineData("version=3", "version = 3: must be 1 or 2")]
    [InlineData("time.step_minutes=20", "must be 5, 15, 30 or 60")]
    [InlineData("time.days=1.5", "must be a whole number")]
    [InlineData("time.zone=Mars/Olympus", "must be an IANA time zone")]
    [InlineData("time.start=2025-07-01T00:00", "with its offset")]
    [InlineData("grid.day_ahead_price=[1, 2]", "has 2 values, but needs 24")]
    [InlineData(
        "grid.day_ahead_price={forecast: -1, error: {distribution: lognormal, sd: 1}}",
        "must not be negative under a lognormal error"
    )]
    [InlineData(
        "grid.day_ahead_price={forecast: 1, error: {distribution: normal}}",
        "give exactly one of sd, relative_sd and sqrt_sd"
    )]
    [InlineData("microgrids.twin.name='=SUM(A1)'", "must not start with =, +, - or @")]
    [InlineData("microgrids.twin.name=\"a\\e[2J\"", "'a\\u001b[2J': must not hold control characters")]
    [InlineData("microgrids.st. anne.name=twin-2", "another microgrid is also named 'twin-2'")]
    [InlineData("microgrids.twin.assets.a.type=batery", "the nearest is 'battery'")]
    [InlineData("microgrids.twin.assets.a.capacity=null", "the key capacity is required")]
    [InlineData("microgrids.twin.assets.a.initial_energy=3", "must lie between min_energy (0) and capacity (2)")]
    [InlineData("microgrids.twin.assets.a.charge_efficiency=95", "charge_efficiency = 95: must be at most 1")]
    [InlineData("microgrids.st. anne.assets.b.name=a", "must differ from the names")]
    [InlineData("microgrids.st. anne.assets.g.min_power=2", "must be at most max_power (1)")]
    [InlineData("microgrids.twn.count=3", "nothing in the list is named 'twn'; the nearest is 'twin'")]
    [InlineData("market", "write it as key=value")]
    public void A_wrong_value_is_refused_with_its_key_and_rule(string assignment, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Given.Yaml(Text, assignment)).Message);

    [Theory]
    [InlineData(
        "s.yaml",
        "time: {start: 2025-07-01T00:00Z}\ngrid:\n  import_limit: -1\n  day_ahead_pric: 4\nmicrogrids: []"
    )]
    [InlineData(
        "s.json",
        "{\"time\": {\"start\": \"2025-07-01T00:00Z\"},\n\"grid\": {\n\"import_limit\": "
            + "-1,\n\"day_ahead_pric\": 4},\n\"microgrids\": []}"
    )]
    public void Every_problem_is_listed_with_its_file_and_line(string file, string text)
    {
        var lines = Assert.Throws<InputException>(() => ScenarioReader.Parse(text, file)).Message.Split('\n');
        Assert.Contains($"{file}:3: grid.import_limit = -1: must be at least 0", lines);
        Assert.Contains(lines, line =>
            line.StartsWith(
                $"{file}:4: grid.day_ahead_pric: unknown key; the nearest is 'day_ahead_price'",
                StringComparison.Ordinal
            )
        );
    }

    [Theory]
    [InlineData("s.yaml", "", "must be a mapping")]
    [InlineData("s.yaml", "a: 1\nb: [1, 2\nc: 3", "not valid YAML")]
    [InlineData("s.yaml", "name: a\nname: b", "s.yaml:2: name: this key is given twice")]
    [InlineData("s.yaml", "name: *nowhere", "has no anchor")]
    [InlineData("s.yaml", "grid:\ntime: 1", "grid = '': has no value")]
    [InlineData("s.json", "{\n\"a\": }", "s.json:2: this is not valid JSON")]
    public void A_broken_document_is_refused(string file, string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => ScenarioReader.Parse(text, file)).Message);

    [Fact]
    public void One_problem_neither_hides_another_nor_invents_one()
    {
        var error = Assert.Throws<InputException>(() =>
            Given.Yaml(
                Text,
                "microgrids.st. anne.assets.g.cost=dear",
                "microgrids.st. anne.assets.g.min_power=2",
                "microgrids.st. anne.assets.b.name=a",
                "microgrids.twin.assets.a.min_energy=1.5",
                "microgrids.twin.assets.a.initial_energy=full",
                "microgrids.st. anne.name=twin-1"
            )
        );
        string[] rules =
        [
            "cost = 'dear'",
            "min_power = 2",
            "must differ from the names",
            "initial_energy = 'full'",
            "also named 'twin-1'",
        ];
        Assert.Equal(rules.Length, error.Message.Split('\n').Length);
        Assert.All(rules, rule => Assert.Contains(rule, error.Message));
    }

    [Fact]
    public void Set_goes_by_name_and_leaves_other_uses_of_an_alias_alone()
    {
        var scenario = Given.Yaml(Text, "microgrids.st. anne.assets.a.capacity=9", "market.price_cap=3000");
        Assert.Equal(["st. anne", "twin-1", "twin-2"], scenario.Microgrids.Select(microgrid => microgrid.Name));
        Assert.Equal(
            [(9, 1), (2, 0.5), (2, 1), (2, 1)],
            scenario
                .Microgrids.SelectMany(microgrid => microgrid.Assets)
                .OfType<Battery>()
                .Select(battery => (battery.Capacity, battery.MaxCharge))
        );
        Assert.Equal(3000, scenario.Market.PriceCap);
    }

    [Theory]
    [InlineData("2025-03-08T00:00:00-06:00", 15, new[] { 96, 92, 96 })]
    [InlineData("2025-11-01T00:00:00-05:00", 60, new[] { 24, 25, 24 })]
    [InlineData("2025-07-01T06:00:00-05:00", 5, new[] { 288, 288, 288 })]
    public void Days_are_local_and_a_days_list_repeats_by_clock_time(string start, int step, int[] periods)
    {
        var day = string.Join(",", Enumerable.Range(0, 1440 / step).Select(k => k * step));
        var scenario = Given.Yaml(
            Text,
            $"time={{start: {start}, zone: America/Chicago, days: 3, step_minutes: {step}}}",
            $"grid.day_ahead_price=[{day}]"
        );
        Assert.Equal(periods, scenario.Timeline.Days.Select(each => each.Count));
        Assert.Equal(
            scenario.Timeline.Starts.Select(time => time.TimeOfDay.TotalMinutes),
            scenario.Grid.DayAheadPrice.Forecast.Values
        );
    }

    [Fact]
    public void Prices_beyond_the_floor_or_the_cap_give_one_warning() =>
        Assert.Contains(
            "clipped",
            Assert.Single(
                ScenarioReader
                    .Parse(Text, "s.yaml", ["grid.day_ahead_price=9000", "grid.real_time_price=-900"])
                    .Warnings
            )
        );

    [Fact]
    public async Task A_written_scenario_gives_the_same_study()
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var scenario = new RandomScenario(seed) { HasErrors = true }.Uncoupled(2);
            var again = ScenarioReader.FromJson<Scenario>(
                ScenarioWriter.ToJson(scenario, Catalog.Default),
                Catalog.Default
            );
            Assert.Equal((await scenario.Run(3)).System, (await again.Run(3)).System);
        }
    }

    [Fact]
    public void A_scenario_from_another_machine_may_name_no_file() =>
        Assert.Contains(
            "no file is read",
            Assert
                .Throws<InputException>(() => Given.Yaml(Text, "grid.day_ahead_price={file: prices.csv, column: a}"))
                .Message
        );
}
