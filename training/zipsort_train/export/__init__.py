"""Writes a network as a model folder, once both backends agree with the fitted model."""

from pathlib import Path

import numpy as np

from zipsort.arrays import Array
from zipsort.errors import ModelError
from zipsort.model.backends import onnx_scorer
from zipsort.model.classifier import softmax
from zipsort.model.folder import write_folder
from zipsort.model.network import Network
from zipsort_train.export import float_layers  # noqa: F401  (registers their ONNX forms)
from zipsort_train.export.graph import to_onnx

NEAR_TIE_IN_PROBABILITY = 0.3
MAX_SHARE_OF_CHANGED_ANSWERS = 0.005


def export(network: Network, rows: Array, fitted_logits: Array, folder: Path) -> None:
    """Check the network on ``rows`` against the fitted model's logits, then write it."""
    graph = to_onnx(network)
    scores = {"numpy": network.scores(rows), "onnx": onnx_scorer(graph)(rows)}
    is_fixed_point = np.issubdtype(scores["numpy"].dtype, np.integer)
    if is_fixed_point and not np.array_equal(scores["numpy"], scores["onnx"]):
        raise ModelError(f"{folder}: not written, as the backends give different integers")
    fitted = softmax(fitted_logits)
    for backend, found in scores.items():
        shortfall = fitted.max(axis=1) - fitted[np.arange(len(found)), found.argmax(axis=1)]
        changed = np.mean(shortfall > NEAR_TIE_IN_PROBABILITY)
        if changed > MAX_SHARE_OF_CHANGED_ANSWERS or not np.isfinite(found).all():
            raise ModelError(
                f"{folder}: not written, as the {backend} backend changes {changed:.1%} of the "
                "fitted model's answers; train on more data, or with fewer components"
            )
    try:
        write_folder(folder, network, graph)
    except OSError as error:
        raise ModelError(f"{folder}: {error.strerror}; choose another --out") from error
