using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;
using MicrogridMarket.Files.Networks;
using MicrogridMarket.Networks;

namespace MicrogridMarket.Tests.Networks;

public sealed class NetworkFileTests : IDisposable
{
    // At 10 kV, 10 ohms are 0.1 per unit. So 1,600 kW leave 0.8 per unit, and 0.4 MW are lost.
    private const string TwoBuses = """
        function mpc = two
        mpc.version = '2';
        mpc.baseMVA = 1;
        mpc.bus = [
            1 3 0 0 0 0 1 1 0 10 1 1.1 0.9;
            7 1 1600 0 0 0 1 1 0 10 1 1.1 0.9;  % kW
        ];
        mpc.gen = [1, 0, 0, Inf, -Inf, 1, 100, 1, 10, 0];
        mpc.branch = [1 7 10 0 0 1.5 0 0 0 0 1 -360 360];
        mpc.bus_name = {'grid %1'; 'town''s }'};
        %{
        mpc.bus(:, 3) = 0;
        %}
        define_constants;
        mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD QD]) / 1e3;
        mpc.branch(:, BR_R) = mpc.branch(:, BR_R) ./ ...
            (mpc.bus(1, BASE_KV)^2 / mpc.baseMVA);
        """;

    private readonly Scratch scratch = new();

    [SkippableTheory]
    [InlineData("case33bw.m")]
    [InlineData("case69.m")]
    [InlineData("case141.m")]
    [InlineData("case18.m")]
    [InlineData("case4_dist.m")]
    [InlineData("case5.m")]
    [InlineData("case30.m")]
    [InlineData("pandapower_cigre_mv.json")]
    [InlineData("case33bw.m", "ieee33")]
    [InlineData("case69.m", "ieee69")]
    public async Task A_published_network_has_the_flow_that_its_own_program_gives(string file, string? preset = null)
    {
        var expected = JsonNode.Parse(File.ReadAllText(Paths.Shared("networks/expected.json")))[file];

        var flow = (await Command.Run("flow", preset ?? Paths.Shared($"networks/{file}"), "--json")).Json;

        Assert.Equal((double)expected["losses"], (double)flow["losses"], 1e-6);
        Assert.Equal((double)expected["grid_import"], (double)flow["grid_import"], 1e-6);
        Assert.Equal(
            expected["voltages"].Numbers(),
            flow["buses"].AsArray().Select(bus => (double)bus["voltage"]),
            (a, b) => Math.Abs(a - b) < 1e-6
        );
    }

    [Fact]
    public async Task A_case_converts_its_own_units_and_its_broken_limits_are_named()
    {
        var flow = await Command.Run("flow", scratch.Write("two.m", TwoBuses), "--json");

        Assert.Equal(0.4, (double)flow.Json["losses"], 1e-9);
        Assert.Equal("1-7", (string)flow.Json["lines"][0]["name"]);
        Assert.Contains("Bus 7 is at 0.8000", flow.Error);
        Assert.Contains("Line 1-7 is at 133.3 %", flow.Error);
    }

    [Theory]
    [InlineData("define_constants;", "mpc = scale_load(2, mpc);", "two.m:14", "'mpc' is not supported")]
    [InlineData("define_constants;", "mpc.dcline = [1 7];", "two.m:14", "mpc.dcline")]
    [InlineData("define_constants;", "if true", "two.m:14", "'if'")]
    [InlineData("define_constants;", "", "two.m:15", "'PD' has no value")]
    [InlineData("/ 1e3", "/ 1e3'", "two.m:15", "not understood")]
    [InlineData("/ 1e3", "* 1", "two.m", "no kW were taken for MW")]
    [InlineData("/ 1e3", "/ 0", "two.m:5", "Pd")]
    [InlineData("1600 0 0", "1600 0", "two.m:6", "12 numbers")]
    [InlineData("1600", "1.6.0", "two.m:6", "not understood")]
    [InlineData("7 1 1600", "1 1 1600", "two.m:6", "an earlier bus")]
    [InlineData("7 1 1600", "7 3 1600", "two.m:6", "second slack")]
    [InlineData("[1 7 10", "[1 8 10", "two.m:9", "tbus = '8': there is no such bus")]
    [InlineData("[1 7 10", "[1 7 0", "two.m:9", "no impedance")]
    [InlineData("0 1 -360", "0 0 -360", "two.m", "bus 7 is cut off")]
    public async Task A_case_that_cannot_be_followed_is_refused_at_its_line(
        string old,
        string wrong,
        string place,
        string mention
    )
    {
        var path = scratch.Write("two.m", TwoBuses.Replace(old, wrong, StringComparison.Ordinal));

        (await Command.Run("flow", path)).AssertRefused(place, mention);
    }

