"""Converts a network to ONNX through skl2onnx, with a converter of our own for each layer."""

import math
import warnings
from dataclasses import replace
from functools import singledispatch
from typing import Any

import numpy as np
from onnx import TensorProto, helper
from sklearn.base import BaseEstimator

from zipsort.arrays import Array
from zipsort.features.ribbon import STRIDE_PX
from zipsort.model.backends import INPUT_NAME
from zipsort.model.layers import FixedConvolution, FixedDense, Layer
from zipsort.model.network import Network

# skl2onnx 1.21 switches on an experimental imputer, at which scikit-learn 1.10 warns the user.
with warnings.catch_warnings(action="ignore", category=UserWarning):
    from skl2onnx import convert_sklearn
    from skl2onnx.common.data_types import FloatTensorType, Int32TensorType, UInt8TensorType

# The newest pair that onnxruntime 1.20 loads with room to spare.
OPSET, IR_VERSION = 17, 8
_PACK = 4
_TENSOR_TYPES = {"uint8": UInt8TensorType, "int32": Int32TensorType, "float32": FloatTensorType}


class Graph:
    """Adds nodes to skl2onnx's container. Tensors go by name; arrays become constants."""

    def __init__(self, scope: Any, container: Any) -> None:
        self._scope, self._container = scope, container

    def node(self, operator: str, *inputs: str | Array, outputs: int = 1, **attributes: Any) -> str:
        """Add a node, and name its first output."""
        output = [str(self._scope.get_unique_variable_name(operator)) for _ in range(outputs)]
        names = [item if isinstance(item, str) else self._constant(item) for item in inputs]
        name = self._scope.get_unique_operator_name(operator)
        self._container.add_node(operator, names, output, name=name, op_version=OPSET, **attributes)
        return output[0]

    def _constant(self, array: Array) -> str:
        name: str = self._scope.get_unique_variable_name("constant")
        kind = helper.np_dtype_to_tensor_dtype(array.dtype)
        tensor = helper.make_tensor(name, kind, array.shape, array.tobytes(), raw=True)
        self._container.add_initializer(name, kind, list(array.shape), tensor)
        return name


@singledispatch
def emit(layer: Layer, graph: Graph, rows: str) -> str:
    """Add the layer's nodes after the tensor ``rows``, and name their output."""
    raise NotImplementedError(f"no ONNX form of the layer '{layer.name}'")


@emit.register
def _(layer: FixedDense, graph: Graph, rows: str) -> str:
    # uint8 × int8 saturates on AVX2. uint8 × uint8 with a zero point is exact everywhere.
    shifted = (layer.weights.astype(np.int16) + 128).astype(np.uint8)
    zero_points = np.array(0, np.uint8), np.array(128, np.uint8)
    rows = graph.node("Reshape", rows, np.array([-1, len(shifted)]))
    sums = graph.node("Add", graph.node("MatMulInteger", rows, shifted, *zero_points), layer.bias)
    if layer.divisors is None:
        return sums
    levels = graph.node("Div", sums, layer.divisors)
    clamped = graph.node("Clip", levels, np.array(0, np.int32), np.array(255, np.int32))
    return graph.node("Cast", clamped, to=TensorProto.UINT8)


@emit.register
def _(layer: FixedConvolution, graph: Graph, rows: str) -> str:
    layer = _packed(layer)
    tapes, padding = (-1, layer.length) if layer.length else (1, -1), layer.padding
    if _can_be_folded(layer):
        rows, layer, padding = _folded_rows(layer, graph, rows), _folded(layer), 0
    taps, cells, channels, outputs = layer.weights.shape
    # onnxruntime works with the channels last, as the tape has them, and drops both transposes.
    tape = graph.node("Reshape", rows, np.array([*tapes, layer.height, channels]))
    unscaled = np.array(1, np.float32), np.array(0, np.uint8)
    levels = graph.node(
        "QLinearConv",
        graph.node("Transpose", tape, perm=[0, 3, 1, 2]),
        *unscaled,
        layer.weights.transpose(3, 2, 0, 1),
        (0.5 ** layer.shifts.astype(float)).astype(np.float32),
        np.zeros(outputs, np.int8),
        *unscaled,
        layer.bias,
        kernel_shape=[taps, cells],
        strides=list(layer.strides),
        dilations=[layer.spacing, 1],
        pads=[padding, 0] * 2,
    )
    tape = graph.node("Transpose", levels, perm=[0, 2, 3, 1])
    return graph.node("Reshape", tape, np.array([-1, layer.outputs]))


