"""Loss, delay, jitter and throughput for every flow of a large IP network.

Start with `load`, `import_network` or `Network`:

>>> import flowplan
>>> network = flowplan.Network(
...     links=[{"from": "paris", "to": "lyon", "capacity": "1Gbps"}],
...     flows=[{"from": "paris", "to": "lyon", "rate": "1.25Gbps"}],
... )
>>> round(network.solve().flows["loss"][0], 2)
0.2
"""

from ._errors import ConvergenceWarning, FlowplanWarning, InputError, SlaError
from ._importing import from_networkx, import_network
from ._native import VERSION as __version__
from ._network import Network, compare, example, load, parse
from ._results import (
    Comparison,
    Estimate,
    Optimization,
    Result,
    Routes,
    Sizing,
    Solution,
    Sweep,
)
from ._table import Table

__all__ = [
    "Comparison",
    "ConvergenceWarning",
    "Estimate",
    "FlowplanWarning",
    "InputError",
    "Network",
    "Optimization",
    "Result",
    "Routes",
    "Sizing",
    "SlaError",
    "Solution",
    "Sweep",
    "Table",
    "__version__",
    "compare",
    "example",
    "from_networkx",
    "import_network",
    "load",
    "parse",
]
