# Zhou, Chen and Dai (2022), doi:10.32604/ee.2022.021410: a hub on electricity and gas, in three ways of taking part.
# The plant and the 5 % deviations are the paper's. Every profile and price, the heat pump's COP and the spreads of
# wind and sun are STAND-INS: the paper gives them only as figures, or not at all.
version: 1
name: zhou2022
time: {start: 2024-01-01T00:00:00+00:00}
grid:
  day_ahead_price:
    forecast: [28, 26, 25, 24, 25, 29, 36, 44, 49, 51, 52, 54, 53, 51, 50, 53, 61, 74, 82, 76, 62, 49, 39, 32]
    error: &price_error {distribution: lognormal, relative_sd: 0.05}
  real_time_price:
    forecast: [31, 28, 26, 26, 28, 33, 41, 49, 53, 54, 56, 59, 56, 53, 54, 59, 69, 84, 91, 82, 66, 52, 42, 35]
    error: *price_error
gas: {price: 11, emission: 200}
solver: {gap: 1.0e-8}
microgrids:
  # One hub. `markets` chooses the way of taking part.
  - name: hub
    markets: both
    # Keeping every sample keeps the scenarios the same throughout a sweep.
    strategy: {type: stochastic, samples: 12, scenarios: 12}
    connection_limit: 1
    transformer: {efficiency: 0.92, cost: 12}
    assets:
      - type: load
        name: demand
        power:
          forecast: [0.2, 0.19, 0.18, 0.18, 0.19, 0.23, 0.3, 0.37, 0.41, 0.43, 0.44, 0.45, 0.44, 0.42, 0.41, 0.43, 0.47, 0.53, 0.56, 0.53, 0.46, 0.37, 0.29, 0.23]
          error: &load_error {distribution: normal, relative_sd: 0.05}
      - type: heat_load
        name: heating
        power:
          forecast: [0.3, 0.31, 0.32, 0.33, 0.36, 0.42, 0.48, 0.47, 0.42, 0.36, 0.32, 0.29, 0.27, 0.27, 0.28, 0.31, 0.36, 0.42, 0.46, 0.46, 0.43, 0.39, 0.35, 0.32]
          error: *load_error
      - {type: chp, name: chp, max_power: 0.3, must_run: true, electric_efficiency: 0.4, heat_efficiency: 0.4, cost: 30}
      - {type: boiler, name: boiler, max_heat: 0.6, efficiency: 0.85, cost: 12}
      - {type: heat_pump, name: heat-pump, max_heat: 0.45, cop: 3, cost: 10}
      # 50 kW each, after converters of 90 % and 95 %.
      - {type: wind, name: wind, capacity: 0.045, cost: 20, curve_exponent: 2, wind_speed: {forecast: 9, error: {distribution: weibull, shape: 3}}}
      - type: solar
        name: pv
        capacity: 0.0475
        availability:
          forecast: [0, 0, 0, 0, 0, 0.03, 0.14, 0.3, 0.48, 0.63, 0.74, 0.8, 0.8, 0.74, 0.62, 0.46, 0.28, 0.12, 0.02, 0, 0, 0, 0, 0]
          error: {distribution: beta, relative_sd: 0.12}
      - {type: battery, name: battery, capacity: 0.1, max_charge: 0.02, max_discharge: 0.02, charge_efficiency: 0.95, discharge_efficiency: 0.9, cost: 10}