def _packed(layer: FixedConvolution) -> FixedConvolution:
    """The same sums, with _PACK pixels across as one cell's channels where they divide so.

    On plain ink, onnxruntime spends longer gathering patches than on all the other layers.
    """
    taps, cells, channels, outputs = layer.weights.shape
    along, across = layer.strides
    if channels > 1 or _PACK % across or layer.height % _PACK or layer.height_out * across % _PACK:
        return layer
    places, packs = _PACK // across, math.ceil((_PACK - across + cells) / _PACK)
    weights = np.zeros((taps, packs * _PACK, places, outputs), np.int8)
    for place in range(places):
        weights[:, place * across :][:, :cells, place] = layer.weights[:, :, 0]
    return replace(
        layer,
        weights=weights.reshape(taps, packs, _PACK, -1),
        bias=np.tile(layer.bias, places),
        shifts=np.tile(layer.shifts, places),
        height=layer.height // _PACK,
        strides=(along, 1),
    )


def _can_be_folded(layer: FixedConvolution) -> bool:
    taps, _, channels, _ = layer.weights.shape
    is_plain = layer.length is None and layer.spacing == 1
    return is_plain and channels == _PACK == layer.strides[0] and taps % _PACK == 0


def _folded(layer: FixedConvolution) -> FixedConvolution:
    """The same sums, with _PACK rows as one. Their cells' channels stand side by side."""
    taps, cells, channels, outputs = layer.weights.shape
    weights = layer.weights.reshape(-1, _PACK, cells, channels, outputs).swapaxes(1, 2)
    weights = weights.reshape(taps // _PACK, cells, -1, outputs)
    return replace(layer, weights=weights, strides=(1, layer.strides[1]))


def _folded_rows(layer: FixedConvolution, graph: Graph, rows: str) -> str:
    """Padded, and in the order that the folded layer takes."""
    rows = graph.node("Pad", rows, np.array([layer.padding, 0] * 2))
    blocks = graph.node("Reshape", rows, np.array([-1, _PACK, layer.height, _PACK]))
    return graph.node("Transpose", blocks, perm=[0, 2, 1, 3])


class _Estimator(BaseEstimator):  # type: ignore[misc]
    """The handle by which skl2onnx finds our converter."""

    def __init__(self, network: Network) -> None:
        self.network = network


def to_onnx(network: Network) -> bytes:
    """The serialised graph: rows of features in, scores out."""
    blank = np.zeros((STRIDE_PX, network.inputs), network.input_type)
    score_type = network.scores(blank).dtype.name

    def shapes(operator: Any) -> None:
        operator.outputs[0].type = _TENSOR_TYPES[score_type]([None, len(network.classes)])

    def convert(scope: Any, operator: Any, container: Any) -> None:
        graph, tensor = Graph(scope, container), operator.inputs[0].full_name
        for layer in network.layers:
            tensor = emit(layer, graph, tensor)
        container.add_node("Identity", tensor, operator.outputs[0].full_name, name="scores")

    model = convert_sklearn(
        _Estimator(network),
        name=network.recipe,
        initial_types=[(INPUT_NAME, _TENSOR_TYPES[network.input_type]([None, network.inputs]))],
        target_opset=OPSET,
        custom_conversion_functions={_Estimator: convert},
        custom_shape_calculators={_Estimator: shapes},
    )
    model.ir_version = IR_VERSION
    return bytes(model.SerializeToString())
