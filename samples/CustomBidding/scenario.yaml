version: 2
time: {start: 2026-03-02T00:00:00+00:00}
grid: {day_ahead_price: 80}
market: {deviation_penalty: 10}
microgrids:
  - name: engine-house
    bidding: {type: shadow, discount: 2}
    assets:
      - {type: generator, name: engine, max_power: 1, cost: 50}
  - name: wind-farm
    strategy: {type: cautious, trust: 0.75}
    assets:
      - {type: wind, name: mast, capacity: 2, availability: {forecast: 0.4, error: {distribution: normal, relative_sd: 0.2}}}
monte_carlo: {runs: 50}
