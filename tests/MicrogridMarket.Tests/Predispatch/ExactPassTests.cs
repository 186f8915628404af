using MicrogridMarket.Assets;
using MicrogridMarket.Planning;
using MicrogridMarket.Solving;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace MicrogridMarket.Tests.Predispatch;

/// <summary>The oracle is HiGHS's own search, on the same model.</summary>
public class ExactPassTests
{
    public static TheoryData<int> Seeds => Given.Seeds(12);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_unit_earns_what_the_mixed_integer_programme_finds(int seed)
    {
        var random = new Random(seed);
        for (var trial = 0; trial < 5; trial++)
        {
            double? Maybe(params double[] values) => random.Next(3) == 0 ? null : values[random.Next(values.Length)];
            var startsOn = random.Next(2) == 0;
            var isFree = !startsOn && random.Next(3) == 0;
            var unit = new Generator
            {
                Name = "unit",
                MinPower = 0.4,
                MaxPower = 1,
                Cost = new()
                {
                    Constant = 5,
                    Linear = 50,
                    Quadratic = Maybe(0, 20) ?? 0,
                },
                StartUpCost = random.Next(30),
                ShutDownCost = random.Next(5),
                RampUp = Maybe(0.2, 0.3),
                RampDown = Maybe(0.2, 0.3, 0.4),
                StartUpRamp = Maybe(0.4, 0.6),
                ShutDownRamp = Maybe(0.4, 0.7),
                MinUpHours = random.Next(5),
                MinDownHours = random.Next(5),
                MaxReserve = Maybe(0.2, 1) ?? 0,
                ReserveCost = 3,
                InitialState = isFree ? InitialState.Free : null,
                InitialPower = startsOn ? Maybe(0.5, 1) : null,
                InitialHours = isFree ? null : (startsOn ? 1 : -1) * random.Next(1, 4),
            };
            AssertExact(unit, random, lowestPrice: 0);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_store_earns_what_the_linear_programme_finds(int seed)
    {
        var random = new Random(seed);
        for (var trial = 0; trial < 10; trial++)
        {
            var battery = new Battery
            {
                Name = "store",
                Capacity = 1 + (3 * random.NextDouble()),
                MinEnergy = 0.2,
                InitialEnergy = 0.2 + (0.8 * random.NextDouble()),
                MaxCharge = 0.2 + random.NextDouble(),
                MaxDischarge = 0.2 + random.NextDouble(),
                ChargeEfficiency = random.Next(3) == 0 ? 1 : 0.9,
                DischargeEfficiency = random.Next(3) == 0 ? 1 : 0.8,
                SelfDischarge = random.Next(2) * 0.02,
                Cost = random.Next(3),
                Cycle = random.Next(2) == 0 ? Cycle.Study : Cycle.Day,
            };
            AssertExact(battery, random, lowestPrice: -80);
        }
    }

    [Fact]
    public void An_answer_that_breaks_a_row_which_its_pass_leaves_out_is_refused()
    {
        // The pass empties the store in the dear hours, and would still hold reserve with no energy behind it.
        var battery = new Battery
        {
            Name = "store",
            Capacity = 1,
            MaxCharge = 1,
            MaxDischarge = 1,
            MaxReserve = 1,
        };
        var (model, costs) = PriceTaker(battery, new Random(1), lowestPrice: 0);
        var passes = new PassSolver(model, []);
        Assert.False(passes.IsFeasible(passes.Relax(costs)));
    }

    private static void AssertExact(Asset asset, Random random, double lowestPrice)
    {
        var (model, costs) = PriceTaker(asset, random, lowestPrice);
        var passes = new PassSolver(model, []);
        var values = passes.Relax(costs);
        Assert.True(passes.IsFeasible(values));

        using var highs = new Highs();
        model.PassNewPartsTo(highs);
        highs.SetCosts(costs);
        highs.Set("mip_rel_gap", 0);
        highs.Set("presolve", "on");
        var best =
            model.Binaries.Count == 0
                ? highs.Solve()
                : highs.SolveIntegers(AsSpan(model.Binaries), int.MaxValue, out _, out _);
        Assert.Equal(best.Objective, costs.Zip(values, (cost, value) => cost * value).Sum(), 1e-4);
    }

    private static (LinearModel Model, double[] Costs) PriceTaker(Asset asset, Random random, double lowestPrice)
    {
        var scenario = Given.Lone("50", "{type: load, name: load, power: 0}");
        var microgrid = scenario.Microgrids[0] with { Assets = [asset] };
        var day = scenario.Timeline.Days[0];
        var model = new LinearModel { WantsPasses = true };
        var formulation = new MicrogridFormulation(model, scenario, microgrid, day, earlier: null);
        var dispatch = formulation.Assets[0].AddDispatch([], new SoftConstraints(model, mayBeViolated: true));
        var objective = Expression.Sum(
            day.Map(t =>
                dispatch.Cost[t]
                - ((lowestPrice + (130 * random.NextDouble())) * dispatch.Power[t])
                - (20 * random.NextDouble() * dispatch.Reserve[t])
            )
        );
        var penalty = dispatch.StorageEnd?.Penalty ?? 0;
        var costs = (objective + (0.01 * penalty)).Coefficients(model.ColumnCount);

        // A slack is the only column that the asset leaves with no cost and no pass. It is priced as a plan would.
        if (asset is Battery { SelfDischarge: > 0 } && dispatch.StorageEnd is null)
        {
            costs[dispatch.StateOfCharge[^1].Terms[0].Column] = 1e5;
        }

        return (model, costs);
    }
}
