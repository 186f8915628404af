# The town cannot be served without the large seller, but can do without the small one. The figures are invented.
# Both learn a markup over 60 days; days.csv shows what they choose. Only the large one has anything to gain.
version: 2
name: market-power
time: {start: 2026-03-02T00:00:00+00:00, days: 60}
grid:
  import_limit: 1
  export_limit: 0
  day_ahead_price: 40
microgrids:
  - name: large
    bidding: {type: learning, markups: [0, 0.5, 1]}
    assets:
      - {type: generator, name: plant, max_power: 3, cost: 60, must_run: true}
  - name: small
    bidding: {type: learning, markups: [0, 1, 2]}
    assets:
      - {type: generator, name: plant, max_power: 0.3, cost: 55, must_run: true}
  - name: town
    retail_price: 150
    assets:
      - {type: load, name: demand, power: {forecast: 2.5, error: {distribution: normal, relative_sd: 0.03}}}
monte_carlo: {runs: 100}
