using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Predispatch;

/// <summary>The network's rows in a <see cref="RestrictedMaster"/>. A microgrid counts in each by its place.</summary>
internal sealed class MasterNetwork
{
    // No place spills more than this many times the MW of the last dispatch.
    private const double MostSpill = 10;

    private readonly NetworkEstimate[] estimates;
    private readonly double priceFloor;

    // By period and place, the MW that the auction would spill at the floor. No proposal offers that.
    private readonly Expression[][] spills;
    private readonly int[] placeOf;
    private readonly NetworkFormulation[] periods;

    // By row, beyond the balances.
    private readonly List<(int Period, double[] ByPlace)> couplings = [];
    private readonly int[][] couplingsByPeriod;

    public MasterNetwork(LinearModel model, MarketSetup setup, NetworkEstimate[] estimates)
    {
        this.estimates = estimates;
        placeOf = estimates[0].Model.Connections.PlaceOf;
        var typicalPrice = BoxStep.TypicalPrice(Array.ConvertAll(estimates, estimate => estimate.EnergyPrice));

        priceFloor = setup.Market.PriceFloor;
        spills = Array.ConvertAll(estimates, estimate =>
        {
            var most = MostSpill * (1 + estimate.Dispatch.Sum(Math.Abs));
            return Enumerable
                .Range(0, estimate.Model.Connections.FirstLoad)
                .Select(_ => model.Variable(0, most))
                .ToArray();
        });

        // The proposals' columns come later, so each row has only the box's trades and the spills for now.
        Expression TradesAtBox(int t, double[] byPlace)
        {
            couplings.Add((t, byPlace));
            BoughtAtBox.Add(model.Variable());
            SoldAtBox.Add(model.Variable());
            return BoughtAtBox[^1] - SoldAtBox[^1] - Spilled(t, byPlace);
        }

        periods =
        [
            .. estimates.Select(
                (estimate, t) =>
                    new NetworkFormulation(model, setup, estimate, typicalPrice, byPlace => TradesAtBox(t, byPlace))
            ),
        ];
        couplingsByPeriod =
        [
            .. estimates.Select(
                (_, t) => Enumerable.Range(0, couplings.Count).Where(k => couplings[k].Period == t).ToArray()
            ),
        ];
    }

    /// <summary>Each with a first guess at its dual.</summary>
    public IEnumerable<(int Row, double Price)> Rows => periods.SelectMany(period => period.Rows);

    public List<Expression> BoughtAtBox { get; } = [];

    public List<Expression> SoldAtBox { get; } = [];

    /// <summary>What it adds to a period's energy balance.</summary>
    public Expression NetSupply(int t) => periods[t].NetSupply - Spilled(t, estimates[t].Model.Balance.ByPlace);

    /// <summary>What it adds to the objective, per hour.</summary>
    public Expression Cost(int t) => periods[t].Cost + periods[t].Penalty - (priceFloor * Expression.Sum(spills[t]));

    /// <summary>A period's network around a solution, in which the microgrids propose to sell some MW.</summary>
    public NetworkEstimate Next(int t, Solution solution, IEnumerable<double> sales, int energyRow)
    {
        var dispatch = estimates[t].Model.Connections.DispatchOf(sales);
        foreach (var (place, spill) in spills[t].Index())
        {
            dispatch[place] -= solution[spill];
        }

        return periods[t].Next(solution, dispatch, energyRow, hours: 1);
    }

    /// <summary>What a microgrid's MW adds to the energy balance of a period.</summary>
    public double DeliveryFactor(int microgrid, int t) => estimates[t].Model.Balance.ByPlace[placeOf[microgrid]];

    /// <summary>Adds what a microgrid's sale of some MW in a period does to each of the rows.</summary>
    public void AddToRows(int microgrid, int t, double sale, Span<double> inRows)
    {
        foreach (var k in couplingsByPeriod[t])
        {
            inRows[k] += couplings[k].ByPlace[placeOf[microgrid]] * sale;
        }
    }

    /// <summary>Each microgrid's own prices, from those at the slack bus and the duals of the rows.</summary>
    public Prices[] PricesByMicrogrid(Prices atSlack, double[] duals)
    {
        Prices PricesAt(int place)
        {
            double[] energy =
            [
                .. estimates.Zip(atSlack.Energy, (estimate, price) => price * estimate.Model.Balance.ByPlace[place]),
            ];
            foreach (var ((t, byPlace), dual) in couplings.Zip(duals))
            {
                energy[t] += dual * byPlace[place];
            }

            return atSlack with
            {
                Energy = Array.ConvertAll(energy, price => Math.Max(priceFloor, price)),
            };
        }

        Prices[] atPlaces = [.. Enumerable.Range(0, estimates[0].Model.Connections.FirstLoad).Select(PricesAt)];
        return Array.ConvertAll(placeOf, place => atPlaces[place]);
    }

    private Expression Spilled(int t, double[] byPlace) =>
        Expression.Sum(spills[t].Select((spill, place) => byPlace[place] * spill));
}
