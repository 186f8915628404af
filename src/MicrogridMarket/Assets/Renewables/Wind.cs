using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets;

/// <summary>A wind turbine or a wind farm: <c>type: wind</c>.</summary>
public sealed record Wind : Renewable
{
    [Key("The wind speed at the hub, in place of `availability`.", Unit = "m/s", Min = 0, Max = 150)]
    public UncertainSeries? WindSpeed { get; init; }

    [Key("The wind speed below which it gives nothing.", Unit = "m/s", Min = 0)]
    public double CutIn { get; init; } = 3;

    [Key("The wind speed from which it gives its capacity.", Unit = "m/s", Min = 0)]
    public double RatedSpeed { get; init; } = 14;

    [Key("The wind speed above which it stops.", Unit = "m/s", Min = 0)]
    public double CutOut { get; init; } = 25;

    [Key("From cut-in to rated speed, power rises with this power of the speed.", Min = 1, Max = 3)]
    public double CurveExponent { get; init; } = 1;

    private protected override (string Key, UncertainSeries? Series) Weather => ("wind_speed", WindSpeed);

    public override IEnumerable<KeyProblem> Validate() =>
        CutIn < RatedSpeed && RatedSpeed <= CutOut
            ? base.Validate()
            :
            [
                new("rated_speed", $"must lie above cut_in ({CutIn.Show()}) and not above cut_out ({CutOut.Show()})"),
                .. base.Validate(),
            ];

    // Exponent 1 is eq. 3 of Basu et al. (2024), and 2 is eq. 4 of Zhou et al. (2022), both with the zero above
    // cut-out.
    private protected override double ShareAt(double weather)
    {
        if (weather <= CutIn || weather > CutOut)
        {
            return 0;
        }

        double AboveCutIn(double speed) => Math.Pow(speed, CurveExponent) - Math.Pow(CutIn, CurveExponent);
        return weather >= RatedSpeed ? 1 : AboveCutIn(weather) / AboveCutIn(RatedSpeed);
    }
}
