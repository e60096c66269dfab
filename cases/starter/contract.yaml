# All that the gas operator and the electricity operator have in common.
# Every number in this case is made up. docs/case-format.md describes each file.
format: 1
name: starter
periodsPerDay: 24 # a period is one hour
gasUnit: t # gas flows are in this unit per hour, and gas prices are per this unit
# The gas-fired units. Each needs a row in gas/offtakes.csv and in power/units.csv.
units:
  - { id: combined-cycle, maxGas: 32, price: 300 }
  - { id: peaker, maxGas: 16, price: 300 }
