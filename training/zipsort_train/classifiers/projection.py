"""Centres, scales and projects rows of features on their way to a classifier."""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from scipy.linalg import block_diag
from sklearn.decomposition import PCA

from zipsort.arrays import Array
from zipsort.model.layers import FixedDense, Layer, Linear, Scale
from zipsort_train.export.quantise import MAX_WEIGHT

_MAX_PCA_ROWS = 20_000
# Beyond this many columns a full eigendecomposition is slow, so only the leading ones are found.
_MAX_EXACT_COLUMNS, _LEADING_COMPONENTS = 1100, 200
_LEAST_SPREAD = 1e-6


@dataclass(frozen=True, kw_only=True)
class Projection:
    """The outputs are centred, and their variances sum to 1.

    Attributes:
        components: How many principal components to keep: a count, a share of the variance,
            ``scree`` for those before the elbow, or ``none`` for no PCA.
        standardise: Whether to give every feature the same spread first.
    """

    components: Annotated[int, 1, 1024] | Annotated[float, 0.01, 1] | Literal["scree", "none"] = (
        "none"
    )
    standardise: bool = False

    def fit(self, rows: Array, cues: int = 0, seed: int = 0) -> tuple[Layer, ...]:
        """Layers that end in float32. The last ``cues`` columns pass through unchanged."""
        sample = rows[:: -(-len(rows) // _MAX_PCA_ROWS), : rows.shape[1] - cues].astype(np.float32)
        spread = sample.std(axis=0)
        gains = np.ones_like(spread)
        if self.standardise:
            np.divide(1, spread, out=gains, where=spread > _LEAST_SPREAD)
        if self.components == "none":
            return (_to_unit_variance(sample, gains, cues),)
        axes = gains[:, None] * self._axes(sample * gains, seed)
        layer: Layer
        if rows.dtype == np.uint8:
            steps = np.abs(axes).max(axis=0) / MAX_WEIGHT
            axes = np.rint(axes / steps)
            weights = block_diag(axes, np.eye(cues)).astype(np.int8)
            layer = FixedDense(weights, np.zeros(weights.shape[1], np.int32))
        else:
            steps = np.ones(axes.shape[1])
            weights = block_diag(axes, np.eye(cues)).astype(np.float32)
            layer = Linear(weights, np.zeros(weights.shape[1], np.float32))
        return layer, _to_unit_variance(sample @ axes, steps, cues)

    def _axes(self, sample: Array, seed: int) -> Array:
        if sample.shape[1] <= _MAX_EXACT_COLUMNS:
            pca = PCA(min(sample.shape), svd_solver="covariance_eigh")
        else:
            wanted = self.components if isinstance(self.components, int) else _LEADING_COMPONENTS
            pca = PCA(min(wanted, *sample.shape), svd_solver="randomized", random_state=seed)
        shares = pca.fit(sample).explained_variance_ratio_
        if isinstance(self.components, int):
            count = self.components
        elif isinstance(self.components, float):
            count = int(np.searchsorted(np.cumsum(shares), self.components)) + 1
        else:
            count = scree_elbow(shares)
        axes: Array = pca.components_[:count].T
        return axes


def scree_elbow(variances: Array) -> int:
    """Cattell's count: up to where the plot of variances sags farthest below its chord."""
    chord = np.linspace(variances[0], variances[-1], len(variances))
    return int(np.argmax(chord - variances)) + 1


def _to_unit_variance(sample: Array, gains: Array, cues: int) -> Scale:
    gains = gains / max(float(np.linalg.norm(sample.std(axis=0) * gains)), _LEAST_SPREAD)
    return Scale(
        means=np.append(sample.mean(axis=0), np.zeros(cues)).astype(np.float32),
        gains=np.append(gains, np.ones(cues)).astype(np.float32),
    )
