using MicrogridMarket.Files.Networks;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Networks;
using MicrogridMarket.Studies;

namespace MicrogridMarket.Tests.Networks;

public sealed class NetworkKeyTests : IDisposable
{
    private const string Inline =
        "{kilovolts: 10, slack: a, buses: [{name: a}, {name: b, load: 1}], lines: [{from: a, to: b, "
        + "resistance: 2, reactance: 1}]}";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("network.buses=[{name: a}, {name: b}, {name: c}]", "s.yaml:2: network: bus c is cut off")]
    [InlineData("microgrids.m.bus=null", "microgrids.m.bus = 'null': is required with a network")]
    [InlineData("microgrids.m.bus=z", "microgrids.m.bus = 'z': the network has no such bus")]
    [InlineData("microgrids.m.power_factor=0", "power_factor = 0: must be at least 0.3")]
    [InlineData("network.buses.b.load=2000", "check that no kW were taken for MW")]
    [InlineData("network.base_mva=1", "ohms that were taken for per unit")]
    [InlineData("network.kilovolts=null", "is needed for ohms")]
    [InlineData("network.slack=null", "network.slack = 'null': must name")]
    [InlineData("network.lines.0.to=c", "network.lines.0.to = 'c': there is no such bus")]
    [InlineData("network.limits={a-c: 1}", "network.limits.a-c = 1: no line in service has these ends")]
    [InlineData("network.limits={a-b: 1, b-a: 2}", "has a limit already")]
    [InlineData("network.limits={a-b: -1}", "must be above 0")]
    [InlineData("network.min_voltage=95", "must be at most 2")]
    [InlineData("network.preset=ieee33", "exactly one of file, preset and buses")]
    [InlineData("network={preset: ieee34}", "must be ieee33 or ieee69")]
    [InlineData("network={preset: ieee33, min_voltage: 1.2}", "must be at most max_voltage")]
    [InlineData("network={file: absent.m}", "network.file = 'absent.m'")]
    public async Task A_network_that_cannot_be_used_is_refused(string change, string message) =>
        (await Command.Run("validate", Scenario(Inline), "--set", change)).AssertRefused(message);

    [Theory]
    [InlineData("network.min_voltage=0.99", "Bus b is at 0.9795 per unit")]
    [InlineData("network.limits={a-b: 0.5}", "Line a-b is at 204")]
    [InlineData("network.buses.b.load=0.001", "hardly move any voltage")]
    [InlineData("microgrids.m.assets.d.power=500", "are the assets in kW")]
    [InlineData("network=null", "no effect without a network")]
    public async Task What_is_doubtful_is_pointed_out(string change, string message) =>
        Assert.Contains(message, (await Command.Run("validate", Scenario(Inline), "--set", change)).Error);

    [Fact]
    public void Tables_give_the_network_that_lists_do()
    {
        scratch.Write("buses.csv", "Name;Load\na;\nb;1,0\n");
        scratch.Write("lines.csv", "from,to,resistance,reactance,rating\na,b,2,1,\n");
        var tabled = ScenarioReader.Load(
            Scenario("{kilovolts: 10, slack: a, buses: {file: buses.csv}, lines: lines.csv}")
        );
        var listed = Given.File(Scenario(Inline));
        Assert.Equal(
            ScenarioWriter.ToJson(listed, Catalog.Default),
            ScenarioWriter.ToJson(tabled.Scenario, Catalog.Default)
        );
        Assert.Contains(scratch["lines.csv"], tabled.InputPaths);
    }

    [Theory]
    [InlineData("name,laod\na,0\nb,1", "buses.csv:1: unknown column 'laod'; the nearest is 'load'")]
    [InlineData("name,load\na,0\nb,much", "buses.csv:3: load = 'much'")]
    [InlineData("name,load\na,0\nb,1\nb,2", "buses.csv:4: network.buses.b.name = 'b': must differ")]
    public async Task A_fault_in_a_table_is_given_with_its_line(string table, string message)
    {
        scratch.Write("buses.csv", table);
        (await Command.Run("validate", Scenario(Inline), "--set", "network.buses={file: buses.csv}")).AssertRefused(
            message
        );
    }

    [SkippableTheory]
    [InlineData("case33bw.m", "18")]
    [InlineData("case5.m", "2")]
    [InlineData("pandapower_cigre_mv.json", "5")]
    public void A_file_is_stored_in_the_scenario_and_has_its_own_power_flow(string name, string bus)
    {
        var path = Paths.Shared($"networks/{name}");
        var loaded = Given.File(Scenario($"{{file: '{path}'}}"), $"microgrids.m.bus={bus}");
        var stored = ScenarioReader.FromJson<Participants.Scenario>(
            ScenarioWriter.ToJson(loaded, Catalog.Default),
            Catalog.Default
        );
        var equations = stored.Network.Equations;
        var found = Linearisation.Around(equations, Array.ConvertAll(equations.Loads, load => -load)).Point;
        var expected = PowerFlow.Of(NetworkFile.Read(path, _ => { }) with { Generators = [] });
        Assert.Equal(expected.GridImport, found.Import, 1e-6);
        Near.Equal(
            expected.Voltages.Select(voltage => voltage.Magnitude).Order(),
            found.State.Select(voltage => voltage.Magnitude).Order()
        );
    }

    [Fact]
    public async Task A_resumed_study_has_the_bytes_of_an_unbroken_one()
    {
        var scenario = Given.File(
            Scenario(Inline),
            "network.load_scale={forecast: 1, error: {distribution: normal, sd: 0.1}}",
            "monte_carlo.runs=9"
        );
        await using var runner = StudyRunner.InProcess();
        await runner.RunAsync(scenario, new RunSettings { Folder = scratch["whole"] });
        await runner.RunAsync(
            scenario with
            {
                MonteCarlo = new() { Runs = 4 },
            },
            new RunSettings { Folder = scratch["parts"] }
        );
        await runner.RunAsync(scenario, new RunSettings { Folder = scratch["parts"], Resume = true });
        Csv.AssertSameBytes(scratch["whole"], scratch["parts"]);
    }

    private string Scenario(string network) =>
        scratch.Write(
            "s.yaml",
            $$"""
            time: { {{Given.Start}}, periods: 1 }
            network: {{network}}
            version: 2
            grid: {day_ahead_price: 50}
            microgrids: [{name: m, bus: b, assets: [{type: load, name: d, power: 0.1}]}]
            """
        );
}
