"""What sets each classifier apart, on rows made for the purpose."""

import numpy as np
import pytest
from sklearn.decomposition import PCA
from sklearn.neighbors import KNeighborsClassifier

from zipsort.model.classifier import softmax
from zipsort_train.classifiers.base import Task, best_score_unit
from zipsort_train.classifiers.nearest import NearestLearner
from zipsort_train.classifiers.projection import Projection, scree_elbow
from zipsort_train.classifiers.rbf import RbfLearner
from zipsort_train.classifiers.sparse import SparseLearner, gradients
from zipsort_train.classifiers.subspace import SubspaceLearner
from zipsort_train.classifiers.svm import SvmLearner
from zipsort_train.classifiers.tree import TreeLearner


def clouds(classes, inputs=8, noise=0.25, each=30):
    random, labels = np.random.default_rng(0), np.tile(np.arange(len(classes)), each)
    rows = random.normal(0, 0.3, (len(classes), inputs))[labels]
    return Task(
        (rows + random.normal(0, noise, rows.shape)).astype(np.float32), labels, tuple(classes)
    )


def run(layers, rows):
    rows = np.asarray(rows, np.float32) if isinstance(rows, list) else rows
    for layer in layers:
        rows = layer.apply(rows)
    return rows


@pytest.mark.parametrize(
    "learner",
    [
        NearestLearner(neighbours=3),
        SubspaceLearner(),
        SvmLearner(),
        RbfLearner(),
        TreeLearner(),
        SparseLearner(groups=3),
    ],
    ids=lambda learner: learner.name,
)
def test_the_layers_give_the_fitted_models_scores(learner):
    task = clouds("abcg")
    fitted, rows = learner.fit(task), task.rows + np.float32(0.1)
    np.testing.assert_allclose(run(fitted.layers, rows), fitted.logits(rows), atol=5e-3)


def test_the_integer_projection_matches_scikit_learn():
    rows = (clouds("abc", inputs=20).rows * 60 + 128).astype(np.uint8)
    found, pca = run(Projection(components=0.8).fit(rows), rows), PCA(0.8).fit(rows)
    expected = pca.transform(rows)
    np.testing.assert_allclose(found, expected / np.linalg.norm(expected.std(axis=0)), atol=0.02)


def test_the_scree_ends_at_the_elbow():
    assert scree_elbow(np.array([9, 6, 3, 0.5, 0.4, 0.3, 0.2, 0.1])) == 4


def test_nearest_matches_scikit_learn():
    task, rows = clouds("abc"), clouds("abcde").rows
    expected = KNeighborsClassifier(1).fit(task.rows, task.labels).predict(rows)
    np.testing.assert_array_equal(run(NearestLearner().fit(task).layers, rows).argmax(1), expected)


def test_peak_counts_choose_the_group_and_too_many_reject():
    task = Task(np.float32([[0, 1], [1, 2], [5, 1]]), np.arange(3), ("0", "1", "other"), cues=1)
    rows = [[0.1, 1], [0.1, 2], [0.1, 3]]
    assert run(NearestLearner().fit(task).layers, rows).argmax(axis=1).tolist() == [0, 1, 2]
    assert run(NearestLearner(detour=0.1).fit(task).layers, rows[:2]).argmax(1).tolist() == [0, 0]


def test_peak_counts_fall_into_six_groups():
    counts = np.arange(120) % 12
    task = Task(np.float32([counts, counts]).T, counts % 2, ("a", "b"), cues=1)
    assert np.bincount(NearestLearner().fit(task).layers[0].groups).tolist() == [20] * 6


def test_a_subspace_reaches_beyond_its_examples():
    task = Task(np.float32([[0, 0], [1, 0], [9, 1], [9, 2]]), np.array([0, 0, 1, 1]), ("a", "b"))
    assert run(SubspaceLearner().fit(task).layers, [[8, 0]]).argmax() == 0
    assert run(NearestLearner().fit(task).layers, [[8, 0]]).argmax() == 1


def test_the_svm_has_the_exponential_kernel():
    distances, kernel, _ = SvmLearner().fit(clouds("ab")).layers
    away = distances.centres[:1] + np.float32([3, 4, 0, 0, 0, 0, 0, 0])
    assert run([distances, kernel], away)[0, 0] == pytest.approx(np.exp(-5 / (2 * 3**2)))


def test_training_the_centres_lowers_the_squared_error():
    task = clouds("abcd")
    fixed, trained = (
        np.square(
            RbfLearner(units=4, centres=c).fit(task).logits(task.rows) - np.eye(4)[task.labels]
        ).sum()
        for c in ("fixed", "trained")
    )
    assert trained < 0.9 * fixed


def test_soft_gates_rank_every_class_and_hard_gates_only_one_group():
    task = clouds("aobdg", noise=0.4)
    soft, hard = (
        np.exp(run(TreeLearner(gates=gates, root_units=5).fit(task).layers, task.rows))
        for gates in ("soft", "hard")
    )
    np.testing.assert_allclose(soft.sum(axis=1), 1, atol=1e-4)
    assert np.median((soft > 1e-3).sum(axis=1)) > 2
    assert np.mean((hard > 1e-3).sum(axis=1) <= 2) > 0.95


def test_a_sparse_network_holds_only_its_own_connections():
    first, *rest = SparseLearner(epochs=1).fit(clouds("0123456789", inputs=1024, each=2)).layers
    assert [layer.weights.size for layer in (first, *rest)] == [32 * 32 * 10, 320 * 32, 32 * 10]
    rows = np.zeros((2, 1024), np.float32)
    rows[1, 32:64] = 1
    assert set(np.flatnonzero(np.diff(first.apply(rows), axis=0)) // 10) == {1}


def test_back_propagation_matches_finite_differences():
    task = clouds("abc", noise=1)
    first, *rest = SparseLearner(groups=3, units=4, second=5, rate=1e-4).fit(task).layers
    rows, labels = task.rows[:9].astype(float), task.labels[:9]

    def loss():
        return -np.log(softmax(run([first, *rest], rows))[np.arange(9), labels]).mean()

    arrays = [array for layer in (first, *rest) for array in (layer.weights, layer.bias)]
    for array, slope in zip(arrays, gradients(first, rest, rows, labels), strict=True):
        steepest, before = np.abs(slope).argmax(), loss()
        array.flat[steepest] += 1e-4
        assert (loss() - before) / 1e-4 == pytest.approx(slope.flat[steepest], rel=0.02)


def test_calibration_finds_the_factor_that_made_the_labels():
    random = np.random.default_rng(0)
    scores = random.normal(size=(3000, 4))
    labels = (2.5 * scores + random.gumbel(size=scores.shape)).argmax(axis=1)
    assert best_score_unit(scores, labels) == pytest.approx(2.5, rel=0.1)
