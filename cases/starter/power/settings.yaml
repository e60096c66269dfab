format: 1
sheddingCost: 3000 # for each MWh of load that is not served
# Used only with --demand-response.
demandResponse:
  minSatisfaction: 0.97 # the hourly changes add up to at most 3% of the day's load
  maxPriceChange: 0.3 # prices move by at most 30%
  selfElasticity: -0.1 # a price 10% higher lowers that hour's load by 1%
  periods: # each hour belongs to one tariff period
    night: [1, 2, 3, 4, 5, 6, 7, 23, 24]
    day: [8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22]
  crossElasticity: # how an hour's load follows the price of an hour in another period
    night: { day: 0.002 }
    day: { night: 0.002 }
