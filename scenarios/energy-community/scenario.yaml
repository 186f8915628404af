# Six members of an energy community, on two days in May. The figures are invented.
# Imports pay a network fee that is highest in the evening, so energy that stays local is worth far more than an export.
version: 2
name: energy-community
currency: EUR
time: {start: 2026-05-11T00:00:00+02:00, days: 2}
grid:
  day_ahead_price:
    forecast: [78, 72, 69, 68, 70, 80, 98, 110, 96, 74, 55, 42, 35, 33, 38, 52, 74, 102, 128, 142, 130, 108, 94, 84]
    error: {distribution: normal, sd: 8, autocorrelation: 0.8}
  import_fee: [45, 45, 45, 45, 45, 45, 70, 70, 70, 70, 70, 70, 70, 70, 70, 70, 70, 110, 110, 110, 110, 70, 45, 45]
  export_fee: 8
  import_limit: 3.6
  export_limit: 4.8
market: {design: community}
microgrids:
  - name: solar-park
    assets:
      - type: solar
        name: field
        capacity: 0.75
        availability: &sun
          forecast: [0, 0, 0, 0, 0, 0.02, 0.09, 0.22, 0.4, 0.58, 0.72, 0.81, 0.84, 0.81, 0.72, 0.58, 0.4, 0.22, 0.09, 0.02, 0, 0, 0, 0]
          error: {distribution: normal, relative_sd: 0.2, autocorrelation: 0.8, group: sun, correlation: 0.9}
  - name: farm
    assets:
      - {type: generator, name: biogas, min_power: 0.05, max_power: 0.45, cost: {linear: 95, quadratic: 30}, must_run: true}
      - {type: load, name: dairy, power: 0.04}
  - name: homes
    assets:
      - type: load
        name: households
        power:
          forecast: [0.12, 0.1, 0.1, 0.1, 0.1, 0.12, 0.2, 0.26, 0.22, 0.18, 0.17, 0.19, 0.22, 0.19, 0.17, 0.18, 0.23, 0.32, 0.4, 0.41, 0.36, 0.3, 0.22, 0.15]
          error: &load {distribution: normal, relative_sd: 0.06, autocorrelation: 0.7}
      - {type: solar, name: roofs, capacity: 0.25, availability: *sun}
  - name: school
    assets:
      - type: load
        name: classrooms
        power:
          forecast: [0.02, 0.02, 0.02, 0.02, 0.02, 0.03, 0.06, 0.14, 0.2, 0.22, 0.22, 0.22, 0.2, 0.18, 0.16, 0.12, 0.07, 0.05, 0.04, 0.03, 0.02, 0.02, 0.02, 0.02]
          error: *load
  - name: workshop
    demand_charge: {price: 250, per: day}
    assets:
      - type: load
        name: machines
        power:
          forecast: [0.05, 0.05, 0.05, 0.05, 0.05, 0.08, 0.25, 0.38, 0.42, 0.42, 0.4, 0.38, 0.28, 0.38, 0.4, 0.38, 0.3, 0.15, 0.08, 0.06, 0.05, 0.05, 0.05, 0.05]
          error: *load
      - {type: battery, name: store, capacity: 0.3, max_charge: 0.1, max_discharge: 0.1, charge_efficiency: 0.95, discharge_efficiency: 0.95, cost: 10}
  - name: storage
    assets:
      - {type: battery, name: store, capacity: 0.6, max_charge: 0.2, max_discharge: 0.2, charge_efficiency: 0.95, discharge_efficiency: 0.95, cost: 10}
