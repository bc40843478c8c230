"""PCA and a multilayer perceptron, fitted with scikit-learn and exported in fixed point."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.linalg import block_diag
from sklearn.decomposition import PCA
from sklearn.neural_network import MLPClassifier
from tqdm import tqdm

from zipsort.arrays import Array
from zipsort.features import Features
from zipsort.model.layers import Linear
from zipsort.model.network import Network
from zipsort_train.export import export
from zipsort_train.export.quantise import quantise

_MAX_PCA_ROWS = 100_000
_MAX_CALIBRATION_ROWS = 20_000
_STEPS_AT_ONE_RATE = 200
_MIN_STEPS = 600


@dataclass(frozen=True, kw_only=True)
class Perceptron:
    """How to fit.

    Attributes:
        components: How many the PCA keeps; None standardises the inputs instead.
        blend: The share of examples mixed with another, whose label they may then take. This
            teaches doubt about what lies between the classes.
    """

    components: int | None
    hidden: tuple[int, ...]
    epochs: int = 12
    penalty: float = 1e-3
    rate: float = 2e-3
    batch: int = 256
    blend: float = 0.0
    seed: int = 0

    def fit(self, rows: Array, labels: Array, title: str = "fitting") -> list[Linear]:
        """Float layers from uint8 rows to logits. Labels count from 0, and all must occur."""
        random = np.random.default_rng(self.seed)
        projection = self._projection(rows)
        classifier = MLPClassifier(
            self.hidden, alpha=self.penalty, random_state=self.seed, shuffle=False
        )
        chunks = max(1, len(rows) // (self.batch * _STEPS_AT_ONE_RATE))
        classifier.batch_size = min(self.batch, len(rows) // chunks)
        epochs = max(self.epochs, _MIN_STEPS * classifier.batch_size // len(rows))
        classes = np.arange(labels.max() + 1)
        with tqdm(total=epochs * chunks, desc=title, disable=None, leave=False) as progress:
            for done in range(epochs * chunks):
                if done % chunks == 0:
                    order = np.array_split(random.permutation(len(rows)), chunks)
                # scikit-learn has no schedule for Adam; annealing the rate halves the errors.
                classifier.learning_rate_init = self.rate * (1 - done / (epochs * chunks))
                if done:
                    classifier._optimizer.learning_rate_init = classifier.learning_rate_init
                    _flush_tiny_weights(classifier)
                chunk = order[done % chunks]
                inputs = projection.apply(rows[chunk].astype(np.float32))
                classifier.partial_fit(
                    *self._blended(inputs, labels[chunk], random), classes=classes
                )
                progress.update()
        return [projection, *_dense_layers(classifier)]

    def _blended(
        self, inputs: Array, labels: Array, random: np.random.Generator
    ) -> tuple[Array, Array]:
        count = len(labels)
        share = (random.random(count) < self.blend) * random.uniform(0, 0.5, count)
        mixed = inputs + share[:, None].astype(np.float32) * (np.roll(inputs, 1, axis=0) - inputs)
        # A little of another glyph changes nothing; half of it makes a toss-up.
        return mixed, np.where(random.random(count) < 4 * share**3, np.roll(labels, 1), labels)

    def _projection(self, rows: Array) -> Linear:
        if self.components is None:
            return standardising(rows)
        sample = _sample(rows, _MAX_PCA_ROWS).astype(np.float32)
        pca = PCA(min(self.components, *sample.shape), svd_solver="covariance_eigh").fit(sample)
        # Half-way whitening: the small components count, but their noise is not blown up.
        spread = np.sqrt(pca.explained_variance_ + 1e-3)
        return _centred(pca.components_.T / np.sqrt(spread * spread.mean()), sample)


def standardising(rows: Array) -> Linear:
    sample = _sample(rows, _MAX_PCA_ROWS).astype(np.float32)
    return _centred(np.diag(1 / np.maximum(sample.std(axis=0), 8)), sample)


def _centred(weights: Array, sample: Array) -> Linear:
    weights = weights.astype(np.float32)
    return Linear(weights, -sample.mean(axis=0) @ weights)


def averaged(members: list[list[Linear]]) -> list[Linear]:
    """One network whose logits are the mean of the members', which share their projection.

    Where the members disagree, as they do on unfamiliar input, the mean is suitably unsure.
    """
    projections, firsts, *middles, lasts = zip(*members, strict=True)

    def side_by_side(layers: tuple[Linear, ...], weights: Array) -> Linear:
        return Linear(weights, np.concatenate([layer.bias for layer in layers]), rectified=True)

    return [
        projections[0],
        side_by_side(firsts, np.hstack([layer.weights for layer in firsts])),
        *(side_by_side(each, block_diag(*(layer.weights for layer in each))) for each in middles),
        Linear(
            np.vstack([layer.weights for layer in lasts]) / len(members),
            np.mean([layer.bias for layer in lasts], axis=0),
        ),
    ]


def export_perceptron(
    layers: list[Linear],
    rows: Array,
    folder: Path,
    *,
    recipe: str,
    classes: tuple[str, ...],
    features: Features | None = None,
    input_names: tuple[str, ...] = (),
    script: str | None = None,
) -> None:
    """Quantise fitted layers on a sample of ``rows``, check them and write the folder."""
    sample = _sample(rows, _MAX_CALIBRATION_ROWS)
    fixed, unit = quantise(layers, sample)
    network = Network(
        recipe=recipe,
        classes=classes,
        layers=fixed,
        inputs=rows.shape[1],
        score_unit=unit,
        features=features,
        input_names=input_names,
        script=script,
    )
    export(network, sample, logits(layers, sample), folder)


def logits(layers: list[Linear], rows: Array) -> Array:
    """What the fitted float model answers."""
    values = rows.astype(np.float32)
    for layer in layers:
        values = layer.apply(values)
    return values


def _dense_layers(classifier: MLPClassifier) -> list[Linear]:
    *hidden, (weights, bias) = zip(classifier.coefs_, classifier.intercepts_, strict=True)
    if len(bias) == 1:  # Two classes share one logit.
        weights, bias = np.hstack([0 * weights, weights]), np.hstack([0 * bias, bias])
    return [*(Linear(*layer, rectified=True) for layer in hidden), Linear(weights, bias)]


def _flush_tiny_weights(classifier: MLPClassifier) -> None:
    """Dead units decay into denormal floats, which slow every product many times over."""
    optimizer = classifier._optimizer
    for values in (*classifier.coefs_, *optimizer.ms, *optimizer.vs):
        values[np.abs(values) < 1e-20] = 0


def _sample(rows: Array, most: int) -> Array:
    return rows[:: -(-len(rows) // most)]
