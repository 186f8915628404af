# Basu, Jena, Khan and Ali (2024), doi:10.32604/ee.2024.043294: three turbines, wind, sun and pumped storage.
# The load is what the paper's schedules serve: Table A4 plus 4 MW, with its three shifts made. The wind, the sun, the
# modes and the import limit are inferred from those schedules. The reservoir's limits and the knee irradiance are STAND-INS.
version: 1
name: basu2024
time: {start: 2024-01-01T00:00:00+00:00}
grid: {import_limit: 30, export_limit: 0, emission: 50, day_ahead_price: {file: hourly.csv, column: price}}
solver: {gap: 1.0e-6}
microgrids:
  # Turbines always on, the paper's pumping hours, and the most wind and sun of any printed schedule.
  - name: A
    assets:
      - &demand {type: load, name: demand, power: {file: hourly.csv, column: load}}
      - &GT1 {type: generator, name: GT1, must_run: true, max_power: 7, ramp_up: 4, ramp_down: 4, start_up_ramp: 4, shut_down_ramp: 4,
         cost: {constant: 10.193, linear: 105.18, quadratic: 62.56}, emission: {constant: 2.655, linear: -0.1618, quadratic: 0.0705}}
      - &GT2 {type: generator, name: GT2, must_run: true, max_power: 8, ramp_up: 4, ramp_down: 4, start_up_ramp: 4, shut_down_ramp: 4,
         cost: {constant: 2.035, linear: 60.28, quadratic: 44}, emission: {constant: 15.443, linear: -0.6415, quadratic: 0.1304}}
      - &GT3 {type: generator, name: GT3, must_run: true, max_power: 10, ramp_up: 5, ramp_down: 5, start_up_ramp: 5, shut_down_ramp: 5,
         cost: {constant: 1.1825, linear: 65.34, quadratic: 44}, emission: {constant: 29.038, linear: -0.8969, quadratic: 0.0622}}
      - &wind {type: wind, name: wind, capacity: 6, cost: 7, availability: {file: hourly.csv, column: wind_highest, scale: &sixth 0.16666666666666666}}
      - &pv {type: solar, name: pv, capacity: 6, cost: 6, availability: {file: hourly.csv, column: pv_highest, scale: *sixth}}
      - &storage {type: pumped_hydro, name: storage, max_power: 6, max_pump: 6, flow: 2, no_load_flow: 4, pump_flow: 2,
         min_volume: 112, initial_volume: 160, max_volume: 256, mode: {file: hourly.csv, column: mode}}
  # A, with just the wind and sun of the paper's NSGA-II schedule.
  - name: like-for-like
    assets:
      - *demand
      - *GT1
      - *GT2
      - *GT3
      - {<<: *wind, availability: {file: hourly.csv, column: wind_nsga2, scale: *sixth}}
      - {<<: *pv, availability: {file: hourly.csv, column: pv_nsga2, scale: *sixth}}
      - *storage
  # A, but turbines may stop and the storage chooses its modes.
  - name: B
    assets:
      - *demand
      - &free1 {<<: [&free {must_run: false, initial_state: free, min_up_hours: 2, min_down_hours: 2}, *GT1]}
      - &free2 {<<: [*free, *GT2]}
      - &free3 {<<: [*free, *GT3]}
      - *wind
      - *pv
      - &any_mode {<<: *storage, mode: null}
  # B with eq. 9 to 17. The repair times are read as hours: as days, they give no probabilities.
  - name: B-uncertainty
    assets:
      - *demand
      - *free1
      - *free2
      - *free3
      - <<: *wind
        # Weibull with scale 9 and shape 2, whose mean is 9 × Γ(1.5).
        estimation: {over: 16, under: 5, weather: {forecast: 7.976042329074822, error: {distribution: weibull, shape: 2}}}
        outage: {failures: 54, repair_hours: 96, ageing: {age: 5, mean_life: 17, sd: 4}, threshold: 0.5}
      - <<: *pv
        # Lognormal with μ = 5.2 and σ = 0.6.
        estimation: {over: 17, under: 5, weather: {forecast: 217.02227542494745, error: {distribution: lognormal, relative_sd: 0.6582776120758932}}}
        outage: {failures: 33, repair_hours: 63, ageing: {age: 5, mean_life: 13, sd: 3}, threshold: 0.5}
      - *any_mode
