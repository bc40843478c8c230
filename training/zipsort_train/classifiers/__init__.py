"""Classifiers, one kind a file. Each takes any kind of features."""

from zipsort_train.classifiers.base import Learner
from zipsort_train.classifiers.perceptron import PerceptronLearner

KINDS: dict[str, type[Learner]] = {kind.name: kind for kind in (PerceptronLearner,)}
