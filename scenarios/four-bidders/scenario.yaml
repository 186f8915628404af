# Four like sites share one feeder and the same weather for a day in May. Each bids with another strategy.
# The plant and the profiles are invented.
version: 2
name: four-bidders
time: {start: 2026-05-11T00:00:00+02:00, zone: Europe/Berlin}
grid:
  import_limit: 3.5
  export_limit: 2.5
  import_fee: 8
  emission: 350
  day_ahead_price: &price [51.36, 48.6, 45.01, 40.27, 46.1, 60.17, 78.01, 92, 73.14, 51.29, 34.18, 13.71, 12.57, 12.86, 19.93, 31.04, 48.06, 88.14, 124.95, 138.72, 126.11, 94.45, 74.41, 62.23]
  real_time_price: {forecast: *price, error: {distribution: normal, sd: 25, autocorrelation: 0.7}}
  reserve_price: 7
market: {deviation_penalty: 12}
microgrids:
  - &site
    name: plain
    strategy: {type: deterministic}
    retail_price: 110
    connection_limit: 1.5
    assets:
      - type: load
        name: demand
        power:
          forecast: [0.462, 0.462, 0.462, 0.4642, 0.4807, 0.5522, 0.6897, 0.7744, 0.7018, 0.5852, 0.5467, 0.5676, 0.5918, 0.5973, 0.5962, 0.6325, 0.7491, 0.9328, 1.0813, 1.078, 0.9196, 0.715, 0.5665, 0.4939]
          error: {distribution: normal, relative_sd: 0.06, autocorrelation: 0.6}
      - type: wind
        name: mast
        capacity: 0.7
        wind_speed: {forecast: 8, error: {distribution: weibull, shape: 3.5, autocorrelation: 0.85, group: wind, correlation: 0.8}}
      - type: solar
        name: roofs
        capacity: 0.5
        irradiance:
          forecast: [0, 0, 0, 0, 0, 0, 36, 162, 315.9, 470.7, 605.7, 705.6, 758.7, 758.7, 705.6, 605.7, 470.7, 315.9, 162, 36, 0, 0, 0, 0]
          error: {distribution: lognormal, relative_sd: 0.18, autocorrelation: 0.8, group: sun}
      - {type: battery, name: store, capacity: 0.6, max_charge: 0.25, max_discharge: 0.25, charge_efficiency: 0.95,
         discharge_efficiency: 0.95, cost: 6, max_reserve: 0.15}
      - {type: generator, name: engine, min_power: 0.15, max_power: 0.7, cost: {constant: 4, linear: 78}, emission: 480,
         start_up_cost: 14, ramp_up: 0.4, ramp_down: 0.4, min_up_hours: 3, min_down_hours: 2, max_reserve: 0.2, reserve_cost: 2}
  - {<<: *site, name: careful, strategy: {type: igdt, attitude: robust, budget: 0.15, uncertain: [price, renewables]}}
  - {<<: *site, name: hopeful, strategy: {type: igdt, attitude: opportunistic, budget: 0.15, uncertain: [renewables]}}
  - {<<: *site, name: hedger, strategy: {type: stochastic, samples: 300, scenarios: 30}}
monte_carlo: {runs: 2000, seed: 1}