    [Theory]
    [InlineData("hv", 1 / 1.05)]
    [InlineData("lv", 1.05)]
    public void A_pandapower_transformer_is_a_T_behind_its_tap(string side, double turns)
    {
        var network = NetworkFile.Parse(Pandapower(("trafo", Transformer(side))), "net.json", _ => { });

        var flow = PowerFlow.Of(network);

        // With no load, half of the impedance and the magnetising admittance divide the voltage.
        var divider = 1 / (1 + (new Complex(0.03, 0.04) / 2 * new Complex(0.06, -0.08)));
        Assert.Equal(turns * divider.Magnitude, flow.Voltages[1].Magnitude, 1e-10);
        Assert.Equal(-150, double.RadiansToDegrees(flow.Voltages[1].Phase - divider.Phase), 1e-8);
    }

    [Theory]
    [InlineData("ward", """{"bus": 1, "in_service": true}""", "ward 0: this kind of element is not supported")]
    [InlineData("load", """{"bus": 1, "p_mw": 1, "const_z_percent": 30}""", "load 0: const_z_percent = '30'")]
    [InlineData("load", """{"bus": 5, "p_mw": 1}""", "there is no such bus")]
    [InlineData("switch", """{"bus": 0, "element": 1, "et": "b", "closed": true}""", "fuse_buses")]
    public async Task What_pandapower_has_beyond_that_is_refused_by_name(string table, string row, string mention)
    {
        var path = scratch.Write("net.json", Pandapower(("trafo", Transformer("hv")), (table, row)));

        (await Command.Run("flow", path)).AssertRefused("net.json", mention);
    }

    public void Dispose() => scratch.Dispose();

    private static string Transformer(string side) =>
        $$"""
            {"hv_bus": 0, "lv_bus": 1, "sn_mva": 2, "vn_hv_kv": 20, "vn_lv_kv": 0.4, "vk_percent": 5, "vkr_percent": 3,
             "pfe_kw": 120, "i0_percent": 10, "shift_degree": 150,
             "tap_side": "{{side}}", "tap_neutral": 0, "tap_pos": 2, "tap_step_percent": 2.5}
            """;

    /// <summary>Two buses and the grid, with some more tables of one row each.</summary>
    private static string Pandapower(params (string Table, string Row)[] more)
    {
        static JsonObject Table(params string[] texts)
        {
            var rows = Array.ConvertAll(texts, text => JsonNode.Parse(text).AsObject());
            var split = new
            {
                columns = rows[0].Select(cell => cell.Key),
                index = rows.Select((_, k) => k),
                data = rows.Select(row => row.Select(cell => cell.Value)),
            };
            return new JsonObject { ["_class"] = "DataFrame", ["_object"] = JsonSerializer.Serialize(split) };
        }

        var net = new JsonObject
        {
            ["sn_mva"] = 1,
            ["f_hz"] = 50,
            ["bus"] = Table("""{"vn_kv": 20}""", """{"vn_kv": 0.4}"""),
            ["ext_grid"] = Table("""{"bus": 0, "vm_pu": 1}"""),
        };
        Array.ForEach(more, each => net[each.Table] = Table(each.Row));
        return $$"""{"_object": {{net.ToJsonString()}}, "as Python writes it": [NaN, -Infinity]}""";
    }
}
