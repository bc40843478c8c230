"""The two ways to run a network: onnxruntime and plain numpy."""

from collections.abc import Callable
from importlib.util import find_spec
from typing import TypeAlias

from zipsort.arrays import Array
from zipsort.errors import ConfigError
from zipsort.model.network import Network

BACKENDS = ("onnx", "numpy")
INPUT_NAME = "rows"

Scorer: TypeAlias = Callable[[Array], Array]


def default_backend() -> str:
    """ONNX wherever onnxruntime is installed."""
    return "onnx" if find_spec("onnxruntime") else "numpy"


def open_backend(backend: str, network: Network, graph: bytes) -> Scorer:
    """A function from rows of features to scores."""
    if backend not in BACKENDS:
        raise ConfigError(f"unknown backend '{backend}'; use {' or '.join(BACKENDS)}")
    return network.scores if backend == "numpy" else onnx_scorer(graph)


def onnx_scorer(graph: bytes) -> Scorer:
    """Run a graph on one thread that sleeps between calls."""
    try:
        import onnxruntime
    except ImportError as error:
        raise ConfigError(
            f"the onnx backend needs onnxruntime ({error}); install it, or use --backend numpy"
        ) from error
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    # Batches differ in size from piece to piece, so plans and arenas would only grow.
    options.enable_mem_pattern = options.enable_cpu_mem_arena = False
    session = onnxruntime.InferenceSession(graph, options, providers=["CPUExecutionProvider"])

    def scores(rows: Array) -> Array:
        result: Array = session.run(None, {INPUT_NAME: rows})[0]
        return result

    return scores
