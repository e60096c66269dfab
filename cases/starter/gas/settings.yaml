format: 1
pressureUnit: bar
# A variant overrides cells: table, then row id ("*" for every row), then column.
# Try: gridpipe run . --gas-variant repair
variants:
  repair:
    pipes:
      field-town: { flow_max: 48 }
