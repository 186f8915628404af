# Five microgrids on the IEEE 33-bus feeder of Baran and Wu (1989), on a summer's day. The other figures are invented.
# At noon the sun lifts the end of the long branch to its voltage limit. In the evening, line 6-26 is full.
version: 2
name: ieee33-feeder
time: {start: 2026-06-15T00:00:00+00:00}
grid:
  import_fee: 4
  day_ahead_price: [52, 48, 45, 44, 45, 50, 62, 70, 66, 55, 46, 40, 37, 36, 39, 46, 58, 72, 84, 88, 85, 76, 64, 56]
  real_time_price:
    forecast: [52, 48, 45, 44, 45, 50, 62, 70, 66, 55, 46, 40, 37, 36, 39, 46, 58, 72, 84, 88, 85, 76, 64, 56]
    error: {distribution: normal, sd: 5, autocorrelation: 0.7}
network:
  preset: ieee33
  min_voltage: 0.92
  max_voltage: 1.05
  limits: {6-26: 1.3}
  load_scale:
    forecast: [0.42, 0.38, 0.36, 0.35, 0.36, 0.4, 0.5, 0.58, 0.56, 0.5, 0.46, 0.44, 0.44, 0.44, 0.46, 0.52, 0.62, 0.74, 0.82, 0.84, 0.8, 0.72, 0.6, 0.5]
    error: &load {distribution: normal, relative_sd: 0.03, autocorrelation: 0.7}
market: {deviation_penalty: 2}
microgrids:
  - name: solar-farm
    bus: 18
    assets:
      - type: solar
        name: field
        capacity: 2
        availability: &sun
          forecast: [0, 0, 0, 0, 0, 0.02, 0.1, 0.25, 0.44, 0.63, 0.78, 0.87, 0.9, 0.87, 0.78, 0.63, 0.44, 0.25, 0.1, 0.02, 0, 0, 0, 0]
          error: {distribution: normal, relative_sd: 0.12, autocorrelation: 0.8, group: sun, correlation: 0.8}
      - {type: battery, name: store, capacity: 1.2, max_charge: 0.3, max_discharge: 0.3, charge_efficiency: 0.95, discharge_efficiency: 0.95, cost: 4}
  - name: village
    bus: 14
    retail_price: 160
    value_of_lost_load: 3000
    assets:
      - type: load
        name: homes
        power:
          forecast: [0.1, 0.09, 0.08, 0.08, 0.08, 0.1, 0.14, 0.18, 0.16, 0.13, 0.12, 0.12, 0.13, 0.12, 0.12, 0.14, 0.18, 0.24, 0.28, 0.28, 0.26, 0.22, 0.17, 0.13]
          error: *load
      - type: solar
        name: roofs
        capacity: 0.6
        availability: *sun
  - name: campus
    bus: 33
    retail_price: 140
    value_of_lost_load: 4000
    assets:
      - type: load
        name: buildings
        power:
          forecast: [0.3, 0.3, 0.3, 0.3, 0.3, 0.32, 0.36, 0.42, 0.48, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.52, 0.56, 0.6, 0.6, 0.56, 0.48, 0.4, 0.34]
          error: *load
      - {type: generator, name: engine, max_power: 0.8, cost: {linear: 105, quadratic: 20}, emission: 520, must_run: true}
  - name: hospital
    bus: 30
    power_factor: 0.95
    retail_price: 140
    value_of_lost_load: 4500
    assets:
      - {type: load, name: wards, power: {forecast: 0.15, error: *load}}
      - {type: battery, name: store, capacity: 0.4, max_charge: 0.1, max_discharge: 0.1, charge_efficiency: 0.95, discharge_efficiency: 0.95, cost: 6}
  - name: works
    bus: 25
    retail_price: 110
    value_of_lost_load: 2000
    assets:
      - {type: load, name: process, power: {forecast: 0.4, error: *load}}
      - {type: generator, name: turbine, min_power: 0.3, max_power: 1, cost: {constant: 5, linear: 62, quadratic: 8}, emission: 450, start_up_cost: 20, min_up_hours: 3}
monte_carlo: {runs: 1000}
