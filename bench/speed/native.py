"""The native baseline: exported days on SciPy's HiGHS. Usage: native.py FILE SECONDS"""

import json
import math
import sys
import time

from scipy.optimize import milp
from scipy.sparse import csr_array

deadline = time.monotonic() + float(sys.argv[2])
with open(sys.argv[1], encoding="utf-8") as file:
    days = json.load(file)

for day in days:
    columns, rows, matrix = day["columns"], day["rows"], day["matrix"]
    shape = (len(rows["lower"]), len(columns["lower"]) + 1)
    coefficients = csr_array((matrix["values"], matrix["indices"], matrix["starts"]), shape=shape)
    # milp has no constant term, and the gap depends on it. A last column, fixed at 1, carries it.
    result = milp(
        day["costs"] + [day["offset"]],
        integrality=columns["integer"] + [False],
        bounds=(columns["lower"] + [1], columns["upper"] + [1]),
        constraints=(coefficients, rows["lower"], rows["upper"]),
        options={"mip_rel_gap": day["gap"], "time_limit": max(0, deadline - time.monotonic())},
    )
    if result.x is None:
        sys.exit("No schedule was found.")
    gap = result.mip_gap if math.isfinite(result.mip_gap) else None
    print(json.dumps({"cost": result.fun, "gap": gap, "finished": result.success}), flush=True)
