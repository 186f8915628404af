using MicrogridMarket.Assets;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>
/// Eq. (P13). In the linear relaxation, a unit that could hold several times the obligation holds all of it while only
/// partly on, and so escapes most of its no-load cost. This inequality counts such a unit as holding the obligation
/// times its commitment. No whole commitment breaks it, and with it a search is seldom needed.
/// </summary>
internal static class ReserveCover
{
    /// <param name="model">Takes the inequality, if some unit is large enough for it to matter.</param>
    /// <param name="assets">Their reserve must reach the market undiminished.</param>
    /// <param name="t">The horizon's period.</param>
    /// <param name="obligation">In MW.</param>
    /// <param name="shortfall">The MW of it that are not held.</param>
    public static void Add(LinearModel model, AssetDispatch[] assets, int t, double obligation, Expression shortfall)
    {
        var cover = shortfall;
        var isTighter = false;
        foreach (var asset in assets)
        {
            var reserve = asset.Reserve?[t] ?? 0;
            var coversAlone = asset.HoldsReserveOnlyWhileOn && model.UpperBound(reserve) > obligation;
            cover += coversAlone ? obligation * asset.On![t] : reserve;
            isTighter |= coversAlone && !asset.On![t].Terms.IsEmpty;
        }

        if (isTighter)
        {
            model.AtLeast(cover, obligation);
        }
    }
}
