# A storm passes on the first evening, and may bring down the feeder and the farm's own line. The figures are invented.
version: 2
name: storm
time: {start: 2026-01-19T00:00:00+00:00, days: 2}
grid:
  import_fee: 10
  day_ahead_price: [62, 58, 55, 54, 56, 64, 85, 110, 104, 92, 84, 80, 78, 80, 86, 98, 128, 150, 142, 118, 98, 84, 74, 66]
  outage:
    repair_hours: 6
    group: storm
    correlation: 0.7
    rate: &storm [0.002, 0.002, 0.002, 0.002, 0.002, 0.002, 0.002, 0.002, 0.002, 0.002, 0.002, 0.002, 0.01, 0.03, 0.07, 0.13, 0.2, 0.27, 0.32, 0.34, 0.33, 0.3, 0.26, 0.22,
                  0.19, 0.16, 0.135, 0.115, 0.097, 0.082, 0.07, 0.06, 0.051, 0.044, 0.038, 0.033, 0.029, 0.025, 0.022, 0.019, 0.017, 0.015, 0.013, 0.012, 0.011, 0.01, 0.009, 0.008]
microgrids:
  - name: hospital
    ride_through_hours: 4
    assets:
      - {type: load, name: wards, power: 0.35, value_of_lost_load: 4800}
      - type: load
        name: offices
        value_of_lost_load: 600
        power:
          forecast: [0.08, 0.08, 0.08, 0.08, 0.08, 0.1, 0.15, 0.22, 0.28, 0.3, 0.3, 0.3, 0.3, 0.3, 0.3, 0.28, 0.26, 0.22, 0.18, 0.14, 0.12, 0.1, 0.08, 0.08]
          error: &load {distribution: normal, relative_sd: 0.05, autocorrelation: 0.7}
      - {type: generator, name: diesel, min_power: 0.08, max_power: 0.4, cost: 260, start_up_cost: 15, emission: 750, outage: {rate: 0.04, repair_hours: 12}}
      - {type: battery, name: store, capacity: 1.8, initial_energy: 1.2, max_charge: 0.5, max_discharge: 0.6, charge_efficiency: 0.95, discharge_efficiency: 0.95,
         cycle_ageing: {cost: 45, exponent: 2}}
  - name: village
    value_of_lost_load: 1500
    assets:
      - type: load
        name: homes
        power:
          forecast: [0.22, 0.2, 0.19, 0.19, 0.2, 0.24, 0.34, 0.44, 0.4, 0.34, 0.32, 0.33, 0.35, 0.33, 0.32, 0.35, 0.45, 0.56, 0.6, 0.57, 0.5, 0.42, 0.33, 0.26]
          error: *load
      - {type: battery, name: store, capacity: 1.2, max_charge: 0.4, max_discharge: 0.4, charge_efficiency: 0.95, discharge_efficiency: 0.95, cost: 8}
  - name: farm
    value_of_lost_load: 2500
    outage: {rate: *storm, repair_hours: 6, group: storm, correlation: 0.7}
    assets:
      - {type: load, name: dairy, power: {forecast: 0.12, error: *load}}
      - type: wind
        name: turbine
        capacity: 0.6
        availability: {forecast: 0.5, error: {distribution: normal, sd: 0.25, autocorrelation: 0.85}}
