version: 1
name: format-1
time: {start: 2026-03-29T00:00:00+01:00, zone: Europe/Berlin, periods: 3, step_minutes: 60}
gas: {price: 30, emission: 200}
grid:
  import_limit: 3
  export_limit: 2
  import_fee: 5
  emission: 400
  follows_gas: 0.5
  day_ahead_price: &price [20, 60, 140]
  real_time_price: {forecast: *price, error: {distribution: normal, sd: 10, autocorrelation: 0.5}}
  reserve_price: 4
market: {reserve_requirement: 0.1, deviation_penalty: 2, carbon_price: 0.05}
microgrids:
  - name: hub
    retail_price: 120
    transformer: {efficiency: 0.98, cost: 1}
    strategy: {type: stochastic, samples: 8, scenarios: 2}
    assets:
      - {type: load, name: demand, power: {forecast: 1, error: {distribution: lognormal, relative_sd: 0.1}}}
      - {type: heat_load, name: heating, power: 1}
      - {type: chp, name: chp, max_power: 1, electric_efficiency: 0.4, heat_efficiency: 0.45, outage: 0.1}
      - {type: boiler, name: boiler, max_heat: 1, efficiency: 0.9}
      - {type: heat_pump, name: pump, max_heat: 0.5, cop: 3}
      - {type: heat_storage, name: tank, capacity: 1, max_charge: 0.3, max_discharge: 0.3}
  - name: town
    retail_price: 150
    connection_limit: 2
    headroom: {load_share: 0.05}
    strategy: {type: igdt, attitude: robust, budget: 0.1, uncertain: [price]}
    bidding: {type: markup, markup: 0.1}
    assets:
      - {type: demand_response, name: homes, power: 0.8, cuts: [{quantity: 0.2, price: 20}], max_reserve: 0.1}
      - {type: shiftable_load, name: works, power: 0.4, max_down: 0.2}
      - {type: generator, name: engine, min_power: 0.1, max_power: 1, cost: {constant: 2, linear: 70, quadratic: 5}, emission: 500, max_reserve: 0.2}
      - {type: battery, name: store, capacity: 0.5, max_charge: 0.2, max_discharge: 0.2, self_discharge: 0.001}
      - {type: pumped_hydro, name: lake, max_power: 0.4, max_pump: 0.3, max_volume: 4, flow: 2, pump_flow: 1.6}
      - {type: wind, name: mast, capacity: 0.5, wind_speed: {forecast: 8, error: {distribution: weibull}}, estimation: {over: 16, under: 5}}
      - {type: solar, name: roof, capacity: 0.3, availability: {forecast: 0.4, error: {distribution: beta, sd: 0.1}}}
monte_carlo: {runs: 3, seed: 7}
