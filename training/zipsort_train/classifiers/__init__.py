"""Classifiers, one kind a file. Each takes any kind of features."""

from zipsort_train.classifiers.base import Learner
from zipsort_train.classifiers.nearest import NearestLearner
from zipsort_train.classifiers.perceptron import PerceptronLearner
from zipsort_train.classifiers.rbf import RbfLearner
from zipsort_train.classifiers.sparse import FullLearner, SparseLearner
from zipsort_train.classifiers.subspace import SubspaceLearner
from zipsort_train.classifiers.svm import SvmLearner
from zipsort_train.classifiers.tree import TreeLearner

KINDS: dict[str, type[Learner]] = {
    kind.name: kind
    for kind in (
        PerceptronLearner,
        NearestLearner,
        SubspaceLearner,
        SvmLearner,
        RbfLearner,
        TreeLearner,
        SparseLearner,
        FullLearner,
    )
}
