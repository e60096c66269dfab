# All that the gas operator and the electricity operator have in common.
# Every number in this case is made up. docs/case-format.md describes each file.
format: 1
name: starter
periodsPerDay: 24 # a period is one hour, unless periodMinutes says otherwise
gasUnit: t # gas flows are in this unit per hour, and gas prices are per this unit
# The gas-fired units. Each needs a row in gas/offtakes.csv and in power/units.csv.
# minGas is what a unit burns at its minimum output: it is offered at least that much, or nothing.
units:
  - { id: combined-cycle, minGas: 10.98, maxGas: 32, price: 300 }
  - { id: peaker, minGas: 4.5, maxGas: 16, price: 300 }
