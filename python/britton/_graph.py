"""A circuit as a graph of networkx, read from its jsonl dump."""

from __future__ import annotations

import io
import json
from typing import TYPE_CHECKING, Any, TypeAlias

from ._arguments import Limits
from ._errors import LimitError

if TYPE_CHECKING:
    import networkx

    from ._circuit import Circuit

    Graph: TypeAlias = networkx.MultiDiGraph[int]
else:
    # Annotations must resolve at run time too, where networkx is optional.
    Graph = Any

# Nodes and edges in all. networkx takes several hundred bytes for each.
_LARGEST = 5_000_000


def to_networkx(circuit: Circuit, force: bool) -> Graph:
    try:
        import networkx
    except ImportError as error:
        raise ImportError("`to_networkx` needs networkx: pip install networkx") from error

    size = circuit.inputs + circuit.gates + circuit.wires
    if size > _LARGEST and not force:
        raise LimitError(
            f"{circuit} would have {size:,} nodes and edges, and the limit is {_LARGEST:,}; "
            "`force` overrides it, and `gate` answers at any size"
        )
    lines = io.BytesIO(circuit._native.to_bytes("jsonl", Limits(force=bool(force))))
    header = json.loads(lines.readline())
    graph: Graph = networkx.MultiDiGraph()
    graph.graph.update(name=str(circuit), outputs=header["outputs"])
    for family in circuit.families():
        numbers = range(family["first"], family["first"] + family["gates"])
        attributes = {key: family[key] for key in ("type", "level", "block", "family")}
        graph.add_nodes_from(numbers, **attributes)
    for gate in map(json.loads, lines):
        for source in gate["inputs"]:
            graph.add_edge(source, gate["id"])
    return graph
