"""The ONNX forms of the float layers. Importing this module registers them."""

import numpy as np
from onnx import TensorProto

from zipsort.arrays import Array
from zipsort.model.layers import Distances, Gates, Kernel, Linear, Nearest, Scale, Sparse, Subspaces
from zipsort.model.layers.distances import LEAST_SQUARED_DISTANCE
from zipsort_train.export.graph import Graph, emit


@emit.register
def _(layer: Scale, graph: Graph, rows: str) -> str:
    floats = graph.node("Cast", rows, to=TensorProto.FLOAT)
    return graph.node("Mul", graph.node("Sub", floats, layer.means), layer.gains)


@emit.register
def _(layer: Linear, graph: Graph, rows: str) -> str:
    sums = graph.node("Gemm", rows, layer.weights, layer.bias)
    return graph.node("Relu", sums) if layer.rectified else sums


@emit.register
def _(layer: Sparse, graph: Graph, rows: str) -> str:
    groups, width, _ = layer.weights.shape
    # The row's length is not known here, so pad generously and cut back.
    padded = graph.node("Pad", rows, _whole(0, 0, 0, groups))
    filled = graph.node("Slice", padded, _whole(0), _whole(groups * width), _whole(1))
    grouped = _swap(graph, graph.node("Reshape", filled, _whole(0, groups, width)))
    sums = graph.node("Flatten", _swap(graph, graph.node("MatMul", grouped, layer.weights)))
    return graph.node("Relu", graph.node("Add", sums, layer.bias))


@emit.register
def _(layer: Distances, graph: Graph, rows: str) -> str:
    weights, bias = layer.expansion
    points = graph.node("Slice", rows, _whole(0), _whole(len(weights)), _whole(1))
    if layer.masks is None:
        lengths = graph.node("ReduceSumSquare", points, axes=[1])
    else:
        lengths = graph.node("MatMul", graph.node("Mul", points, points), layer.masks.T)
    distances = graph.node("Add", graph.node("Gemm", points, weights, bias), lengths)
    if layer.groups is not None and layer.group_of_count is not None:
        counts = graph.node(
            "Cast", graph.node("Gather", rows, _whole(-1), axis=1), to=TensorProto.INT64
        )
        own = graph.node("Gather", layer.group_of_count.astype(np.int32), counts)
        is_own = graph.node("Equal", own, layer.groups.astype(np.int32))
        farther = graph.node("Add", distances, _float(layer.detour))
        distances = graph.node("Where", is_own, distances, farther)
    return graph.node("Relu", distances)


@emit.register
def _(layer: Kernel, graph: Graph, rows: str) -> str:
    distances = graph.node("Sqrt", rows) if layer.exponential else rows
    return graph.node("Exp", graph.node("Mul", distances, -layer.sharpness))


@emit.register
def _(layer: Nearest, graph: Graph, rows: str) -> str:
    means = []
    for count, end in zip(layer.counts, np.cumsum(layer.counts), strict=True):
        own = graph.node("Slice", rows, _whole(end - count), _whole(end), _whole(1))
        if layer.neighbours == 1:
            means.append(graph.node("ReduceMin", own, axes=[1]))
        else:
            wanted = _whole(min(layer.neighbours, count))
            smallest = graph.node("TopK", own, wanted, outputs=2, largest=0)
            means.append(graph.node("ReduceMean", smallest, axes=[1]))
    return _closeness(graph, graph.node("Concat", *means, axis=1))


@emit.register
def _(layer: Subspaces, graph: Graph, rows: str) -> str:
    offsets = graph.node("Sub", rows, layer.means[:, None])
    whole, within = (
        graph.node("ReduceSumSquare", vectors, axes=[2], keepdims=0)
        for vectors in (offsets, graph.node("MatMul", offsets, layer.axes))
    )
    residuals = graph.node("Transpose", graph.node("Sub", whole, within))
    return _closeness(graph, graph.node("Relu", residuals))


@emit.register
def _(layer: Gates, graph: Graph, rows: str) -> str:
    forks = graph.node("Reshape", rows, _whole(0, -1, layer.ways))
    logs = graph.node("Flatten", graph.node("LogSoftmax", forks, axis=2))
    return graph.node("MatMul", logs, layer.paths)


def _closeness(graph: Graph, squared_distances: str) -> str:
    floored = graph.node("Add", squared_distances, _float(LEAST_SQUARED_DISTANCE))
    return graph.node("Neg", graph.node("Log", floored))


def _swap(graph: Graph, tensor: str) -> str:
    """Exchange the axes of rows and groups."""
    return graph.node("Transpose", tensor, perm=[1, 0, 2])


def _whole(*values: int) -> Array:
    return np.array(values, np.int64)


def _float(value: float) -> Array:
    return np.array(value, np.float32)
