# A town that can cut its load, a factory that can move its own, and a wind farm with pumped storage, behind a weak feeder.
# The plant and the profiles are invented.
version: 2
name: flexible-valley
time: {start: 2026-09-14T00:00:00+02:00, zone: Europe/Berlin, days: 2}
grid:
  import_limit: 3
  export_limit: 2
  import_fee: 10
  emission: 360
  day_ahead_price: &price [52, 46, 42, 40, 43, 55, 84, 118, 104, 82, 64, 52, 45, 44, 52, 70, 96, 138, 172, 158, 118, 90, 72, 60]
  real_time_price: {forecast: *price, error: {distribution: normal, sd: 20, autocorrelation: 0.6}}
market: {reserve_requirement: 0.3, deviation_penalty: 4}
microgrids:
  - name: town
    retail_price: 150
    headroom: {load_share: 0.05}
    strategy: {type: compromise, points: 5}     # between the cheapest plan and the cleanest
    assets:
      - type: demand_response
        name: homes
        power:
          forecast: [1, 0.9, 0.85, 0.85, 0.9, 1.1, 1.5, 1.7, 1.6, 1.5, 1.5, 1.55, 1.6, 1.5, 1.45, 1.55, 1.8, 2.2, 2.4, 2.3, 2, 1.7, 1.4, 1.15]
          error: &error {distribution: normal, relative_sd: 0.04, autocorrelation: 0.7}
        cuts: [{quantity: 0.15, price: 15}, {quantity: 0.2, price: 90}]
        increases: [{quantity: 0.15, price: 100}]
        peak_threshold: 0.8
        valley_threshold: 1.1
        max_reserve: 0.2
        capacity_charge: 20
      - {type: generator, name: engine, min_power: 0.3, max_power: 1.4, cost: {constant: 8, linear: 92}, emission: 520, start_up_cost: 25,
         min_up_hours: 2, max_reserve: 0.5, reserve_cost: 2, outage: {rate: 0.02, repair_hours: 6}}
      - type: solar
        name: roofs
        capacity: 1
        availability:
          forecast: [0, 0, 0, 0, 0, 0, 0.02, 0.12, 0.3, 0.48, 0.6, 0.68, 0.7, 0.66, 0.56, 0.4, 0.22, 0.06, 0, 0, 0, 0, 0, 0]
          error: {distribution: normal, relative_sd: 0.15, autocorrelation: 0.8}
  - name: factory
    retail_price: 120
    assets:
      - {type: shiftable_load, name: mills, power: {forecast: 1.2, error: *error}, max_down: 0.25, max_up: 0.2, cost: 8}
      - {type: battery, name: store, capacity: 1, max_charge: 0.4, max_discharge: 0.4, charge_efficiency: 0.95, discharge_efficiency: 0.95,
         cost: 6, self_discharge: 0.001, max_reserve: 0.3}
  - name: ridge
    assets:
      - type: wind
        name: turbines
        capacity: 2.5
        wind_speed: {forecast: 8, error: {distribution: weibull, shape: 4, autocorrelation: 0.85}}
        estimation: {over: 16, under: 5}
        outage: {failures: 6, repair_hours: 48, weather_failures: 0.005}
      # Volumes are in thousands of m³.
      - {type: pumped_hydro, name: lake, max_power: 1, max_pump: 0.8, max_volume: 24, flow: 4, no_load_flow: 0.2, pump_flow: 3.2, max_reserve: 0.4}
monte_carlo: {runs: 500, seed: 1}
