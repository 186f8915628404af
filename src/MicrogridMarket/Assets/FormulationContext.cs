using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>What an asset is planned in.</summary>
/// <param name="Model">The model.</param>
/// <param name="Horizon">The periods to plan.</param>
/// <param name="Earlier">Its plan for all periods before them; null at the study's start.</param>
/// <param name="IsOut">Whether the plan knows it to be out of service in one of the horizon's periods, or in period -1.</param>
internal sealed record FormulationContext(LinearModel Model, Horizon Horizon, AssetPlan? Earlier, Func<int, bool> IsOut);
